using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>
/// Finds the numbers of the rows that pandas and R save with a table. After filtering or joining they are no longer a plain count, yet
/// they still tell the rows' order, and with it often the label.
/// </summary>
internal static partial class RowIndex
{
    // What pandas' reset_index calls an index without a name. A measure may be called that too, so it must number the rows.
    private const string ResetName = "index";

    public static CellTable Mark(CellTable table)
    {
        if (!table.HasHeader)
        {
            return table;
        }

        var leading = table.Columns.TakeWhile(column => !column.IsNamed || IsMadeUp(column.Name));
        var suspects = leading.Union(table.Columns.Where(column => IsMadeUp(column.Name)));
        var reset = table.Columns.SkipWhile(leading.Contains).Take(1).Where(next => next.Name == ResetName && NumbersTheRows(table, next));
        return Mark(table, suspects.Where(column => !column.IsRowIndex && HoldsWholeNumbers(table, column)).Concat(reset));
    }

    public static CellTable Mark(CellTable table, IEnumerable<CellColumn> columns)
    {
        var positions = columns.Select(column => column.Position).ToHashSet();
        return positions.Count == 0
            ? table
            : table.With(headings: [.. table.Headings.Select((old, j) => positions.Contains(j) ? old with { IsRowIndex = true } : old)]);
    }

    /// <summary>Whether each row has a whole number of its own.</summary>
    public static bool NumbersTheRows(CellTable table, CellColumn column) =>
        HoldsWholeNumbers(table, column) && column.Encode(table.AllRows()).Texts.Length == table.RowCount;

    private static bool HoldsWholeNumbers(CellTable table, CellColumn column) =>
        Array.TrueForAll(table.ReadNumbers(column, table.AllRows()), double.IsInteger);

    private static bool IsMadeUp(string name) => name is ['U' or '_' or 'l' or '.', ..] && MadeUpName().IsMatch(name);

    // What pandas, pyarrow and readr call an index that had no name.
    [GeneratedRegex(@"\A(Unnamed: 0\b|__index_level_[0-9]+__\z|level_0\z|\.\.\.1\z)")]
    private static partial Regex MadeUpName();
}
