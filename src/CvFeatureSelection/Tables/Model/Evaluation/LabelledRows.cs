namespace CvFeatureSelection;

/// <summary>The rows of a table by which a model can be judged: those that have a label, and a weight above 0.</summary>
internal sealed class LabelledRows
{
    private readonly TableModel model;
    private readonly FeatureTable table;
    private readonly FeatureColumn label;

    /// <exception cref="ArgumentException">No row has a label, or the labels or the weights are unusable.</exception>
    public LabelledRows(TableModel model, FeatureTable table)
    {
        this.model = model;
        this.table = table;
        label = table.Get(model.Label, "label column");
        double[] numbers = model.Task == TableTask.Regression ? ReadNumbers(label) : [];
        string?[] classes = model.Task == TableTask.Regression ? [] : ReadClasses();
        bool HasLabel(int row) => model.Task == TableTask.Regression ? !double.IsNaN(numbers[row]) : classes[row] is not null;
        int[] labelled = [.. Enumerable.Range(0, table.RowCount).Where(HasLabel)];
        if (labelled.Length < table.RowCount)
        {
            string count = CellText.Count(table.RowCount - labelled.Length, "row");
            Warn(WarningKind.MissingLabels, $"The label '{label.Name}' has no value in {count}, which the scores leave out.");
        }

        double[]? weights = ReadWeights(labelled);
        Rows = weights is null ? labelled : Array.FindAll(labelled, row => weights[row] > 0);
        if (Rows.Length == 0)
        {
            throw new ArgumentException($"No row has a value of the label '{label.Name}' and any weight, so there is nothing to score.");
        }

        Values = numbers.Length == 0 ? [] : FeatureColumn.Gather<double>(numbers, Rows);
        Classes = classes.Length == 0 ? [] : Array.ConvertAll(Rows, row => classes[row]!);
        Weights = weights is null ? null : FeatureColumn.Gather<double>(weights, Rows);
        Groups = ReadGroups();
        CheckClasses();
    }

    /// <summary>The table's rows, from 0. The arrays below are in this order.</summary>
    public int[] Rows { get; }

    /// <summary>Each row's number. Empty for classes.</summary>
    public double[] Values { get; }

    /// <summary>Each row's class, as the model spells it if it has that class. Empty for regression.</summary>
    public string[] Classes { get; }

    /// <summary>Null unless training had a weight column, and the table has it too.</summary>
    public double[]? Weights { get; }

    /// <summary>Each row's group, from 0. Without training's group column, each row is a group of its own.</summary>
    public int[] Groups { get; }

    public List<SelectionWarning> Warnings { get; } = [];

    private static double[] ReadNumbers(FeatureColumn column)
    {
        var reading = ReadingChoice.Learn(column, ColumnTreatment.Number, isWanted: true)!;
        var cells = reading.Read(column);
        return reading is NumberReading && !reading.IsOtherKind(column, cells)
            ? cells.Values.ToArray()
            : throw new ArgumentException($"Column '{column.Name}' must hold numbers, as it did in training.");
    }

    private string?[] ReadClasses()
    {
        var spelled = label.AsText();
        string?[] classOfCode = [.. spelled.Texts.Select(text => ClassOf(CellText.Tidy(text)))];
        return Array.ConvertAll(spelled.Codes.ToArray(), code => code == FeatureColumn.MissingCode ? null : classOfCode[code]);
    }

    /// <summary>The model's class; failing that, null for a gap, or else the text.</summary>
    private string? ClassOf(string text) => model.FindClass(text) ?? (CellText.IsMissing(text) ? null : text);

    private void CheckClasses()
    {
        var known = model.Classes.ToHashSet();
        int[] strange = [.. Enumerable.Range(0, Classes.Length).Where(i => !known.Contains(Classes[i]))];
        if (strange.Length == 0)
        {
            return;
        }

        string found = $"The label '{label.Name}' holds {CellText.QuoteSome([.. strange.Select(i => Classes[i]).Distinct()])}, "
            + Invariant($"first in row {Rows[strange[0]] + 1}, but the model's classes are {CellText.QuoteSome(model.Classes)}.");
        if (model.Task == TableTask.Binary || strange.Length == Classes.Length)
        {
            throw new ArgumentException($"{found} Spell the classes as in training, and leave unknown labels empty.");
        }

        Warn(WarningKind.UnseenCategories, $"{found} The scores count {CellText.Count(strange.Length, "such row")} as wrong.");
    }

    private double[]? ReadWeights(int[] labelled)
    {
        if (FindRole(model.Training?.WeightColumn, "weight", "all rows count alike") is not { } column)
        {
            return null;
        }

        double[] weights = ReadNumbers(column);
        int bad = Array.FindIndex(labelled, row => !(weights[row] >= 0));
        return bad < 0 ? weights : throw new ArgumentException(
            Invariant($"The weight column '{column.Name}' has no number of 0 or more in row {labelled[bad] + 1}. Give it one."));
    }

    private int[] ReadGroups()
    {
        var column = FindRole(model.Training?.GroupColumn, "group", "the standard errors take the rows for independent");
        double[]? keys = column is null ? null : new TextCensus(column).Categories().Read(column).Values.ToArray();
        var groupOfKey = new Dictionary<double, int>();
        return Array.ConvertAll(Rows, row =>
        {
            // A row without a group is one of its own.
            double key = keys is null || double.IsNaN(keys[row]) ? -1 - row : keys[row];
            groupOfKey.TryAdd(key, groupOfKey.Count);
            return groupOfKey[key];
        });
    }

    private FeatureColumn? FindRole(string? name, string role, string consequence)
    {
        var column = name is null ? null : table.Find(name);
        if (name is not null && column is null)
        {
            Warnings.Add(new(WarningKind.AbsentRole, $"The table lacks training's {role} column '{name}', so {consequence}."));
        }

        return column;
    }

    private void Warn(WarningKind kind, string message) => Warnings.Add(new(kind, message, [table.PositionOf(label)]));
}
