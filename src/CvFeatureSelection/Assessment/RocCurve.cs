namespace CvFeatureSelection;

/// <summary>The shares of each class that a cut calls positive.</summary>
internal readonly record struct RocPoint(double FalsePositiveRate, double TruePositiveRate);

/// <summary>How many positives are found at each rate of false alarms, as the cut falls from the highest score to the lowest.</summary>
internal static class RocCurve
{
    /// <summary>From (0, 0) to (1, 1), with a point for each distinct score. Empty unless both classes have weight.</summary>
    /// <param name="isPositive">Each row's class.</param>
    /// <param name="scores">Each row's score.</param>
    /// <param name="weights">Each row's weight, or none for all 1.</param>
    public static List<RocPoint> Of(IReadOnlyList<bool> isPositive, IReadOnlyList<double> scores, IReadOnlyList<double> weights)
    {
        double[] sorted = [.. scores];
        double[] signedWeights = [.. isPositive.Select((positive, i) => (positive ? 1 : -1) * (weights.Count == 0 ? 1 : weights[i]))];
        Array.Sort(sorted, signedWeights);

        var counts = new List<RocPoint> { default };
        double positives = 0;
        double negatives = 0;
        for (int i = sorted.Length - 1; i >= 0; i--)
        {
            positives += Math.Max(0, signedWeights[i]);
            negatives += Math.Max(0, -signedWeights[i]);
            if (i == 0 || sorted[i - 1] != sorted[i])
            {
                counts.Add(new(negatives, positives));
            }
        }

        bool hasBoth = positives > 0 && negatives > 0;
        return hasBoth
            ? counts.ConvertAll(count => new RocPoint(count.FalsePositiveRate / negatives, count.TruePositiveRate / positives))
            : [];
    }
}
