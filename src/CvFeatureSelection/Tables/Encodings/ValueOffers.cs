namespace CvFeatureSelection;

/// <summary>Offers single numbers an effect of their own, beside their column's curve.</summary>
internal static class ValueOffers
{
    // Any few numbers may be levels; so may more whole ones, if each has some rows on average.
    private const int LeastLevels = 3, MostLevels = 64, MostWholeLevels = 300, RowsPerWholeLevel = 5;

    // A spike has this share of the rows, and so many times the rows of the median value.
    private const double LeastSpikeShare = 0.02, LeastSpikeRatio = 5;

    /// <summary>An indicator for every value that repeats: the numbers may be codes.</summary>
    public static IEnumerable<EncodedColumn> OfferLevels(EncodedColumn present)
    {
        if (Numbers(present) is not { } column)
        {
            return [];
        }

        var counts = Count(column.Sorted);
        bool areWholeLevels = counts.Count <= Math.Min(MostWholeLevels, column.Sorted.Length / RowsPerWholeLevel)
            && counts.TrueForAll(level => double.IsInteger(level.Value));
        double[] repeated = [.. counts.Where(level => level.Rows > 1).Select(level => level.Value)];
        return repeated.Length >= LeastLevels && (counts.Count <= MostLevels || areWholeLevels)
            ? [WithValues(present, column, repeated)]
            : [];
    }

    /// <summary>
    /// An indicator for the commonest value, if it stands out, as 0 does among amounts. At an end of the range it also leaves the
    /// curve, whose percentiles it would otherwise take.
    /// </summary>
    public static IEnumerable<EncodedColumn> OfferSpike(EncodedColumn present)
    {
        if (Numbers(present) is not { Sorted.Length: > 0 } column || Count(column.Sorted) is not { Count: >= LeastLevels } counts)
        {
            return [];
        }

        var (spike, rows) = counts.MaxBy(level => level.Rows);
        int medianRows = counts.Select(level => level.Rows).Order().ElementAt(counts.Count / 2);
        if (rows < Math.Max(LeastSpikeShare * column.Sorted.Length, LeastSpikeRatio * medianRows))
        {
            return [];
        }

        var marked = WithValues(present, column, [spike]);
        if (spike != counts[0].Value && spike != counts[^1].Value)
        {
            return [marked];
        }

        var rest = column.Without([spike]);
        return [marked.WithFirst(((CurveEncoding)present.Blocks[0].Encoding).Over(rest), rest)];
    }

    /// <summary>An indicator for each number that was taken for a code for missing, since they need not mean what a blank does.</summary>
    public static IEnumerable<EncodedColumn> OfferCodes(EncodedColumn present)
    {
        if (Numbers(present) is not { Reading: NumberReading reading, FoundCodes.Length: > 0 } column)
        {
            return [];
        }

        var asGiven = ReadColumn.Of(column.Candidate, reading with { MissingNumbers = column.Candidate.MissingNumbers });
        return [WithValues(present, (QuantityColumn)asGiven, column.FoundCodes)];
    }

    /// <summary>The column, unless it has values with effects already, or must follow a curve alone.</summary>
    private static QuantityColumn? Numbers(EncodedColumn present) =>
        present.Column is QuantityColumn { Reading: NumberReading, Candidate: { IsTrend: false, Direction: 0 } } column
        && GridEncoding.Find(present, GridKind.Values) is null
            ? column
            : null;

    private static EncodedColumn WithValues(EncodedColumn present, QuantityColumn column, double[] values) =>
        present.With(GridEncoding.Indicators(column, new ValueAxis(column.Reading, values), values.Length), column);

    private static List<(double Value, int Rows)> Count(double[] sorted)
    {
        var counts = new List<(double, int)>();
        for (int first = 0, end = 1; first < sorted.Length; end++)
        {
            if (end == sorted.Length || sorted[end] != sorted[first])
            {
                counts.Add((sorted[first], end - first));
                first = end;
            }
        }

        return counts;
    }
}
