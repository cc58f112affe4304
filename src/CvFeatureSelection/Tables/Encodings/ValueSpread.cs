namespace CvFeatureSelection;

/// <summary>How the training rows spread over a column's values: a histogram to draw under its curve or its categories' effects.</summary>
public sealed class ValueSpread
{
    private const int MostBins = 20;

    internal ValueSpread(double[] binEdges, int[] counts, int otherCount, int missingCount)
    {
        BinEdges = Array.AsReadOnly(binEdges);
        Counts = Array.AsReadOnly(counts);
        OtherCount = otherCount;
        MissingCount = missingCount;
    }

    /// <summary>
    /// The edges of equal bins that cover the curve's knots, one more than <see cref="Counts"/>. A few whole numbers have a bin
    /// each. Empty for categories.
    /// </summary>
    public IReadOnlyList<double> BinEdges { get; }

    /// <summary>The rows in each bin, or of each of its term's categories, words or nodes.</summary>
    public IReadOnlyList<int> Counts { get; }

    /// <summary>The rows outside the bins, or of rare categories.</summary>
    public int OtherCount { get; }

    /// <summary>The rows whose cell is missing.</summary>
    public int MissingCount { get; }

    internal static ValueSpread OfNumbers(ReadOnlySpan<double> values, double low, double high)
    {
        int binCount = MostBins;
        if (high - low < MostBins && AreWhole(values))
        {
            low = Math.Floor(low) - 0.5;
            high = Math.Ceiling(high) + 0.5;
            binCount = Math.Max(1, (int)(high - low));
        }

        int[] counts = new int[high > low ? binCount : 1];
        int outside = 0;
        foreach (double value in values)
        {
            if (value >= low && value <= high)
            {
                int bin = value < high ? (int)((value - low) / (high - low) * counts.Length) : counts.Length;
                counts[Math.Min(bin, counts.Length - 1)]++;
            }
            else if (!double.IsNaN(value))
            {
                outside++;
            }
        }

        double[] edges = [.. Enumerable.Range(0, counts.Length + 1).Select(edge => low + (high - low) * edge / counts.Length)];
        return new(edges, counts, outside, values.Count(double.NaN));
    }

    private static bool AreWhole(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsNaN(value) && !double.IsInteger(value))
            {
                return false;
            }
        }

        return true;
    }
}
