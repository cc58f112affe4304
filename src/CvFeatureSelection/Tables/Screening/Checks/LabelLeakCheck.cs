namespace CvFeatureSelection;

/// <summary>Warns of each column that gives the label away.</summary>
internal static class LabelLeakCheck
{
    private const int RowsComparedWithNumber = 2000;

    // Categories of fewer rows on average can match the label by chance.
    private const int LeastRowsPerCategory = 10;

    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows) =>
        Find(rows, rows.Screen.Kept).Select(column => new SelectionWarning(
            WarningKind.LabelLeak,
            $"Column '{column.Name}' gives the label '{rows.Label.Name}' away. If it is not known when a prediction is needed, exclude it.",
            TableChecks.Positions(column)));

    /// <summary>Those of some columns that give the label away.</summary>
    public static IEnumerable<ReadColumn> Find(ScreenedRows rows, ReadColumn[] columns) =>
        rows.Label.HasClasses ? LeaksOfClass(rows, columns) : LeaksOfNumber(rows, columns);

    private static IEnumerable<ReadColumn> LeaksOfClass(ScreenedRows rows, ReadColumn[] columns)
    {
        int[] classOfRow = rows.Label.ClassOfRow();
        int classCount = rows.Label.Classes.Length;
        int allowedErrors = LabelCopies.AllowedErrors(classOfRow, classCount);
        return allowedErrors < 0 ? [] : columns.Where(column => column is CategoryColumn categories
            ? DecidesClass(categories, classOfRow, classCount, allowedErrors)
            : LabelCopies.Marks(column.Values.Span, classOfRow, classCount, allowedErrors));
    }

    private static IEnumerable<ReadColumn> LeaksOfNumber(ScreenedRows rows, ReadColumn[] columns)
    {
        int[] sample = RowSample.Of(rows.Count, RowsComparedWithNumber);
        double[] label = FeatureColumn.Gather<double>(rows.Label.Values, sample);
        return columns.OfType<QuantityColumn>()
            .Where(column => LabelCopies.Follows(FeatureColumn.Gather(column.Values.Span, sample), label));
    }

    /// <summary>Whether the commonest class of each category, missing included, is all but always the row's class.</summary>
    private static bool DecidesClass(CategoryColumn column, int[] classOfRow, int classCount, int allowedErrors)
    {
        if ((long)column.Counts.Length * LeastRowsPerCategory > classOfRow.Length)
        {
            return false;
        }

        int[][] rowsOfClassByCategory = [.. Enumerable.Range(0, column.Counts.Length + 1).Select(_ => new int[classCount])];
        var values = column.Values.Span;
        for (int row = 0; row < values.Length; row++)
        {
            rowsOfClassByCategory[double.IsNaN(values[row]) ? ^1 : (int)values[row]][classOfRow[row]]++;
        }

        return rowsOfClassByCategory.Sum(counts => counts.Sum() - counts.Max()) <= allowedErrors;
    }
}
