namespace CvFeatureSelection;

/// <summary>A table's label column, read for its task.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Task">What kind of label it is.</param>
/// <param name="Reason">Why.</param>
/// <param name="Classes">The classes in their order, of two the positive one last; none for a number.</param>
/// <param name="Values">Each row's number, or the index of its class. NaN is missing.</param>
internal sealed record TableLabel(string Name, TableTask Task, string Reason, string[] Classes, double[] Values)
{
    public const int MostClasses = 100;

    // The whole numbers from 0 or 1 up to so many are taken for codes of classes.
    private const int MostCodes = 10;

    public bool HasClasses => Classes.Length > 0;

    /// <summary>The name of the task's main measure.</summary>
    public string Measure => Task switch
    {
        TableTask.Binary => "AUC",
        TableTask.Multiclass => "accuracy",
        _ => "R²",
    };

    /// <summary>What was made of classes whose names differ only in letter case, if there are any.</summary>
    public SelectionWarning? CaseWarning { get; init; }

    /// <exception cref="ArgumentException">The column cannot be the label of this task, or of any.</exception>
    public static TableLabel Read(FeatureColumn column, TableTask? task, object? positive, CasedClasses? cased, double[]? missing = null)
    {
        var reading = cased is { CaseMatters: true }
            ? new TextCensus(column).Categories(CategoryMatch.Exact)
            : ReadingChoice.Learn(column, task == TableTask.Regression ? ColumnTreatment.Number : null, isWanted: true)!;
        reading = missing is [_, ..] ? NumberReading.Masked(reading, missing, column.Name) : reading;
        var cells = reading.Read(column);
        if (task == TableTask.Regression && reading.IsOtherKind(column, cells))
        {
            throw new ArgumentException(
                $"Regression needs numbers, but the label '{column.Name}' holds {CellText.QuoteSome(cells.StrangeTexts(column))}. "
                + "Leave the task unset to predict these as classes.");
        }

        double[] values = cells.Values.ToArray();
        double[] distinct = [.. values.Where(value => !double.IsNaN(value)).Distinct().Take(MostClasses + 1).Order()];
        if (distinct.Length < 2)
        {
            string holds = distinct is [var only] ? $"only one value, {CellText.Quote(Spell(column, values, only))}" : "no values";
            throw new ArgumentException($"The label '{column.Name}' has {holds}, so there is nothing to predict.");
        }

        if (reading is DateReading && task is null or TableTask.Regression)
        {
            throw new ArgumentException($"The label '{column.Name}' holds dates. Make it a number, such as the days until that date.");
        }

        var (chosen, reason) = task is { } given ? (given, "the task was set") : ChooseTask(reading, distinct);
        var label = new TableLabel(column.Name, chosen, reason, [], values) { CaseWarning = cased?.Warning };
        label.CheckClassCount(distinct.Length);
        if (chosen != TableTask.Regression)
        {
            label = label.WithClasses(column, reading, distinct);
        }

        return positive is null ? label : label.WithPositive(positive);
    }

    public TableLabel Take(int[] rows) => this with { Values = FeatureColumn.Gather<double>(Values, rows) };

    public int[] ClassOfRow() => Array.ConvertAll(Values, value => (int)value);

    public string[] ClassNameOfRow() => HasClasses ? Array.ConvertAll(Values, value => Classes[(int)value]) : [];

    /// <summary>Each class's share of the weight.</summary>
    public double[] BaseRates(double[]? weights)
    {
        double[] totals = new double[Classes.Length];
        for (int row = 0; HasClasses && row < Values.Length; row++)
        {
            totals[(int)Values[row]] += weights?[row] ?? 1;
        }

        double all = totals.Sum();
        return Array.ConvertAll(totals, total => total / all);
    }

    /// <summary>The label of rows that all have one, as the search takes it.</summary>
    public Target ToTarget() => Task switch
    {
        TableTask.Binary => Target.TwoClasses(Array.ConvertAll(Values, index => 2 * index - 1), Classes[0], Classes[1]),
        TableTask.Multiclass => Target.ManyClasses(ClassOfRow(), Classes),
        _ => Target.Numbers(Values),
    };

    /// <exception cref="ArgumentException">The search would refuse these numbers, in words that name no column.</exception>
    public void CheckRange()
    {
        try
        {
            ToTarget().MeasureUnit(weights: null);
        }
        catch (ArgumentException refusal) when (!HasClasses)
        {
            throw new ArgumentException(
                Invariant($"The label '{Name}' runs from {Values.Min()} to {Values.Max()}, which is too narrow or too wide a range ")
                + "to compute with. Shift or rescale it.",
                refusal);
        }
    }

    private static (TableTask Task, string Reason) ChooseTask(ColumnReading reading, double[] distinct)
    {
        if (distinct.Length == 2)
        {
            return (TableTask.Binary, "it has two values");
        }

        if (reading is CategoryReading)
        {
            return (TableTask.Multiclass, Invariant($"it has {distinct.Length} different texts"));
        }

        bool areCodes = distinct.Length <= MostCodes && distinct[0] is 0 or 1
            && distinct.Index().All(value => value.Item == distinct[0] + value.Index);
        return areCodes
            ? (TableTask.Multiclass, Invariant($"it holds the whole numbers from {distinct[0]} to {distinct[^1]}, taken for classes"))
            : (TableTask.Regression, "it holds numbers");
    }

    /// <summary>A value as the first row that has it spells it.</summary>
    private static string Spell(FeatureColumn column, double[] values, double value) =>
        CellText.Tidy(column.GetText(Array.IndexOf(values, value))!);

    private void CheckClassCount(int count)
    {
        if (Task == TableTask.Binary && count > 2)
        {
            throw new ArgumentException($"A binary task needs two classes, but the label '{Name}' has more. Leave the task unset.");
        }

        if (Task == TableTask.Multiclass && count > MostClasses)
        {
            throw new ArgumentException(
                Invariant($"The label '{Name}' has more than {MostClasses} classes, which is the limit. ")
                + "Check that it is the right column, or merge its rare classes.");
        }
    }

    /// <summary>Numbers and Booleans keep their own order, and text takes the library's.</summary>
    private TableLabel WithClasses(FeatureColumn column, ColumnReading reading, double[] distinct)
    {
        var categories = reading as CategoryReading;
        string[] names = Array.ConvertAll(distinct, value => categories?.Names[(int)value] ?? Spell(column, Values, value));
        if (categories is { Match: not CategoryMatch.Boolean })
        {
            Array.Sort(names, distinct, Comparer<string>.Create(LabelOrder.Compare));
        }

        var indexOfValue = distinct.Index().ToDictionary(value => value.Item, value => (double)value.Index);
        return this with { Classes = names, Values = Array.ConvertAll(Values, value => indexOfValue.GetValueOrDefault(value, double.NaN)) };
    }

    private TableLabel WithPositive(object positive)
    {
        if (Task != TableTask.Binary)
        {
            throw new ArgumentException($"Only a binary task has a positive label, but '{Name}' makes the task {Task}: {Reason}.");
        }

        string name = CellText.Tidy(FeatureColumn.FromValues(Name, new[] { positive }).GetText(0) ?? "");
        foreach (var match in (CategoryMatch[])[CategoryMatch.Exact, CategoryMatch.Loose, CategoryMatch.Boolean])
        {
            string key = CategoryReading.Key(name, match);
            if (CategoryReading.Key(Classes[1], match) == key)
            {
                return this;
            }

            if (CategoryReading.Key(Classes[0], match) == key)
            {
                return this with { Classes = [Classes[1], Classes[0]], Values = Array.ConvertAll(Values, index => 1 - index) };
            }
        }

        throw new ArgumentException($"The positive label '{name}' is not a value of '{Name}', which has {CellText.QuoteSome(Classes)}.");
    }
}
