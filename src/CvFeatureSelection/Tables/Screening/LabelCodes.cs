namespace CvFeatureSelection;

/// <summary>
/// Tells classes that are coded as numbers, such as 10, 20, 30 and 40, from a scale of few steps. On a scale, the rows of neighbouring
/// values are more alike than those of any two: for k values evenly along a line, the mean squared distance between neighbours' centres
/// is 6 / (k·(k + 1)) of that between all pairs. For codes it is about 1. The cut lies halfway.
/// </summary>
internal static class LabelCodes
{
    private const int MostValues = 40, LeastRowsOfValue = 5, MostRows = 5000, MostColumns = 500, MostCategories = 6;

    // The values that have enough rows must cover this share: a count has a tail of rare ones.
    private const double LeastCover = 0.98;

    // The centres must lie apart by so many standard errors of what chance gives, or their order means nothing.
    private const double LeastEvidence = 10;

    /// <summary>Whether a numeric label has a few whole values, which the columns tell apart but do not put in their order.</summary>
    public static bool AreUnordered(TableLabel label, ReadColumn[] columns)
    {
        if (label.HasClasses || label.Values.Distinct().Skip(MostValues).Any() || !label.Values.All(double.IsInteger))
        {
            return false;
        }

        int[] sample = RowSample.Of(label.Values.Length, MostRows);
        int[][] rowsOfValue =
        [
            .. from row in sample
               group row by label.Values[row] into rows
               where rows.Count() >= LeastRowsOfValue
               orderby rows.Key
               select rows.ToArray(),
        ];
        int count = rowsOfValue.Length;
        if (count < 3 || rowsOfValue.Sum(rows => rows.Length) < LeastCover * sample.Length)
        {
            return false;
        }

        var features = RowSample.Of(columns.Length, MostColumns).SelectMany(j => Features(columns[j]));
        Centres[] centres = [.. features.Select(feature => Centres.Of(feature, rowsOfValue)).OfType<Centres>()];
        (int, int)[] pairs =
            [.. Enumerable.Range(0, count).SelectMany(second => Enumerable.Range(0, second).Select(first => (first, second)))];
        double Distance((int First, int Second) pair) => centres.Sum(feature => feature.SquaredDistance(pair.First, pair.Second));
        double ofAll = pairs.Average(Distance);
        double ofNeighbours = Enumerable.Range(1, count - 1).Average(second => Distance((second - 1, second)));
        double chanceError = 2 * rowsOfValue.Average(rows => 1.0 / rows.Length) * Math.Sqrt(2.0 * centres.Length / (count - 1));
        return ofAll > LeastEvidence * chanceError && ofNeighbours / ofAll > (1 + 6.0 / (count * (count + 1))) / 2;
    }

    /// <summary>A column's clipped numbers, or indicators of its commonest categories, by row. NaN is missing.</summary>
    private static IEnumerable<Func<int, double>> Features(ReadColumn column)
    {
        if (column is QuantityColumn numbers)
        {
            var (low, high) = numbers.ClippedRange() ?? numbers.WholeRange();
            return [row => Math.Clamp(numbers.Values.Span[row], low, high)];
        }

        int count = Math.Min(((CategoryColumn)column).CommonCount, MostCategories);
        return Enumerable.Range(0, count).Select(category => (Func<int, double>)(row => column.Values.Span[row] == category ? 1 : 0));
    }

    /// <summary>A standardised feature's mean for each value of the label, and the variance of that mean.</summary>
    private sealed record Centres(double[] Means, double[] Variances)
    {
        /// <summary>Null for a constant. A missing cell counts as the mean.</summary>
        public static Centres? Of(Func<int, double> feature, int[][] rowsOfValue)
        {
            double[][] values = Array.ConvertAll(rowsOfValue, rows => rows.Select(feature).ToArray());
            double[] present = [.. values.SelectMany(cells => cells).Where(value => !double.IsNaN(value))];
            if (present.Length == 0 || Spread.Of(present) is not { IsConstant: false } all)
            {
                return null;
            }

            double Standardise(double value) => double.IsNaN(value) ? 0 : (value - all.Mean) / all.Deviation;
            var spreads = Array.ConvertAll(values, cells => Spread.Of(Array.ConvertAll(cells, Standardise)));
            return new(
                Array.ConvertAll(spreads, spread => spread.Mean),
                [.. spreads.Zip(values, (spread, cells) => spread.Variance / (cells.Length - 1))]);
        }

        /// <summary>Less what chance adds to it.</summary>
        public double SquaredDistance(int first, int second) =>
            Math.Pow(Means[first] - Means[second], 2) - Variances[first] - Variances[second];
    }
}
