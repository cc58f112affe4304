namespace CvFeatureSelection;

/// <summary>The sizes at which the search changes its method, and those that it refuses. docs/performance.md lists them.</summary>
internal static class Limits
{
    /// <summary>With more candidate features than this, nothing of size p² is formed.</summary>
    public const int WidestProof = 400;

    /// <summary>The most memory for the threads' stacks of nodes.</summary>
    public const long StackBytes = 2L << 30;

    /// <summary>The most memory for nodes that are put aside.</summary>
    public const long FrontierBytes = 96 << 20;

    private const int MostFolds = 20_000, MostSelected = 1000;
    private const double MostMoments = 1e8, MostWideCells = 5e8;

    public static bool IsWide(this Problem problem) => problem.Candidates.Length > WidestProof;

    /// <summary>How many of a fold's held-out rows the hinge loss keeps apart at first; it merges the others.</summary>
    public static int RowsApart(this Problem problem) => problem.RowsPerFold() is >= 150 and int rows && problem.Loss == Loss.Hinge
        ? (int)Math.Sqrt(rows * (problem.Candidates.Length + 1.0)) / 4 + 1
        : problem.RowsPerFold();

    /// <summary>Whether there are too many held-out rows for local search to carry them all.</summary>
    public static bool IsTall(this Problem problem) => !problem.IsWide() && problem.RowsPerFold() > 500;

    public static int RowsPerFold(this Problem problem) => problem.Folds.Repeats.Max(blocks => blocks.Max(block => block.Length));

    /// <summary>The narrowest vector that holds all folds, or else the widest there is.</summary>
    public static int Lanes(this Problem problem) =>
        Math.Min(problem.Settings.Lanes, (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)problem.Folds.Count));

    /// <exception cref="ArgumentException">A search would need gigabytes beyond the data.</exception>
    public static void Check(Problem problem)
    {
        double k = problem.Folds.Count, n = problem.Data.RowCount, p = problem.Candidates.Length;
        int least = Math.Max(problem.Constraints.Min, problem.Constraints.Required.Length);
        string? excess =
            k > MostFolds ? Invariant($"there are {k} folds, and the limit is {MostFolds}")
            : least > MostSelected ? Invariant($"at least {least} features must be selected, and the limit is {MostSelected}")
            : !problem.IsWide() && k * p * p > MostMoments
                ? Invariant($"folds × features² is {k * p * p:N0}, and the limit is {MostMoments:N0}")
            : problem.IsWide() && k * n * p > MostWideCells
                ? Invariant($"folds × rows × features is {k * n * p:N0}, and with over {WidestProof} features ")
                    + Invariant($"the limit is {MostWideCells:N0}")
            : null;
        if (excess is not null)
        {
            throw new ArgumentException($"The problem is too large: {excess}. Use fewer folds or fewer features.");
        }
    }
}
