using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool.Data;

/// <summary>A table as a selector takes it. What is wrong with a cell is found here, where its line is still known.</summary>
internal sealed class TrainingData
{
    private readonly Table table;

    public TrainingData(Table table, ColumnRoles roles, bool dropMissing, Action<string> note)
    {
        this.table = table;
        ColumnKind Kind(Column column) => roles.Categorical.Contains(column) ? ColumnKind.Text : ColumnSurvey.Classify(table, column, note);
        var candidates = table.Columns.Except([.. roles.Special, .. roles.Ignored])
            .Select(column => (Column: column, Kind: Kind(column)))
            .Where(candidate => candidate.Kind != ColumnKind.Useless)
            .ToArray();
        if (candidates.Length == 0)
        {
            throw new InputException($"{table.Path} has no column left to select from.");
        }

        // In a column that is declared categorical, NA may well be North America: only a blank is missing.
        string[]? Declared(Column column) => roles.Categorical.Contains(column)
            ? [.. table.Rows.Where(row => Column.IsMissing(column[row])).Select(row => column[row].ToString()).Except([""])]
            : null;
        var used = candidates.Select(candidate => candidate.Column).Concat(roles.Special);
        int[] rows = table.CompleteRows([.. used.Select(column => (column, Declared(column)))], dropMissing, note);
        DroppedRows = table.Lines.Count - rows.Length;

        (Classes, Y) = ReadLabels(roles.Label, rows);
        Folds = roles.Fold is null ? null : Categories.OfValues(table, roles.Fold, rows).Codes;
        Groups = roles.Group is null ? null : Categories.OfText(roles.Group, rows).Codes;
        Weights = roles.Weight is null ? null : Array.ConvertAll(rows, row => ReadWeight(row, roles.Weight));
        Variables = Array.ConvertAll(candidates, candidate => new Variable(
            candidate.Column.Name, candidate.Kind == ColumnKind.Text ? Categories.OfText(candidate.Column, rows).Names : null));
        X = Encode(rows, note);
    }

    public FeatureMatrix X { get; }
    public string[] Y { get; }

    /// <summary>The two labels, the lesser first.</summary>
    public string[] Classes { get; }

    public Variable[] Variables { get; }
    public int[]? Folds { get; }
    public int[]? Groups { get; }
    public double[]? Weights { get; }
    public int DroppedRows { get; }

    /// <summary>The features of the columns that a flag lists.</summary>
    public string[] Features(IEnumerable<string> lists, string flag) =>
        [.. table.GetAll(lists, flag).SelectMany(column => Variable(column.Name, flag).Features)];

    public Variable Variable(string name, string flag)
    {
        var column = table.Get(name, flag);
        return Array.Find(Variables, variable => variable.Column == column.Name)
            ?? throw new InputException($"{flag}: column {Words.Quote(column.Name)} is not among the features.");
    }

    /// <summary>The class that the user means, in any letter case or spelling of its number.</summary>
    public string Class(string label, string flag) =>
        Array.Find(Classes, name => Column.Fold(name) == Column.Fold(Column.Tidy(label))
            || (table.Numbers.Parse(label, out double value) is null && name == $"{value}"))
        ?? throw new InputException($"{flag}: {Words.Quote(label)} is not among the labels {Words.List(Classes)}.");

    private (string[] Classes, string[] Y) ReadLabels(Column column, int[] rows)
    {
        var (names, codes) = Categories.OfValues(table, column, rows);
        if (names.Length != 2)
        {
            string[] counts =
            [
                .. codes.Index().GroupBy(entry => entry.Item, entry => rows[entry.Index]).OrderByDescending(group => group.Count())
                    .Select(group => $"{Words.Quote(names[group.Key])} "
                        + $"({Words.Count(group.Count(), "row")} from line {table.Lines[group.First()]})"),
            ];
            throw new InputException($"{table.Path}: the label column {Words.Quote(column.Name)} must hold exactly two classes, "
                + $"but has {names.Length}: {Words.Some(counts)}.");
        }

        return (names, Array.ConvertAll(codes, code => names[code]));
    }

    private double ReadWeight(int row, Column column) => table.Number(row, column) is (0 or (>= 1e-30 and <= 1e30)) and double weight
        ? weight
        : throw table.Error(row, column, "is no weight: it must be 0, or from 1e-30 to 1e30.");

    private FeatureMatrix Encode(int[] rows, Action<string> note)
    {
        string[] names = [.. Variables.SelectMany(variable => variable.Features)];
        Limits.CheckShape(table.Path, rows.Length, names.Length);
        double[][] x = Array.ConvertAll(rows, _ => new double[names.Length]);
        int first = 0;
        foreach (var variable in Variables)
        {
            variable.Encode(table, table.Find(variable.Column)!, rows, x, first);
            first += variable.Features.Length;
            if (variable.Categories is { } categories)
            {
                note($"Column {Words.Quote(variable.Column)} becomes a one-hot group of {categories.Length}: {Words.List(categories)}.");
            }
        }

        return new(x, names);
    }
}
