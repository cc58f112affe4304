namespace CvFeatureSelection;

/// <summary>
/// The last word on a subset. Whichever solver proposed it, the reported loss and model come from here: a fresh solve for
/// each fold, then a plain sum over its held-out rows. It works in doubles if a bound on the error shows that they suffice,
/// and otherwise in double-double. If that does not suffice either, the evaluation says so.
/// </summary>
internal static class Evaluator
{
    /// <summary>The relative error that a loss may have: a tenth of a tie.</summary>
    private const double LossTolerance = Ties.Tolerance / 10;

    /// <summary>The error that weights may have, relative to their norm.</summary>
    private const double WeightTolerance = 1e-6;

    /// <summary>A shortfall this small, in the target's unit, counts as none. Without it a loss of 0 could have no error at all.</summary>
    private const double NoShortfall = 1e-20;

    // A pass over fewer values is over before a second thread has started.
    private const long LeastParallelValues = 500_000;

    public static SubsetEvaluation Evaluate(this Problem problem, int[] subset, Deadline deadline)
    {
        var plain = Train<Scalar>(problem, subset, allRows: false, deadline);
        if (HaveAccurateWeights(plain) && Score(problem, subset, plain, deadline) is { IsInDoubt: false } evaluation)
        {
            return evaluation;
        }

        return Score(problem, subset, Train<DoubleDouble>(problem, subset, allRows: false, deadline), deadline);
    }

    /// <summary>The subset's model for each target column, trained on all rows.</summary>
    public static SubsetModel[] Refit(this Problem problem, int[] subset)
    {
        var plain = Train<Scalar>(problem, subset, allRows: true, Deadline.Never);
        return HaveAccurateWeights(plain)
            ? plain[0].Models()
            : Train<DoubleDouble>(problem, subset, allRows: true, Deadline.Never)[0].Models();
    }

    /// <summary>What it costs to evaluate a subset of so many columns, in the unit of <see cref="WorkCounter"/>.</summary>
    public static long Work(Problem problem, int columns)
    {
        const long PerRow = 30, PerValue = 3, PerFold = 3000;
        long rows = (long)problem.Folds.HeldOutPerRepeat * problem.Folds.Repeats.Length;
        long scoring = rows * (PerRow + PerValue * columns) * problem.Data.Target.ColumnCount;
        return scoring + problem.Folds.Count * (PerFold + (long)columns * columns * (PerRow + columns / 4));
    }

    private static bool HaveAccurateWeights<T>(FoldFit<T>[] fits)
        where T : unmanaged, ILanes<T> => Array.TrueForAll(fits, fit => fit.WeightError <= WeightTolerance);

    private static FoldFit<T>[] Train<T>(Problem problem, int[] subset, bool allRows, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        // A search that could afford the moments of all candidates will be back for more subsets.
        bool shared = problem.Cache<Scalar>().IsFilled && Array.TrueForAll(subset, j => Array.BinarySearch(problem.Candidates, j) >= 0);
        var moments = shared ? problem.Cache<T>().All(deadline) : problem.Cache<T>().Only(subset, deadline);
        var equations = (allRows, shared) switch
        {
            (true, _) => problem.Equations(moments.Columns, fold: 0, moments.All, moments.All),
            (false, true) => problem.Equations<T>(deadline),
            (false, false) => problem.Equations(moments),
        };
        int[] slots = Array.ConvertAll(subset, j => Array.BinarySearch(moments.Columns.Features, j) + 1);
        int targets = moments.Columns.TargetCount;
        var fits = new FoldFit<T>[equations.Length / targets];
        for (int k = 0; k < fits.Length; k++)
        {
            deadline.ThrowIfDue();
            fits[k] = new(equations[(k * targets)..((k + 1) * targets)], subset, slots, deadline);
        }

        return fits;
    }

    private static SubsetEvaluation Score<T>(Problem problem, int[] subset, FoldFit<T>[] fits, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        int threads = (long)problem.Data.RowCount * subset.Length < LeastParallelValues ? 1 : problem.Settings.Threads;
        Workers.For(fits.Length, threads, k => fits[k].Score(problem.Loss, problem.Folds.HeldOut(k), deadline));

        double allowed = fits.Sum(fit => LossTolerance * fit.Loss + fit.HeldOutWeight * problem.Loss.Of(NoShortfall));
        double error = fits.Sum(fit => fit.LossError(problem.Loss, tight: false));
        if (!(error <= allowed))
        {
            error = fits.Sum(fit => fit.LossError(problem.Loss, tight: true));
        }

        return new(
            subset,
            Array.ConvertAll(fits, fit => fit.Models()),
            Array.ConvertAll(fits, fit => fit.Loss * problem.LossUnit),
            Array.ConvertAll(fits, fit => fit.HeldOutWeight),
            problem.Constraints)
        {
            Error = error * problem.LossUnit,
            IsInDoubt = !(error <= allowed),
        };
    }
}
