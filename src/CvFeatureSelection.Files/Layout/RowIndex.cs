using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>
/// Finds the numbers of the rows that pandas and R save with a table. After filtering or joining they are no longer a plain count, yet
/// they still tell the rows' order, and with it often the label.
/// </summary>
internal static partial class RowIndex
{
    public static CellTable Mark(CellTable table)
    {
        if (!table.HasHeader)
        {
            return table;
        }

        var leading = table.Columns.TakeWhile(column => !column.IsNamed || IsMadeUp(column.Name));
        var suspects = leading.Union(table.Columns.Where(column => IsMadeUp(column.Name)));
        return Mark(table, suspects.Where(column => !column.IsRowIndex && HoldsWholeNumbers(table, column)));
    }

    public static CellTable Mark(CellTable table, IEnumerable<CellColumn> columns)
    {
        var positions = columns.Select(column => column.Position).ToHashSet();
        return positions.Count == 0
            ? table
            : table.With(headings: [.. table.Headings.Select((old, j) => positions.Contains(j) ? old with { IsRowIndex = true } : old)]);
    }

    public static bool HoldsWholeNumbers(CellTable table, CellColumn column) =>
        Array.TrueForAll(table.ReadNumbers(column, table.AllRows()), double.IsInteger);

    private static bool IsMadeUp(string name) => name is ['U' or '_' or 'l' or '.', ..] && MadeUpName().IsMatch(name);

    // What pandas, pyarrow and readr call an index that had no name.
    [GeneratedRegex(@"\A(Unnamed: 0\b|__index_level_[0-9]+__\z|level_0\z|\.\.\.1\z)")]
    private static partial Regex MadeUpName();
}
