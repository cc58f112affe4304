namespace CvFeatureSelection;

/// <summary>The encodings and scales of a wide table's columns among which held-out rows choose. None of them uses the label.</summary>
internal static class WideForms
{
    // With this share of counts among the columns, their presence is tried too.
    private const double LeastShareOfCounts = 0.25;

    // No column is widened or narrowed by more than this, however odd its unit. Within the least, the scales count as equal.
    private const double MostEmphasis = 10, LeastEmphasis = 1.05;

    /// <summary>The numbers as given, with no curves; and if many are counts, with their presence in place of those.</summary>
    public static List<EncodedColumn[]> Encode(ReadColumn[] columns, ColumnEncoder[] encoders, EncodingDetail detail)
    {
        var given = Array.ConvertAll(columns, column => new EncodedColumn(column, encoders, TableForm.AsGiven, detail));
        bool[] isCount = Array.ConvertAll(columns, PresenceEncoding.Suits);
        if (isCount.Count(true) < LeastShareOfCounts * columns.Length)
        {
            return [given];
        }

        EncodedColumn AsPresence(EncodedColumn one, int j) =>
            isCount[j] ? one.WithFirst(new PresenceEncoding((QuantityColumn)one.Column), one.Column) : one;
        return [given, [.. given.Select(AsPresence)]];
    }

    /// <summary>
    /// Standardised; and if the numbers' spreads differ, by Pareto's scaling, which leaves each the root of its spread. Where columns
    /// share a unit, as genes and fingerprints do, those that hardly vary are mostly noise, and standardising blows that up.
    /// </summary>
    public static IEnumerable<PathScaling> Scalings(PathMatrix matrix)
    {
        yield return new(matrix);

        double[] spreads = Array.ConvertAll(matrix.Inputs, Spread);
        double[] known = [.. spreads.Where(double.IsFinite)];
        Array.Sort(known);
        double Emphasis(double spread) =>
            double.IsFinite(spread) ? Math.Clamp(Math.Sqrt(spread / known[known.Length / 2]), 1 / MostEmphasis, MostEmphasis) : 1;
        if (known.Length > 0 && Emphasis(known[^1]) > LeastEmphasis * Emphasis(known[0]))
        {
            yield return new(matrix, Array.ConvertAll(spreads, Emphasis));
        }
    }

    /// <summary>A number's standard deviation. It is not finite for a constant, or for another kind of column.</summary>
    private static double Spread(EncodedColumn input) =>
        input.Column.Use == ColumnUse.Number && input.Blocks[0].Encoding.SlopeCount > 0 ? 1 / input.Blocks[0].Scales[0] : double.NaN;
}
