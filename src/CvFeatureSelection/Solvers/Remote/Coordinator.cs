using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// Runs one search on remote workers, from the caller's thread. It keeps the certificate's invariant by itself: every open node is
/// either unassigned, or in its own record of an assignment. A record changes only when a report replaces it, after that report's
/// subsets have been scored. If a worker fails, its record is handed out again, so a lost, late or repeated message costs only work.
/// </summary>
internal sealed partial class Coordinator(SearchState state, WorkerRoster roster)
{
    // How long the deadline may go unread.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(20);

    private readonly List<Assignment> assignments = [];
    private List<OpenNode> unassigned = [.. state.OpenNodes];
    private TimeSpan lastServed = state.Deadline.Elapsed;
    private bool hasGivenUp;

    private IEnumerable<string> Idle => roster.Available.Where(worker => !assignments.Exists(assignment => assignment.Worker == worker));

    public SelectionStatus Run()
    {
        state.LiveNodes = OpenNodes;
        try
        {
            SelectionStatus? status = null;
            while (status is null)
            {
                state.Deadline.ThrowIfDue();
                status = Step();
            }

            return status.Value;
        }
        finally
        {
            state.OpenNodes = OpenNodes();
            state.LiveNodes = null;
            assignments.ForEach(SendLastOrder);
        }
    }

    [LoggerMessage(30, LogLevel.Warning, "A worker failed, and its nodes go to the others. {Failure}")]
    private static partial void LogFailure(ILogger logger, string? failure);

    private static double LeastBound(IEnumerable<OpenNode> nodes) => nodes.Min(node => (double?)node.Bound) ?? double.PositiveInfinity;

    /// <returns>How the search ends, or null if it goes on.</returns>
    private SelectionStatus? Step()
    {
        roster.Refresh();
        foreach (var assignment in assignments.FindAll(each => each.Exchange.IsCompleted || !roster.IsListed(each.Worker)))
        {
            TakeAnswer(assignment);
        }

        unassigned = [.. WithinCutoff(unassigned)];
        if (unassigned.Count == 0 && assignments.Count == 0)
        {
            return EndWithNothingLeft();
        }

        if (hasGivenUp)
        {
            state.Warn(new(WarningKind.Unproven, "A proof is out of the workers' reach, so the search stopped early."));
            return SelectionStatus.Unproven;
        }

        // Workers that are listed but fail every time must not keep the search waiting for ever.
        bool isWaiting = assignments.Count == 0 && roster.Listing is null;
        if (isWaiting && state.Deadline.Elapsed - lastServed > roster.Patience && (roster.LastFailure is not null || !Idle.Any()))
        {
            return EndWithoutWorkers();
        }

        Assign();
        AwaitNews();
        return null;
    }

    /// <summary>The wait has a timeout as well as a timer, since a timer needs the thread pool, which may be busy.</summary>
    private void AwaitNews()
    {
        var timer = Task.Delay(LongestWait, state.Deadline.Clock);
        Task.WaitAny([.. assignments.Select(assignment => assignment.Exchange), roster.Listing ?? timer, timer], LongestWait);
    }

    private OpenNode[] OpenNodes() => [.. unassigned, .. assignments.SelectMany(assignment => assignment.Nodes)];

    /// <summary>The nodes that are still to be searched. The search notes the least bound of the others.</summary>
    private IEnumerable<OpenNode> WithinCutoff(IEnumerable<OpenNode> nodes)
    {
        double cutoff = state.Cutoff;
        var isWithin = nodes.ToLookup(node => node.Bound <= cutoff);
        state.Tolerate(LeastBound(isWithin[false]));
        return isWithin[true];
    }

    /// <summary>Deals the unassigned nodes to the idle workers like cards, so that each gets some of the hardest.</summary>
    private void Assign()
    {
        string[] workers = [.. Idle.Take(unassigned.Count)];
        if (workers is [])
        {
            return;
        }

        var hands = unassigned.OrderBy(node => node.Bound).Index().ToLookup(card => card.Index % workers.Length, card => card.Item);
        foreach (var (index, worker) in workers.Index())
        {
            OpenNode[] nodes = [.. hands[index]];
            var order = new WorkOrder(roster.NextAssignment(), state.TakeSnapshot(nodes))
            {
                Problem = state.Problem,
                Gap = state.GapTolerance,
            };
            assignments.Add(new(worker, order.Assignment, nodes, roster.SendAsync(worker, order)));
        }

        unassigned = [];
    }

    private void TakeAnswer(Assignment assignment)
    {
        if (ReadReport(assignment) is not { } report)
        {
            unassigned.AddRange(assignment.Nodes);
            assignments.Remove(assignment);
            SendLastOrder(assignment);
            LogFailure(state.Problem.Settings.Logger, roster.LastFailure);
            return;
        }

        state.Merge(report.Search);
        state.Tolerate(report.Search.ToleratedBound);
        state.Work.Add(report.Work - assignment.Work);
        assignment.Work = report.Work;
        assignment.Nodes = [.. WithinCutoff(report.Search.Nodes).OrderBy(node => node.Bound)];
        hasGivenUp |= report.HasGivenUp;
        lastServed = state.Deadline.Elapsed;
        if (assignment.Nodes is [])
        {
            assignments.Remove(assignment);
            SendLastOrder(assignment);
        }
        else
        {
            var takenBack = TakeBackForIdle(assignment, report.Kept);
            var order = new WorkOrder(assignment.Number, state.TakeSnapshot([])) { TakenBack = takenBack };
            assignment.Exchange = roster.SendAsync(assignment.Worker, order);
        }

        state.RaiseBound(LeastBound(OpenNodes()));
    }

    /// <returns>Null if the worker has failed or gone.</returns>
    private WorkReport? ReadReport(Assignment assignment)
    {
        if (!assignment.Exchange.IsCompleted)
        {
            roster.NoteFailure(assignment.Worker, "It has left the cluster, or does not answer.");
            return null;
        }

        try
        {
            var report = assignment.Exchange.GetAwaiter().GetResult();
            report.Search.CheckedAgainst(state.Problem.Constraints);
            return report;
        }
        catch (Exception failure)
        {
            // A transport may throw anything.
            roster.NoteFailure(assignment.Worker, failure.GetBaseException().Message);
            return null;
        }
    }

    /// <summary>If workers are idle, takes back every other node but those that the worker keeps.</summary>
    /// <returns>The nodes taken back.</returns>
    private OpenNode[] TakeBackForIdle(Assignment assignment, int kept)
    {
        if (unassigned.Count >= Idle.Count())
        {
            return [];
        }

        bool IsTakenBack(int rank) => rank >= kept && (rank - kept) % 2 == 0;
        var isTakenBack = assignment.Nodes.Index().ToLookup(node => IsTakenBack(node.Index), node => node.Item);
        unassigned.AddRange(isTakenBack[true]);
        assignment.Nodes = [.. isTakenBack[false]];
        return [.. isTakenBack[true]];
    }

    /// <summary>Tells a worker to stop. Nothing rests on its hearing that, so the answer is ignored.</summary>
    private void SendLastOrder(Assignment assignment) =>
        roster.SendAsync(assignment.Worker, new(assignment.Number, state.TakeSnapshot([])) { IsLast = true })
            .ContinueWith(answer => answer.Exception, TaskScheduler.Default);

    private SelectionStatus EndWithNothingLeft()
    {
        state.OpenNodes = [];
        if (state.IsExhausted)
        {
            return SelectionStatus.Optimal;
        }

        state.NoteGapReached();
        return SelectionStatus.Unproven;
    }

    private SelectionStatus EndWithoutWorkers()
    {
        string cause = roster.LastFailure is null ? "" : $" The last failure was: {roster.LastFailure}";
        state.Warn(new(
            WarningKind.Unproven,
            Invariant($"No worker has answered for {roster.Patience.TotalSeconds:0.###} s, so the search stopped early. ")
            + $"With a checkpoint, a later fit carries on from here.{cause}"));
        return SelectionStatus.NoWorkers;
    }

    /// <summary>A worker's piece of work: the nodes for which it answered in its last report, and the call for its next.</summary>
    private sealed class Assignment(string worker, long number, OpenNode[] nodes, Task<WorkReport> exchange)
    {
        public string Worker => worker;
        public long Number => number;
        public OpenNode[] Nodes { get; set; } = nodes;
        public Task<WorkReport> Exchange { get; set; } = exchange;
        public long Work { get; set; }
    }
}
