namespace CvFeatureSelection.Tool;

/// <summary>
/// A table as a selector of matrices takes it. What is wrong with the cells is found here, where their lines are still known,
/// and all of it is reported at once.
/// </summary>
internal sealed class TrainingData
{
    private const double LeastWeight = 1e-30;
    private const double GreatestWeight = 1e30;

    private readonly CellTable table;
    private readonly List<string> problems = [];

    public TrainingData(CellTable table, AssignedColumns roles, LabelKind labelKind, bool dropMissing, Terminal terminal)
    {
        this.table = table;
        LabelName = roles.Label.Name;
        LabelKind = labelKind;
        var candidates = Classify(roles, terminal);
        var missing = FindMissing(candidates, roles);
        string cures = missing.CuresInFitting(roles);
        Report(missing.Problem(dropMissing, cures));
        int[] rows = missing.CompleteRows();
        DroppedRows = table.RowCount - rows.Length;

        foreach (var candidate in candidates.Where(candidate => candidate.Use == MatrixUse.Numbers))
        {
            Report(MatrixBuilder.NumberProblem(table, candidate.Column, rows));
        }

        var labels = labelKind == LabelKind.Number ? new([], []) : ReadLabels(roles.Label, rows, candidates, terminal);
        Values = labelKind == LabelKind.Number ? ReadValues(roles.Label, rows) : [];
        Weights = roles.Weight is null ? null : ReadWeights(roles.Weight, rows);
        InputException.ThrowIfAny(problems);

        missing.ReportDropped(terminal, cures);
        Classes = labels.Names;
        Y = Array.ConvertAll(labels.Codes, code => labels.Names[code]);
        Folds = roles.Fold is null ? null : Categories.OfValues(table, roles.Fold, rows).Codes;
        Groups = roles.Group is null ? null : Categories.OfText(roles.Group, rows).Codes;
        Inputs = [.. candidates.Select(candidate => ToInput(candidate, rows))];
        X = Encode(candidates, rows, terminal);
    }

    /// <summary>What messages call the file.</summary>
    public string Source => table.Name;

    public string LabelName { get; }

    public LabelKind LabelKind { get; }

    public FeatureMatrix X { get; }

    /// <summary>Each row's class; empty if the label is a number.</summary>
    public string[] Y { get; }

    /// <summary>Each row's label if it is a number; otherwise empty.</summary>
    public double[] Values { get; }

    /// <summary>The classes, ascending.</summary>
    public string[] Classes { get; }

    public InputColumn[] Inputs { get; }

    public int[]? Folds { get; }

    public int[]? Groups { get; }

    public double[]? Weights { get; }

    public int DroppedRows { get; }

    /// <summary>The features of the columns that a flag lists.</summary>
    public string[] Features(IEnumerable<string> lists, string flag) =>
        [.. table.GetAll(lists, flag).SelectMany(column => Input(column.Name, flag).Features)];

    public InputColumn Input(string name, string flag)
    {
        var column = table.Get(name, flag);
        return Array.Find(Inputs, input => input.Column == column.Name)
            ?? throw new InputException($"{flag}: column {Phrases.Quote(column.Name)} is not among the features.");
    }

    /// <summary>The class that the user means, in any letter case or spelling of its number.</summary>
    public string Class(string label, string flag)
    {
        string folded = Spelling.Fold(CellText.Tidy(label));
        string number = $"{table.Numbers.ValueOf(label)}";
        return Array.Find(Classes, name => name == label)
            ?? Array.Find(Classes, name => Spelling.Fold(name) == folded || name == number)
            ?? throw new InputException($"{flag}: {Phrases.Quote(label)} is not among the labels {Phrases.List(Classes)}.");
    }

    private static InputColumn ToInput(ClassifiedColumn candidate, int[] rows) =>
        new(candidate.Column.Name, candidate.Use == MatrixUse.Categories ? Categories.OfText(candidate.Column, rows).Names : null);

    private void Report(string? problem)
    {
        if (problem is not null)
        {
            problems.Add(problem.TrimEnd());
        }
    }

    private List<ClassifiedColumn> Classify(AssignedColumns roles, Terminal terminal)
    {
        var classifier = new MatrixColumnClassifier(table, terminal.Note, problems);
        var candidates = table.Columns.Except([.. roles.Special, .. roles.Ignored])
            .Select(column =>
                new ClassifiedColumn(column, roles.IsCategorical(column) ? MatrixUse.Categories : classifier.Classify(column)))
            .Where(candidate => candidate.Use != MatrixUse.None)
            .ToList();
        if (candidates.Count == 0 && problems.Count == 0)
        {
            throw new InputException($"{table.Name} has no column left to select from.");
        }

        return candidates;
    }

    private MissingValues FindMissing(List<ClassifiedColumn> candidates, AssignedColumns roles)
    {
        var missing = new MissingValues(table);
        foreach (var column in candidates.Select(candidate => candidate.Column).Concat(roles.Special))
        {
            // In a column that is declared categorical, NA may well be North America: only a blank is missing.
            missing.Add(column, isCategory: text => text != "" && roles.IsCategorical(column));
        }

        return missing;
    }

    private CasedClasses? DecideCase(FeatureColumn label, int[] rows, List<ClassifiedColumn> candidates, Terminal terminal)
    {
        Candidate Offer(ClassifiedColumn one, int position) =>
            new(ColumnTyping.ToColumn(table, one.Column, rows), position, Treatment: null, IsRequired: false, Cost: 0);

        var cased = CasedClasses.Find(
            label, LabelKind == LabelKind.TwoClasses, readColumns: () => ColumnScreen.Of([.. candidates.Select(Offer)], threads: 1).Kept);
        if (cased is not null)
        {
            terminal.Warn(cased.Warning.Message);
        }

        return cased;
    }

    private Categories ReadLabels(CellColumn column, int[] rows, List<ClassifiedColumn> candidates, Terminal terminal)
    {
        var labels = Categories.OfClasses(table, column, rows, label => DecideCase(label, rows, candidates, terminal));
        bool takesMany = LabelKind == LabelKind.ManyClasses;
        if (takesMany && labels.Names.Length >= 2)
        {
            string? fault = ClassLabels.Fault(labels.Names, labels.Counts(), $"pass --method {MethodFlags.CvRegression}");
            Report(fault is null ? null : $"{Subject(column)} {fault}");
        }
        else if (labels.Names.Length != 2 && rows.Length > 0)
        {
            string cure = labels.Names.Length < 2
                ? ""
                : $"For more classes, use cvfs select or fit --method {MethodFlags.CvMulticlass}; "
                    + $"for a number, cvfs select or fit --method {MethodFlags.CvRegression}.";
            Report($"{Subject(column)} must hold {(takesMany ? "at least" : "exactly")} two classes, "
                + $"but has {labels.Names.Length}: {DescribeClasses(labels, rows)}. {cure}");
        }

        return labels;
    }

    /// <summary>The commonest classes, with where each first occurs.</summary>
    private string DescribeClasses(Categories labels, int[] rows)
    {
        int[] counts = labels.Counts();
        int[] firstRows = new int[counts.Length];
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            firstRows[labels.Codes[i]] = rows[i];
        }

        string Describe(int k) => $"{Phrases.Quote(labels.Names[k])} ({Phrases.Count(counts[k], "row")} from {table.Place(firstRows[k])})";
        string[] classes = [.. Enumerable.Range(0, counts.Length).OrderByDescending(k => counts[k]).Select(Describe)];
        return Phrases.Some(classes);
    }

    private double[] ReadValues(CellColumn column, int[] rows)
    {
        double[] values = table.ReadNumbers(column, rows);
        int huge = Array.FindIndex(values, value => Math.Abs(value) > NumericTarget.LargestValue);
        if (MatrixBuilder.NumberProblem(table, column, rows) is { } problem)
        {
            Report($"{problem.TrimEnd()} If the labels are classes, pass --method {MethodFlags.CvMulticlass}.");
        }
        else if (huge >= 0)
        {
            Report(table.Describe(rows[huge], column, "is too large to predict. Rescale the column to within ±1e40."));
        }
        else if (values.Length > 0 && values.All(value => value == values[0]))
        {
            Report($"{Subject(column)} is {values[0]} in every row, so there is nothing to predict.");
        }

        return values;
    }

    private string Subject(CellColumn label) => $"{table.Name}: the label column {Phrases.Quote(label.Name)}";

    private double[] ReadWeights(CellColumn column, int[] rows)
    {
        double[] weights = table.ReadNumbers(column, rows);
        int bad = Array.FindIndex(weights, weight => weight is not (0 or (>= LeastWeight and <= GreatestWeight)));
        if (bad >= 0)
        {
            Report(MatrixBuilder.NumberProblem(table, column, [rows[bad]])
                ?? table.Describe(rows[bad], column, "is no weight: it must be 0, or from 1e-30 to 1e30."));
        }

        return weights;
    }

    private FeatureMatrix Encode(List<ClassifiedColumn> candidates, int[] rows, Terminal terminal)
    {
        string[] names = [.. Inputs.SelectMany(input => input.Features)];
        var matrix = new MatrixBuilder(table, rows, names.Length);
        int feature = 0;
        for (int k = 0; k < Inputs.Length; k++)
        {
            var column = candidates[k].Column;
            if (Inputs[k].Categories is { } categories)
            {
                matrix.AddIndicators(column, categories, feature);
                terminal.Note(
                    $"Column {Phrases.Quote(column.Name)} becomes a one-hot group of {categories.Length}: {Phrases.List(categories)}.");
            }
            else
            {
                matrix.AddNumbers(column, feature);
            }

            feature += Inputs[k].Features.Length;
        }

        return matrix.Build(names);
    }

    private sealed record ClassifiedColumn(CellColumn Column, MatrixUse Use);
}
