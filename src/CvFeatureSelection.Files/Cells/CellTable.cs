namespace CvFeatureSelection.Tool.Files;

/// <summary>A file's cells as text, with the line of each row.</summary>
/// <param name="Path">The file, as the user named it.</param>
/// <param name="Columns">The columns, whose names differ.</param>
/// <param name="Lines">The line on which each row starts, from 1.</param>
/// <param name="Numbers">How the file writes numbers.</param>
/// <param name="IsSparse">Whether a feature that the file does not mention is 0.</param>
internal sealed record Table(
    string Path, IReadOnlyList<Column> Columns, IReadOnlyList<int> Lines, NumberFormat Numbers, bool IsSparse = false)
{
    private readonly ILookup<string, Column> byName = Columns.ToLookup(column => Column.Fold(column.Name));

    public IEnumerable<int> Rows => Enumerable.Range(0, Lines.Count);

    public static Table Read(string path, FileFormat format, Action<string> note, CancellationToken cancellation)
    {
        string text = TextFile.Read(path, format.Encoding, note);
        return format is { Delimiter: null, HeaderLine: null } && LibSvmFile.Matches(text)
            ? LibSvmFile.Read(path, text, note, cancellation)
            : new DelimitedFile(path, text, format, note).Read(cancellation);
    }

    /// <summary>The column of this name, in any letter case unless that is all that tells two columns apart.</summary>
    public Column? Find(string name)
    {
        name = Column.Tidy(name);
        Column[] matches = [.. byName[Column.Fold(name)]];
        return matches.Length < 2 ? matches.FirstOrDefault() : Array.Find(matches, column => column.Name == name)
            ?? throw new InputException($"{Path}: {Words.Quote(name)} could be any of the columns {Words.List(matches)}.");
    }

    public Column Get(string name, string flag) => Find(name) ?? throw new InputException(
        $"{flag}: {Path} has no column {Words.Quote(name)}. Its columns are {Words.List(Columns)}.");

    /// <summary>The columns that a flag lists, between commas unless a name holds one.</summary>
    public Column[] GetAll(IEnumerable<string> lists, string flag) =>
        [.. lists.SelectMany(list => Find(list) is null ? list.Split(',') : [list]).Select(name => Get(name, flag))];

    public double Number(int row, Column column) =>
        Numbers.Parse(column[row], out double value) is { } fault ? throw Error(row, column, fault) : value;

    /// <summary>An error that quotes a cell, names its place, and goes on with <paramref name="fault"/>.</summary>
    public InputException Error(int row, Column column, string fault) =>
        new($"{Path}, line {Lines[row]}, column {Words.Quote(column.Name)}: {Words.Quote(column[row])} {fault}");

    /// <summary>The rows without missing values. Any other is an error, unless it may be dropped.</summary>
    /// <param name="used">The columns that count, each with the marks of a missing value that are categories in it.</param>
    /// <param name="drop">Whether to drop and count the other rows.</param>
    /// <param name="note">Takes the count.</param>
    public int[] CompleteRows(IReadOnlyList<(Column Column, string[]? Categories)> used, bool drop, Action<string> note)
    {
        var gaps = new Column?[Lines.Count];
        foreach (var (column, categories) in used)
        {
            foreach (int row in Rows.Where(row => gaps[row] is null && Column.IsMissing(column[row])))
            {
                gaps[row] = categories?.Contains(column[row].ToString(), StringComparer.OrdinalIgnoreCase) is true ? null : column;
            }
        }

        string[] places =
            [.. Rows.Where(row => gaps[row] is not null).Select(row => $"line {Lines[row]} column {Words.Quote(gaps[row]!.Name)}")];
        string count = $"{places.Length} of {Words.Count(Lines.Count, "row")}";
        if (places.Length == Lines.Count || (places.Length > 0 && !drop))
        {
            throw new InputException($"{Path} has missing values in {count}: {Words.Some(places)}. "
                + (places.Length == Lines.Count ? "No row is complete." : "Fill them, or pass --drop-missing to drop those rows."));
        }

        if (places.Length > 0)
        {
            note($"Dropped {count} with missing values: {Words.Some(places)}.");
        }

        return [.. Rows.Where(row => gaps[row] is null)];
    }
}
