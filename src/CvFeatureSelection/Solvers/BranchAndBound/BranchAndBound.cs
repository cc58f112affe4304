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
        using var plan = new TiedPlan(state, typeof(TScalar) == typeof(Scalar) ? margin : null, heuristic, options);
        while (true)
        {
            if (plan.IsDue)
            {
                plan.Advance(refinement.RowsApart);
                stoppingRule.Note(plan.IsOutOfReach ? ProofOutlook.OutOfReach : state.Outlook);
            }

            if (stoppingRule.HasGivenUp && state.HasNodesToSearch)
            {
                return SelectionStatus.Unproven;
            }

            Search<T, TScalar>(regressions, refinement, plan);
            if (!state.HasNodesToSearch)
            {
                return state.IsExhausted ? SelectionStatus.Optimal : SelectionStatus.Unproven;
            }

            if (state.Deadline.IsDue)
            {
                return state.Deadline.Reason;
            }

            if (plan.EndsBriefRun)
            {
                state.HasTriedPerFoldBound = true;
                state.WorkBudget = state.Work.Total;
            }

            if (state.IsOutOfWork || !(refinement.IsRequested || plan.IsDue))
            {
                return SelectionStatus.Unproven;
            }

            if (refinement.IsRequested)
            {
                refinement.Refine();
                plan.Refine(refinement.RowsApart);
            }
        }
    }

    private void Search<T, TScalar>(FoldEquations<TScalar>[] regressions, RowRefinement refinement, TiedPlan plan)
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged, ILanes<TScalar>
    {
        int wantedThreads = problem.Constraints.Free.Length < LeastInputsForThreads ? 1 : Workers.Available(problem.Settings.Threads);
        long threadBytes = plan.Tree is null
            ? StackBytes<T>(refinement.RowsApart)
            : plan.BytesPerThread + StackBytes<T>(refinement.RowsApart, fullLevels: 1);
        int threads = (int)Math.Min(wantedThreads, Limits.StackBytes / threadBytes);
        if (threads == 0 || (plan.Tree is null && !problem.SuitsPerFoldSearch()))
        {
            plan.MakeDue();
            return;
        }

        using var arena = new Arena();
        var rows = loss.IsQuadratic ? null : HeldOutRows.MergedAroundBest(state, regressions, refinement.RowsApart);
        var root = Root<T>.Load(arena, regressions, loss, rows, margin, state.Deadline);
        var queue = new NodeQueue(state, Policy(WarmStart<T>.Bytes(root), isTied: plan.Tree is not null));
        var tree = new Tree<T>(root, new(problem), queue, state, () => ShouldStop(queue, refinement, plan), options.Observer);
        state.LiveNodes = queue.Snapshot;
        state.MayStartAgain = plan.HasNextHub || options.PrecedesScan;
        try
        {
            Workers.For(threads, threads, _ => Work(tree, plan.Tree));
        }
        finally
        {
            state.OpenNodes = queue.Snapshot();
            state.LiveNodes = null;
        }
    }

    private static void Work<T>(Tree<T> tree, TiedTree? tied)
        where T : unmanaged, ILanes<T>
    {
        using var arena = new Arena();
        try
        {
            if (tied is null)
            {
                new DepthFirstSearch<T>(tree, arena).Run();
            }
            else
            {
                new TiedSearch<T>(tree, tied, arena).Run();
            }
        }
        catch (OperationCanceledException) when (tree.Queue.IsStopped)
        {
            // It was stopped while it set up its memory.
        }
        finally
        {
            // A thread that fails must not leave the others waiting for its node.
            tree.Queue.Stop();
        }
    }

    private QueuePolicy Policy(long perFoldWarmStartBytes, bool isTied)
    {
        long plainBytes = problem.Constraints.Free.Length + OpenNodeBytes;

        // Open nodes lose their multipliers between runs and between machines, and dives leave far fewer of them.
        bool keepsMultipliers = state is { IsPartial: false, IsSaved: false, WorkBudget: null };
        return new(options.QueueBytes, BytesOf, options.DiveBudget, IsBestFirst: isTied && keepsMultipliers);

        long BytesOf(OpenNode node) => plainBytes + node.WarmStart switch
        {
            null => 0,
            TiedStart start => start.Bytes,
            _ => perFoldWarmStartBytes,
        };
    }

    private bool ShouldStop(NodeQueue queue, RowRefinement refinement, TiedPlan plan)
    {
        if (!state.IsOutOfWork)
        {
            heuristic.RunIfDue();
        }

        return state.IsOutOfWork
            || refinement.RequestIfDue()
            || plan.IsDue
            || plan.EndsBriefRun
            || (!plan.AwaitsFirstHub && stoppingRule.ShouldStop(queue, plan.HasNextHubInTime));
    }

    /// <summary>About the memory of one thread whose stack is as deep as it can get. Its levels shrink, to a third on average.</summary>
    private long StackBytes<T>(int rowsApart)
        where T : unmanaged, ILanes<T> => StackBytes<T>(rowsApart, Math.Min(problem.Constraints.Max, (problem.Candidates.Length + 1) / 3));

    private long StackBytes<T>(int rowsApart, int fullLevels)
        where T : unmanaged, ILanes<T>
    {
        var shape = new BatchShape(problem.Candidates.Length + 1, loss.IsQuadratic ? 0 : rowsApart, loss);
        long batches = (problem.RegressionCount + T.Count - 1) / T.Count;
        return (2L + fullLevels) * batches * shape.Vectors * Unsafe.SizeOf<T>();
    }
}
