namespace CvFeatureSelection;

/// <summary>Some rows that were given about the same probability, and how often it came true. Shares are by weight.</summary>
/// <param name="Predicted">Their mean probability: of the positive class, or among many classes of the predicted one.</param>
/// <param name="Observed">The share of them that are of that class.</param>
/// <param name="StandardError">How far that share strays by chance, if the probability is right.</param>
/// <param name="RowCount">The number of rows.</param>
public readonly record struct CalibrationBin(double Predicted, double Observed, double StandardError, int RowCount)
{
    private const int MostBins = 10, LeastRowsOfBin = 25;

    /// <summary>Bins of about as many rows each, from the least probability to the greatest. Equal probabilities share a bin.</summary>
    internal static CalibrationBin[] Of(IReadOnlyList<double> probabilities, Func<int, bool> cameTrue, Func<int, double> weight)
    {
        int count = probabilities.Count;
        int binCount = Math.Clamp(count / LeastRowsOfBin, 1, MostBins);
        double[] sorted = [.. probabilities.Order()];
        double[] edges = [.. Enumerable.Range(1, count == 0 ? 0 : binCount - 1).Select(bin => sorted[(long)bin * count / binCount])];
        var bins = Enumerable.Range(0, count).GroupBy(row => edges.Count(edge => probabilities[row] >= edge)).OrderBy(bin => bin.Key);
        return [.. bins.Select(Summarise)];

        CalibrationBin Summarise(IEnumerable<int> rows)
        {
            double total = rows.Sum(weight);
            double variance = rows.Sum(row => weight(row) * weight(row) * probabilities[row] * (1 - probabilities[row]));
            double predicted = rows.Sum(row => weight(row) * probabilities[row]) / total;
            return new(predicted, rows.Where(cameTrue).Sum(weight) / total, Math.Sqrt(variance) / total, rows.Count());
        }
    }
}
