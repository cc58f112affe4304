using System.Text.RegularExpressions;
using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool.Data;

internal enum ColumnKind { Numbers, Text, Useless }

/// <summary>Decides whether a candidate column holds numbers, categories or nothing to learn from, and says so.</summary>
internal static partial class ColumnSurvey
{
    private const int MostCategories = 50;

    public static ColumnKind Classify(Table table, Column column, Action<string> note)
    {
        string name = Words.Quote(column.Name);
        if (!column.IsNamed)
        {
            note(table.Columns.TakeWhile(other => other != column).All(other => !other.IsNamed)
                ? $"Column {name} has no name of its own, so it is taken for a row index and left out."
                : throw new InputException($"{table.Path}: column {name} has values but no name. Name it, or pass --ignore {name}."));
            return ColumnKind.Useless;
        }

        int[] rows = [.. table.Rows.Where(row => !Column.IsMissing(column[row]))];
        if (rows.Length == 0)
        {
            note($"Column {name} has no values, so it is left out.");
            return ColumnKind.Useless;
        }

        int[] words = Array.FindAll(rows, row => !NumberFormat.LooksNumeric(column[row]));
        if (words.Length == 0 || table.IsSparse)
        {
            if (Bookkeeping().IsMatch(column.Name))
            {
                note($"Column {name} is used as a feature. If it only numbers the rows or the folds, pass --ignore or --fold-column.");
            }

            return ColumnKind.Numbers;
        }

        // Words are strays if numbers are the greater part of the cells, or of the distinct values.
        string[] values = Categories.OfText(column, rows).Names;
        if (2 * words.Length <= rows.Length || 2 * values.Count(value => NumberFormat.LooksNumeric(value)) > values.Length)
        {
            throw table.Error(words[0], column,
                $"is not a number, though {rows.Length - words.Length} of the column's {rows.Length} values are. "
                + $"Correct it, or pass --categorical {name} or --ignore {name}.");
        }

        if (values.Length > Math.Clamp(rows.Length / 2, 2, MostCategories))
        {
            note($"Column {name} has {values.Length} different texts in {rows.Length} rows, such as {Words.Quote(values[0])}. "
                + $"It looks like an id, so it is left out. Pass --categorical {name} to expand it, or --ignore {name}.");
            return ColumnKind.Useless;
        }

        return ColumnKind.Text;
    }

    [GeneratedRegex("^(id|index|row|fold)$|[ _.]id$", RegexOptions.IgnoreCase)]
    private static partial Regex Bookkeeping();
}
