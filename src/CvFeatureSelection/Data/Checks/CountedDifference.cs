namespace CvFeatureSelection;

/// <summary>
/// Tells whether two columns that lie close to a line are b = slope · a + a small count, as a day of discharge is the day of
/// admission and a stay of 0 or 1. Rounding would spread the residuals over many levels within one step of the coarser column.
/// A count leaves a few levels a whole step apart, or just two.
/// </summary>
internal static class CountedDifference
{
    // Near copies differ by at most two steps either way.
    private const int MostLevels = 5;

    // Residuals are one level if they differ by less than this share of the coarser step.
    private const double SameLevel = 1e-3;

    private const int SampleSize = 1000;

    /// <summary>The columns must be missing in the same rows. Each comes with the step of its last digit.</summary>
    public static bool Exists(ReadOnlySpan<double> a, double stepOfA, ReadOnlySpan<double> b, double stepOfB)
    {
        if (CommonestSlope(a, b) is not { } slope)
        {
            return false;
        }

        double coarser = Math.Max(Math.Abs(slope) * stepOfA, stepOfB);
        double finer = Math.Min(Math.Abs(slope) * stepOfA, stepOfB);
        var levels = Levels(a, b, slope, tolerance: SameLevel * coarser);
        if (levels.Count is < 2 or > MostLevels)
        {
            return false;
        }

        double width = levels.Max() - levels.Min();
        return width >= (1 - SameLevel) * (levels.Count == 2 ? finer : coarser);
    }

    /// <summary>The slope is exact between any two rows of one level, and no other is as frequent among neighbours.</summary>
    private static double? CommonestSlope(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var points = new List<(double A, double B)>();
        foreach (int row in RowSample.Of(a.Length, SampleSize))
        {
            if (!double.IsNaN(a[row]))
            {
                points.Add((a[row], b[row]));
            }
        }

        var ascending = points.DistinctBy(point => point.A).OrderBy(point => point.A).ToList();
        var slopes = ascending.Zip(ascending.Skip(1), (from, to) => (to.B - from.B) / (to.A - from.A)).Where(slope => slope != 0);
        return slopes.GroupBy(slope => (float)slope).MaxBy(alike => alike.Count())?.Average();
    }

    /// <summary>The different residuals, up to one more than <see cref="MostLevels"/>.</summary>
    private static List<double> Levels(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double slope, double tolerance)
    {
        var levels = new List<double>();
        for (int row = 0; row < a.Length && levels.Count <= MostLevels; row++)
        {
            double residual = b[row] - slope * a[row];
            if (!double.IsNaN(residual) && !levels.Exists(level => Math.Abs(level - residual) <= tolerance))
            {
                levels.Add(residual);
            }
        }

        return levels;
    }
}
