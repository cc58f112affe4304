using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool.Data;

/// <summary>The distinct values of a column, ascending, whatever their letter case.</summary>
/// <param name="Names">Each value in its most frequent spelling.</param>
/// <param name="Codes">For each row, the index of its value.</param>
internal sealed record Categories(string[] Names, int[] Codes)
{
    public static Categories OfText(Column column, IEnumerable<int> rows)
    {
        string[] cells = [.. rows.Select(row => column[row].ToString())];
        var values = cells.CountBy(cell => cell)
            .OrderByDescending(spelling => spelling.Value).ThenBy(spelling => spelling.Key, StringComparer.Ordinal)
            .GroupBy(spelling => Column.Fold(spelling.Key), spelling => spelling.Key)
            .OrderBy(spellings => spellings.Key, StringComparer.Ordinal)
            .ToArray();
        var codeOf = values.SelectMany((spellings, code) => spellings.Select(spelling => (spelling, code))).ToDictionary();
        return new(Array.ConvertAll(values, spellings => spellings.First()), Array.ConvertAll(cells, cell => codeOf[cell]));
    }

    /// <summary>If all cells are numbers, goes by value: +1 and 1.0 are then both 1, and 10 comes after 9.</summary>
    public static Categories OfValues(Table table, Column column, int[] rows)
    {
        if (rows.Any(row => table.Numbers.Parse(column[row], out _) is not null))
        {
            return OfText(column, rows);
        }

        double[] values = Array.ConvertAll(rows, row => table.Number(row, column) + 0), distinct = [.. values.Distinct().Order()];
        return new(Array.ConvertAll(distinct, value => $"{value}"), Array.ConvertAll(values, value => Array.BinarySearch(distinct, value)));
    }
}
