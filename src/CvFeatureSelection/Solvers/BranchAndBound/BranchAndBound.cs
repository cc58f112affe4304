using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Sets up the tree for a search's open nodes, and runs its threads. When it returns or throws, the search's open nodes are
/// what is left of them.
/// </summary>
internal sealed class BranchAndBound(SearchState state, RoundOffMargin margin, HeuristicSchedule heuristic, BuiltInSolver options)
    : ILaneWork<SelectionStatus>
{
    // A tree of fewer free inputs is finished before a second thread has started.
    private const int LeastInputsForThreads = 14;

    // Beyond its warm start and a byte for each input, an open node takes about this many bytes.
    private const int OpenNodeBytes = 160;

    private readonly Problem problem = state.Problem;
    private readonly LossKernel loss = LossKernel.For(state.Problem.Loss);
    private readonly StoppingRule stoppingRule = new(state);

    public SelectionStatus Run<T, TScalar>()
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged, ILanes<TScalar>
    {
        var regressions = problem.Equations<TScalar>(state.Deadline);
        var refinement = new RowRefinement(state, StackBytes<T>);
        while (true)
        {
            Search<T, TScalar>(regressions, refinement);
            if (state.OpenNodes.Count == 0)
            {
                return SelectionStatus.Optimal;
            }

            if (state.Deadline.IsDue)
            {
                return state.Deadline.Reason;
            }

            if (!refinement.IsRequested)
            {
                return SelectionStatus.Unproven;
            }

            refinement.Refine();
        }
    }

    private void Search<T, TScalar>(FoldEquations<TScalar>[] regressions, RowRefinement refinement)
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged, ILanes<TScalar>
    {
        int wantedThreads = problem.Constraints.Free.Length < LeastInputsForThreads ? 1 : Workers.Available(problem.Settings.Threads);
        int threads = (int)Math.Min(wantedThreads, Limits.StackBytes / StackBytes<T>(refinement.RowsApart));
        if (threads == 0)
        {
            return;
        }

        using var arena = new Arena();
        var rows = loss.IsQuadratic ? null : HeldOutRows.MergedAroundBest(state, regressions, refinement.RowsApart);
        var root = Root<T>.Load(arena, regressions, loss, rows, margin, state.Deadline);
        long nodeBytes = WarmStart<T>.Bytes(root) + problem.Constraints.Free.Length + OpenNodeBytes;
        var queue = new NodeQueue(state, options.QueueBytes / nodeBytes, options.DiveBudget);
        var tree = new Tree<T>(root, new(problem), queue, state, () => ShouldStop(queue, refinement), options.Observer);
        try
        {
            Workers.For(threads, threads, _ => Work(tree));
        }
        finally
        {
            state.OpenNodes = queue.Snapshot();
        }
    }

    private static void Work<T>(Tree<T> tree)
        where T : unmanaged, ILanes<T>
    {
        using var arena = new Arena();
        try
        {
            new DepthFirstSearch<T>(tree, arena).Run();
        }
        finally
        {
            // A thread that fails must not leave the others waiting for its node.
            tree.Queue.Stop();
        }
    }

    private bool ShouldStop(NodeQueue queue, RowRefinement refinement)
    {
        heuristic.RunIfDue();
        return state.Work.Total >= state.WorkBudget || refinement.RequestIfDue() || stoppingRule.IsHopeless(queue.HasFilled);
    }

    /// <summary>About the memory of one thread whose stack is as deep as it can get. Its levels shrink, to a third on average.</summary>
    private long StackBytes<T>(int rowsApart)
        where T : unmanaged, ILanes<T>
    {
        var shape = new BatchShape(problem.Candidates.Length + 1, loss.IsQuadratic ? 0 : rowsApart, loss);
        long batches = (problem.RegressionCount + T.Count - 1) / T.Count;
        long levels = 2 + Math.Min(problem.Constraints.Max, shape.Slots / 3);
        return levels * batches * shape.Vectors * Unsafe.SizeOf<T>();
    }
}
