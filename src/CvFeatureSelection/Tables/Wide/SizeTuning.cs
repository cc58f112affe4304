namespace CvFeatureSelection;

/// <summary>
/// Paths on a table that is searched whole. The γ that suits all its columns can shrink a few of them severalfold, so under a size
/// limit or a budget it is tuned again, for the sets that are allowed. The same paths give the curve of sizes.
/// </summary>
internal static class SizeTuning
{
    // A path costs rows × width², and its curve hardly changes beyond so many rows.
    private const int MostRows = 4000;

    private const int EverySizeUpTo = 20, MostDeals = 3, RowsToDeal = 600;

    // Under a limit, each of these times the rows is tried beside the penalty of all columns.
    private static readonly double[] Penalties = [1, 0.3, 0.1, 0.03, 0.01, 0.001, 0.00001];

    // Without one, the curve also tries this part of that penalty, unless even the whole is less than this share of the rows.
    private const double LighterPenalty = 0.1, SlightPenalty = 0.02;

    // Another γ must lower the error by this share, or the one of all columns stays.
    private const double LeastGain = 0.002;

    /// <summary>If the deadline falls, γ stays as it was.</summary>
    /// <param name="encoded">The problem, at the γ of all columns.</param>
    /// <param name="options">The limits.</param>
    /// <param name="wantsCurve">Whether to run the paths even without a limit.</param>
    /// <param name="deadline">When to stop.</param>
    public static TableProblem Run(TableProblem encoded, TableOptions options, bool wantsCurve, Deadline deadline)
    {
        var (table, design, problem) = encoded;
        var limits = PathLimits.Of([.. design.Encodings.Select(input => input.Column)], options);
        bool isLimited = options.MaxColumns < design.Inputs.Length || limits.HasBudget;
        if (!(isLimited || wantsCurve) || design.Inputs.Length == 0 || options.MaxColumns == 0 || deadline.IsDue)
        {
            return encoded;
        }

        var rows = new PathRows(table, MostRows);
        if (Deal(rows, options) is not { } folds)
        {
            return encoded;
        }

        using var matrix = new PathMatrix(design.Encodings, rows.Sample, options.Settings.Threads);
        var scaling = new PathScaling(matrix);
        double meanWeight = table.Weights?.Average() ?? 1;
        double ofAll = 1 / (problem.Gamma * meanWeight);
        double[] penalties = isLimited
            ? [ofAll, .. Penalties.Select(share => share * rows.Count)]
            : ofAll < SlightPenalty * rows.Count ? [ofAll] : [ofAll, LighterPenalty * ofAll];
        PathRule[] rules = [.. penalties.SelectMany(_ => limits.Surcharges, (penalty, extra) => new PathRule(scaling, penalty, extra))];
        int[] sizes = SizeChoice.Sizes(limits, options, EverySizeUpTo);
        var race = PathRace.Run(rules, rows, folds, sizes, new(limits, options.Settings.Threads, deadline));
        encoded = encoded with { SizeCurve = new(() => race.Curve(table)) };

        var best = race.Best.MinBy(point => point.Error)!;
        bool isBetter = isLimited && !deadline.IsDue && best.Error < (1 - LeastGain) * race.LeastErrorOf(rules[0]);
        return isBetter ? encoded with { Problem = problem with { Gamma = 1 / (best.Trial.Rule.Penalty * meanWeight) } } : encoded;
    }

    /// <summary>Null if the rows make the caller's folds, but not these.</summary>
    private static PathFold[]? Deal(PathRows rows, TableOptions options)
    {
        try
        {
            return rows.Deal(Math.Clamp(RowsToDeal / rows.Count, 1, MostDeals), options);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
