using System.Collections.Concurrent;

namespace CvFeatureSelection;

/// <summary>
/// A worker's search of one assignment. It runs on between orders, so its nodes keep their warm starts, and it is the same search
/// as on one machine. Disposing it stops it.
/// </summary>
internal sealed class WorkerRun : IDisposable
{
    // Reports come soon at first, when other workers may be waiting for a share of the nodes, and then ever more seldom.
    private const double IntervalPerAge = 0.25;
    private static readonly TimeSpan LeastInterval = TimeSpan.FromMilliseconds(20), GreatestInterval = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentDictionary<OpenNode, bool> takenBack = new(OpenNode.Identity);
    private readonly SearchState state;
    private readonly Task<bool> search;

    /// <param name="first">The assignment's first order.</param>
    /// <param name="previous">The worker's last run, which has been told to stop, if there was one.</param>
    /// <param name="solver">The search's switches.</param>
    /// <param name="clock">It says when a report is due.</param>
    public WorkerRun(WorkOrder first, WorkerRun? previous, BuiltInSolver solver, TimeProvider clock)
    {
        Assignment = first.Assignment;
        Problem = first.Problem!;
        state = new(Problem)
        {
            Deadline = new(TimeSpan.MaxValue, stop.Token, clock),
            IsPartial = true,
            OpenNodes = first.Search.Nodes,
            GapTolerance = first.Gap,
            WarmStarts = previous?.state.WarmStarts ?? new(),
            IsTakenBack = node => !takenBack.IsEmpty && takenBack.ContainsKey(node),
        };
        Task before = previous?.search ?? Task.CompletedTask;
        search = Task.Factory.StartNew(
            () => Search(solver, first, before), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public long Assignment { get; }
    public Problem Problem { get; }

    public void Dispose() => stop.Cancel();

    public async Task<WorkReport> ExchangeAsync(WorkOrder order)
    {
        foreach (var node in order.TakenBack)
        {
            takenBack[node] = true;
        }

        if (order.IsLast)
        {
            stop.Cancel();
        }
        else if (order.Problem is null && !stop.IsCancellationRequested)
        {
            state.Merge(order.Search);
        }

        var interval = TimeSpan.FromTicks(
            Math.Clamp((long)(IntervalPerAge * state.Deadline.Elapsed.Ticks), LeastInterval.Ticks, GreatestInterval.Ticks));
        bool hasEnded = await Task.WhenAny(search, Task.Delay(interval, state.Deadline.Clock)).ConfigureAwait(false) == search;
        bool hasGivenUp = hasEnded && await search.ConfigureAwait(false);

        int kept = state.MayStartAgain ? int.MaxValue : Workers.Available(Problem.Settings.Threads);
        var snapshot = state.TakeSnapshot();
        snapshot = snapshot with { Nodes = Array.FindAll(snapshot.Nodes, node => !takenBack.ContainsKey(node)) };
        return new(Assignment, snapshot, kept, state.Work.Total, hasGivenUp);
    }

    /// <returns>Whether it gave up.</returns>
    private bool Search(BuiltInSolver solver, WorkOrder first, Task before)
    {
        // The threads of two runs together would exceed the worker's limit.
        Task.WaitAny(before);
        try
        {
            state.Merge(first.Search);
            return solver.Solve(state) == SelectionStatus.Unproven && state.HasNodesToSearch;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return false;
        }
    }
}
