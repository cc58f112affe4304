using System.Globalization;

namespace CvFeatureSelection.Tool;

/// <summary>Finds the columns that flags name.</summary>
internal static class ColumnLookup
{
    private const string DefaultLabel = "label";

    /// <summary>The name that <c>--label</c> gives, which tells the reader where the header is. A place gives none.</summary>
    public static string[] NamesOfLabel(string? given) =>
        given?.ToUpperInvariant() is "FIRST" or "LAST" || given?.All(char.IsAsciiDigit) is true ? [] : [given ?? DefaultLabel];

    public static CellColumn Get(this CellTable table, string name, string flag) => table.Find(name) ?? throw Absent(table, name, flag);

    /// <summary>The columns that a flag lists, between commas unless a name holds one.</summary>
    public static CellColumn[] GetAll(this CellTable table, IEnumerable<string> lists, string flag) =>
        [.. lists.SelectMany(list => table.Find(list) is null ? list.Split(',') : [list]).Select(name => table.Get(name, flag))];

    /// <summary>The column that <c>--label</c> names, or failing that the <c>first</c>, the <c>last</c>, or one by its position.</summary>
    public static CellColumn GetLabel(this CellTable table, string? given)
    {
        string name = given ?? DefaultLabel;
        string flag = given is null ? "Name the column to predict with --label" : "--label";
        bool isPosition = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int position);
        var column = table.Find(name) ?? name.ToUpperInvariant() switch
        {
            "FIRST" => table.Columns.FirstOrDefault(column => column.IsNamed),
            "LAST" => table.Columns.LastOrDefault(column => column.IsNamed),
            _ => table.Columns.FirstOrDefault(column => isPosition && column.Position + 1 == position),
        };
        int width = table.Columns[^1].Position + 1;
        return column ?? throw Absent(table, name, flag, $" A position from 1 to {width}, or 'last', also names one.");
    }

    /// <summary>The unnamed columns at the left edge, where pandas and R write the names of rows.</summary>
    public static IEnumerable<CellColumn> RowIndices(this CellTable table) => table.Columns.TakeWhile(column => !column.IsNamed);

    /// <summary>Whether the file lacks this column only because it leaves zeros out.</summary>
    public static bool IsImpliedZero(this CellTable table, string name) => table.IsSparse && LibSvmFile.IsFeature(name);

    /// <summary>Refuses a table that lacks these columns of a model, unless there are none.</summary>
    public static void RefuseAbsent(this CellTable table, IReadOnlyList<string> names)
    {
        if (names.Count > 0)
        {
            throw new InputException($"{table.Name} lacks {Phrases.Count(names.Count, "column")} that the model needs: "
                + $"{string.Join(", ", names.Select(Phrases.Quote))}. Its columns are {Phrases.List(table.Columns)}.");
        }
    }

    private static InputException Absent(CellTable table, string name, string flag, string advice = "") =>
        new($"{flag}: {table.Name} has no column {Phrases.Quote(name)}. Its columns are {Phrases.List(table.Columns)}.{advice}");
}
