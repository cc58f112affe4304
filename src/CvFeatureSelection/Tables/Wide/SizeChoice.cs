namespace CvFeatureSelection;

/// <summary>The sizes at which paths are scored, and which of them is taken.</summary>
internal static class SizeChoice
{
    /// <summary>The most columns that the exact search chooses, beside the required ones.</summary>
    public const int MostSearched = 30;

    // To double the columns must lower the error by this share of a guess's; or, where little error is left, by this share of that.
    private const double PriceOfDoubling = 0.005, MostPriceOfLeast = 0.05;

    // Errors that differ by less than so many rows' share are taken for equal.
    private const double RowsOfTie = 2;

    // Below this share of a guess's, an error is round-off.
    private const double NoError = 1e-9;

    private static readonly int[] Ladder = [1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 30, 40, 50, 65, 80, 100, 130, 170, 220, 300, 400];

    /// <summary>The allowed sizes of the ladder, which starts after the required inputs; and the least and the greatest.</summary>
    /// <param name="limits">The required inputs.</param>
    /// <param name="options">The size limits.</param>
    /// <param name="everySizeUpTo">So many first sizes are all taken.</param>
    public static int[] Sizes(PathLimits limits, TableOptions options, int everySizeUpTo = 0)
    {
        int required = limits.Required.Length;
        int least = Math.Min(limits.Costs.Length, Math.Max(Math.Max(1, required), options.MinColumns));
        int most = Math.Min(Math.Min(options.MaxColumns, limits.Costs.Length), Math.Max(least, required + Ladder[^1]));
        var steps = Enumerable.Range(1, everySizeUpTo).Union(Ladder).Select(step => required + step);
        return [.. steps.Append(least).Append(most).Where(size => size >= Math.Min(least, most) && size <= most).Distinct().Order()];
    }

    /// <summary>
    /// The point of least error, with a price on the columns. A tight limit is the caller's own price: a few held-out rows can seldom
    /// show that fewer columns would do better, so the most are taken that tie with the best.
    /// </summary>
    public static PathPoint Choose(PathPoint[] points, PathLimits limits, int rowCount, TableOptions options)
    {
        double least = Math.Max(NoError, points.Min(point => point.Error));
        bool isLimited = options.MaxColumns < limits.Costs.Length || limits.HasBudget;
        if (isLimited && points[^1].Size - limits.Required.Length <= MostSearched && least > NoError)
        {
            return points.Last(point => point.Error <= least * (1 + RowsOfTie / rowCount));
        }

        double price = options.Compact == false ? NoError : Math.Min(PriceOfDoubling, MostPriceOfLeast * least);
        return points.MinBy(point => point.Error + price * Math.Log2(point.Size))!;
    }
}
