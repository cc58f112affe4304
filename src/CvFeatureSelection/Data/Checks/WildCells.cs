using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A few cells far from all others of their column, such as a −999 that stands for "unknown". Least squares lets them decide the
/// column's weight. A heavy tail is not wild: there must be a gap, past which every cell is many times further from the median.
/// </summary>
/// <param name="Count">How many cells are wild.</param>
/// <param name="FirstRow">The first of them.</param>
/// <param name="Low">The least of the other cells.</param>
/// <param name="High">The greatest of the other cells.</param>
internal sealed record WildCells(int Count, int FirstRow, double Low, double High)
{
    /// <summary>How many times further from the median a wild cell is than any other.</summary>
    public const double LeastGap = 10;

    /// <summary>With fewer values, a gap says little.</summary>
    public const int LeastValues = 20;

    private const double MostShare = 0.05;
    private const int MedianSample = 101;

    // Distances are counted by their binary exponent, down to so many below the greatest.
    private const int Octaves = 64;

    /// <summary>The wild cells, or null if there are none. NaN is missing.</summary>
    public static WildCells? Find(ReadOnlySpan<double> values, double least, double greatest)
    {
        double[] sample = least < greatest && AreBunched(values, least, greatest) ? RowSample.Sorted(values, MedianSample) : [];
        if (sample.Length == 0)
        {
            return null;
        }

        double median = sample[sample.Length / 2];
        double reach = OrdinaryReach(values, median, Math.Max(greatest - median, median - least));
        return double.IsFinite(reach) ? Beyond(values, median, reach) : null;
    }

    public static string Spell(double value) => Invariant($"{value:G7}");

    /// <summary>What a warning says of the cells, after the column's name.</summary>
    public string Describe(double firstValue, int rowNumber, Func<double, string> spell)
    {
        string others = Count > 1 ? Invariant($" and {Count - 1} more like it") : "";
        return Invariant($"has {spell(firstValue)} in row {rowNumber}{others}, ")
            + $"far from its other values, which lie from {spell(Low)} to {spell(High)}";
    }

    /// <summary>
    /// Whether nearly all values lie in three neighbouring ninths of the range. The ordinary cells beside a wild one span a fifth of
    /// it at most, so this spares most columns the search for their median.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreBunched(ReadOnlySpan<double> values, double least, double greatest)
    {
        const int Parts = (int)LeastGap - 1;
        Span<int> counts = stackalloc int[Parts + 2];
        double scale = Parts / (greatest - least);
        int present = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                counts[Math.Clamp((int)((value - least) * scale), 0, Parts - 1)]++;
                present++;
            }
        }

        int most = 0;
        for (int part = 0; part < Parts; part++)
        {
            most = Math.Max(most, counts[part] + counts[part + 1] + counts[part + 2]);
        }

        return present - most <= MostShare * present;
    }

    /// <summary>The greatest distance from the median before the innermost gap that has few cells past it; infinite if none has.</summary>
    private static double OrdinaryReach(ReadOnlySpan<double> values, double median, double farthest)
    {
        Span<(int Count, double Near, double Far)> octaves = stackalloc (int, double, double)[Octaves];
        octaves.Fill((0, double.PositiveInfinity, 0));
        int top = Math.ILogB(farthest);
        int present = 0, apart = 0;
        foreach (double value in values)
        {
            double distance = Math.Abs(value - median);
            present += double.IsNaN(value) ? 0 : 1;
            if (distance > 0)
            {
                ref var octave = ref octaves[Math.Min(top - Math.ILogB(distance), Octaves - 1)];
                octave = (octave.Count + 1, double.MinNative(octave.Near, distance), double.MaxNative(octave.Far, distance));
                apart++;
            }
        }

        // In a column that is mostly one value, the few others are its content.
        double mostWild = present < LeastValues ? 0 : Math.Min(MostShare * present, apart / LeastGap);
        double reach = double.PositiveInfinity, nearestOutside = 0;
        int outside = 0;
        foreach (var (count, near, far) in octaves)
        {
            if (count == 0)
            {
                continue;
            }

            if (outside <= mostWild && nearestOutside >= LeastGap * far)
            {
                reach = far;
            }

            outside += count;
            nearestOutside = near;
        }

        return reach;
    }

    private static WildCells Beyond(ReadOnlySpan<double> values, double median, double reach)
    {
        int count = 0, firstRow = -1;
        double low = median, high = median;
        for (int row = 0; row < values.Length; row++)
        {
            double value = values[row];
            if (Math.Abs(value - median) > reach)
            {
                firstRow = count == 0 ? row : firstRow;
                count++;
            }
            else if (!double.IsNaN(value))
            {
                low = Math.Min(low, value);
                high = Math.Max(high, value);
            }
        }

        return new(count, firstRow, low, high);
    }
}
