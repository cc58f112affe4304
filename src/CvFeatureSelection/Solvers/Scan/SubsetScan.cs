namespace CvFeatureSelection;

/// <summary>
/// Proves by bounding every allowed subset on its own, where the limits leave few enough. It needs no tree, and on wide data nothing
/// of size p². When it returns or throws, the search's open nodes are what is left of it.
/// </summary>
internal sealed class SubsetScan(SearchState state, ScanPlan plan, BoundObserver? observer) : ILaneWork<SelectionStatus>
{
    // A scan whose margins rule out next to nothing would leave every subset to the evaluator. It is given up when that has done
    // the work of the scan, and of this many evaluations for each wanted subset.
    private const int EvaluationsPerWanted = 5000;

    // A scan of less work is over before a second thread has started.
    private const double LeastParallelWork = 2e6;

    private readonly double mostEvaluationWork = plan.Switches.Use == ScanUse.Always
        ? double.PositiveInfinity
        : state.EvaluationWork.Total + plan.Work
            + (double)EvaluationsPerWanted * state.Problem.Wanted * Evaluator.Work(state.Problem, plan.Order.MostFeatures);

    private readonly Lock gate = new();
    private double subsetsLeft;
    private volatile bool hasFailed;

    public SearchState State => state;
    public ScanPlan Plan => plan;

    /// <summary>It is shown the bound of every subset.</summary>
    public BoundObserver? Observer => observer;

    private bool ShouldStop => hasFailed || state.IsOutOfWork || state.EvaluationWork.Total > mostEvaluationWork;

    /// <summary>Whether the open nodes are those that a scan has left.</summary>
    public static bool HasBegun(SearchState state, ScanOrder order) => state.OpenNodes.All(
        node => node.Bound == 0 && node.OpenCount < node.Decisions.Length && order.ToScanNode(node) is not null);

    /// <summary>It is <see cref="SelectionStatus.Unproven"/> if it runs out of work, is given up, or has used a gap tolerance.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public SelectionStatus Run() => LaneWidth.InLanes(state.Problem.Settings.Lanes, Precision.Double, this);

    public SelectionStatus Run<T, TScalar>()
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged, ILanes<TScalar>
    {
        using var arena = new Arena();
        var equations = new ScanEquations(state.Problem, plan, state.Deadline);
        var inputs = new InputGroups<T>(plan.Order, equations, arena, state.Deadline);
        var nodes = NodesToScan();
        subsetsLeft = nodes.Sum(plan.Order.Count);
        var queue = new ScanQueue(plan, nodes, state.IsTakenBack);
        OpenNode[] OpenNodes() => state.Prune(Array.ConvertAll(queue.Snapshot(), plan.Order.ToOpenNode));

        state.NoteOutlook(plan.Work <= state.WorkInTime ? ProofOutlook.InReach : ProofOutlook.Unknown);
        state.LiveNodes = OpenNodes;
        state.MayStartAgain = false;
        try
        {
            int threads = plan.Work < LeastParallelWork && plan.Switches.Use != ScanUse.Always ? 1 : state.Problem.Settings.Threads;
            Workers.For(Workers.Available(threads), threads, _ => Work(queue, equations, inputs));
        }
        finally
        {
            state.OpenNodes = OpenNodes();
            state.LiveNodes = null;
        }

        return state.IsExhausted ? SelectionStatus.Optimal : SelectionStatus.Unproven;
    }

    /// <summary>Abandons a job, which then stays among the open nodes.</summary>
    public void ThrowIfStopped()
    {
        state.Deadline.ThrowIfDue();
        if (ShouldStop)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>A tree's nodes are not of a scan's form, and would share no products. The root covers them.</summary>
    private ScanNode[] NodesToScan()
    {
        var nodes = state.OpenNodes.Where(node => node.Bound <= state.Cutoff).Select(plan.Order.ToScanNode).ToList();
        return nodes.Contains(null) ? [plan.Order.Root] : [.. nodes.OfType<ScanNode>()];
    }

    private void Work<T>(ScanQueue queue, ScanEquations equations, InputGroups<T> inputs)
        where T : unmanaged, ILanes<T>
    {
        using var arena = new Arena();
        try
        {
            var scan = new JobScan<T>(this, equations, inputs, arena);
            while (queue.Take() is { } job)
            {
                scan.Run(job);
                queue.Finish(job);
                Report(job);
            }
        }
        catch (OperationCanceledException) when (ShouldStop && !state.Deadline.IsDue)
        {
            // The open nodes say what is left.
        }
        catch
        {
            hasFailed = true;
            throw;
        }
    }

    private void Report(ScanJob finished)
    {
        double CountBefore(int place) => finished.Leaves.Sum(leaf => plan.Order.Count(leaf with { Limit = Math.Min(leaf.Limit, place) }));
        double left;
        lock (gate)
        {
            left = subsetsLeft -= CountBefore(finished.End) - (finished.IsLast ? 0 : CountBefore(finished.First));
        }

        state.NoteScanned(Math.Clamp(1 - left / plan.Order.Count(plan.Order.Root), 0, 1));
    }
}
