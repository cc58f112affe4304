namespace CvFeatureSelection;

/// <summary>The sizes at which the search changes its method, and those that it refuses. See docs/internals/performance.md.</summary>
internal static class Limits
{
    /// <summary>Up to so many candidate features a proof is always tried.</summary>
    public const int WidestProof = 400;

    // Beyond that, only the tied bound could give one. It needs rows to spare, and a root of at most about half a minute:
    // 800 features on five folds.
    private const int LeastRowsPerFeature = 2;
    private const double MostRegressionCubes = 5 * 800.0 * 800 * 800;

    /// <summary>About the work of two cores, in the unit of <see cref="WorkCounter"/>.</summary>
    public const double WorkPerSecond = 3e9;

    /// <summary>The work of the default time limit.</summary>
    public const double DefaultHorizon = 300 * WorkPerSecond;

    /// <summary>The most memory for the threads' stacks of nodes.</summary>
    public const long StackBytes = 2L << 30;

    /// <summary>The most memory for open nodes that are put aside.</summary>
    public const long QueueBytes = 96 << 20;

    /// <summary>Up to 2 to this power of subsets are simply scored, where no bound can be had.</summary>
    public const int Log2Enumerable = 14;

    /// <summary>The most regressions × features², and on wide data the most regressions × rows × features.</summary>
    public const double MostMoments = 1e8, MostWideCells = 5e8;

    /// <summary>The most subsets that one search may be asked to rank.</summary>
    public const int MostWanted = 10_000;

    // From so many held-out rows a fold, the tree merges rows; from so many, local search does too.
    private const int LeastRowsToMerge = 150, LeastTallRows = 501;

    private const int MostFolds = 20_000, MostSelected = 1000;

    /// <summary>Whether there are too many features for a proof, so that nothing of size p² is formed.</summary>
    public static bool IsWide(this Problem problem)
    {
        double features = problem.Candidates.Length;
        bool suitsTiedBound = problem.Data.RowCount >= LeastRowsPerFeature * features
            && problem.RegressionCount * features * features * features <= MostRegressionCubes;
        return features > WidestProof && !suitsTiedBound;
    }

    /// <summary>A per-fold bound of more features could not be stopped soon enough. With room for two, none is needed.</summary>
    public static bool SuitsPerFoldSearch(this Problem problem) =>
        problem.Candidates.Length <= WidestProof || problem.Constraints.Max - problem.Constraints.RequiredSize <= 2;

    /// <summary>Whether there are too many held-out rows for local search to carry them all.</summary>
    public static bool IsTall(this Problem problem) => !problem.IsWide() && problem.RowsPerFold() >= LeastTallRows;

    public static int RowsPerFold(this Problem problem) => problem.Folds.Repeats.Max(blocks => blocks.Max(block => block.Length));

    /// <summary>How many of a fold's held-out rows a piecewise linear loss keeps apart at first; it merges the others.</summary>
    public static int RowsApart(this Problem problem)
    {
        int rows = problem.RowsPerFold();
        bool merges = rows >= LeastRowsToMerge && problem.Loss is PiecewiseLinearLoss;
        return merges ? (int)Math.Sqrt(rows * (problem.Candidates.Length + 1.0)) / 4 + 1 : rows;
    }

    /// <exception cref="ArgumentException">A search would need gigabytes beyond the data.</exception>
    public static void Check(Problem problem)
    {
        if (FindExcess(problem) is { } excess)
        {
            throw new ArgumentException($"The problem is too large: {excess}. Use fewer folds or fewer features.");
        }
    }

    private static string? FindExcess(Problem problem)
    {
        if (problem.Folds.Count > MostFolds)
        {
            return Invariant($"there are {problem.Folds.Count} folds, and the limit is {MostFolds}");
        }

        int least = Math.Max(problem.Constraints.Min, problem.Constraints.Required.Sum(input => input.Columns.Length));
        if (least > MostSelected)
        {
            return Invariant($"at least {least} features must be selected, and the limit is {MostSelected}");
        }

        double classProducts = (double)problem.RegressionCount * problem.Data.Target.ColumnCount;
        if (classProducts > MostMoments)
        {
            return Invariant($"folds × classes² is {classProducts:N0}, and the limit is {MostMoments:N0}");
        }

        double features = problem.Candidates.Length;
        string regressions = problem.Data.Target.ColumnCount > 1 ? "folds × classes" : "folds";
        if (problem.IsWide())
        {
            double cells = features * problem.RegressionCount * problem.Data.RowCount;
            return cells > MostWideCells
                ? Invariant($"{regressions} × rows × features is {cells:N0}, and with over {WidestProof} features ")
                    + Invariant($"the limit is {MostWideCells:N0}")
                : null;
        }

        double moments = features * features * problem.RegressionCount;
        return moments > MostMoments ? Invariant($"{regressions} × features² is {moments:N0}, and the limit is {MostMoments:N0}") : null;
    }
}
