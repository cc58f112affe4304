using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>Sets up the tree for a problem, and runs its threads.</summary>
/// <typeparam name="T">A vector of folds.</typeparam>
/// <typeparam name="TScalar">The number in each of its lanes.</typeparam>
internal static class BranchAndBound<T, TScalar>
    where T : unmanaged, ILanes<T>
    where TScalar : unmanaged, ILanes<TScalar>
{
    // A wider margin for round-off, in units of one row's loss, would keep too many subsets from being pruned.
    private const double WidestMargin = 0.02;

    // Beyond this condition number, the least penalty of FoldEquations decides weights.
    private const double WorstCondition = 1e19;

    /// <returns>The status, or null if doubles are too coarse for these equations.</returns>
    public static SelectionStatus? Run(Problem problem, SearchState state, HeuristicSchedule scout, BuiltInSolver options)
    {
        var folds = problem.Equations<TScalar>(state.Deadline);
        var outlook = new StoppingRule(problem, state);
        int rowsPerFold = problem.RowsPerFold();
        long spareBytes = Math.Max(8L * problem.Data.RowCount * problem.Data.FeatureCount, 64 << 20) / problem.Settings.Threads;

        // Merged rows bound the hinge loss well near the best subset. If the time goes to subsets that pass that bound only
        // to fail with the evaluator, the search starts again around the new best with more rows apart, as memory allows.
        for (int apart = problem.RowsApart(); ; apart *= 4)
        {
            bool canRefine = apart < rowsPerFold && StackBytes(problem, Math.Min(4 * apart, rowsPerFold)) <= spareBytes, refine = false;
            var (evaluations, evaluating, started) = (state.Evaluations, state.EvaluationTime, state.Deadline.Elapsed);
            var status = Search(problem, state, options, folds, Math.Min(apart, rowsPerFold), giveUp: frontier =>
            {
                scout.TakeTurn();
                if (canRefine && state.Evaluations - evaluations > 32 + 4L * problem.Wanted
                    && 3 * (state.EvaluationTime - evaluating) > state.Deadline.Elapsed - started)
                {
                    refine = true;
                }

                return refine || outlook.IsHopeless(frontier.HasFilled);
            });
            if (status != SelectionStatus.Unproven || !refine)
            {
                return status;
            }
        }
    }

    private static SelectionStatus? Search(
        Problem problem, SearchState state, BuiltInSolver options, FoldEquations<TScalar>[] folds, int apart,
        Predicate<NodeQueue<T>> giveUp)
    {
        int threads = (int)Math.Min(problem.Settings.Threads, Limits.StackBytes / StackBytes(problem, apart));
        if (threads == 0)
        {
            return SelectionStatus.Unproven;
        }

        using var arena = new Arena();
        var rows = problem.Loss == Loss.Hinge ? HeldOutRows.ForHinge(problem, state, folds, apart) : null;
        var root = Root<T>.Load(arena, folds, rows, state.Deadline);
        double rowWeight = folds[0].HeldOutWeight / problem.Folds.HeldOut(0).Length;
        if (typeof(TScalar) == typeof(Scalar) && !(root.Margin <= WidestMargin * rowWeight))
        {
            return null;
        }

        var finished = SelectionStatus.Optimal;
        if (!(root.Condition <= WorstCondition) && folds.Any(fold => fold.PenaltyWasRaised))
        {
            state.Warnings.Add(new(
                WarningKind.NumericalTrouble,
                "Some columns are collinear, and so large that the penalty is lost in their round-off. Standardise, or lower gamma."));
            state.WithdrawBound();
            finished = SelectionStatus.NumericalTrouble;
        }

        var rules = new SlotConstraints(problem);
        var frontier = new NodeQueue<T>(root, rules, state, options.FrontierBytes, options.DiveBudget);
        var tree = new Tree<T>(root, rules, frontier, state, () => giveUp(frontier), options.Observer);
        threads = rules.Groups.Length < 14 ? 1 : threads;
        Workers.For(threads, threads, _ =>
        {
            using var memory = new Arena();
            try
            {
                new DepthFirstSearch<T>(tree, memory).Run();
            }
            finally
            {
                // A thread that fails must not leave the others waiting for its node.
                frontier.Stop();
            }
        });

        return frontier.IsFinished ? finished : state.Deadline.IsDue ? state.Deadline.Reason : SelectionStatus.Unproven;
    }

    /// <summary>About the memory of one thread whose stack is as deep as it can get.</summary>
    private static long StackBytes(Problem problem, int rows)
    {
        int slots = problem.Candidates.Length + 1, batches = (problem.Folds.Count + T.Count - 1) / T.Count;
        long node = FoldBatch<T>.Size(slots, problem.Loss == Loss.Hinge ? rows : 0) * batches * Unsafe.SizeOf<T>();
        return node * (2 + Math.Min(problem.Constraints.Max, slots / 3));
    }
}
