namespace CvFeatureSelection;

/// <summary>Finds numbers that are closely correlated, as neighbouring wavelengths are.</summary>
internal static class LookAlikes
{
    private const int MostRows = 500;

    /// <summary>For each of some columns, those of the others that are at least so correlated with it, the closest first.</summary>
    /// <remarks>If the deadline falls, it gives those that it has found.</remarks>
    public static ILookup<ReadColumn, ReadColumn> Find(
        IEnumerable<ReadColumn> columns, IEnumerable<ReadColumn> others, double leastCorrelation, Deadline deadline)
    {
        static double[] Cells(ReadColumn column) =>
            Series.Standardised(FeatureColumn.Gather(column.Values.Span, RowSample.Of(column.Values.Length, MostRows)));

        (ReadColumn Column, double[] Cells)[] numbers = [.. columns.OfType<QuantityColumn>().Select(column => (column, Cells(column)))];
        var pairs =
            from other in others.OfType<QuantityColumn>().TakeWhile(_ => numbers.Length > 0 && !deadline.IsDue)
            let cells = Cells(other)
            from number in numbers
            let correlation = Math.Abs(Series.Dot(cells, number.Cells)) / cells.Length
            where correlation >= leastCorrelation && other != number.Column
            select (number.Column, Other: other, Correlation: correlation);
        return pairs.OrderByDescending(pair => pair.Correlation).ToLookup(pair => pair.Column, pair => (ReadColumn)pair.Other);
    }
}
