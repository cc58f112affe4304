namespace CvFeatureSelection;

/// <summary>A thread's turn: some leaves, each with one more input from a range of places and any last input before that one.</summary>
/// <param name="Leaves">The leaves, which mostly differ in one input.</param>
/// <param name="First">The range's first place.</param>
/// <param name="End">The place after its last.</param>
internal sealed record ScanJob(ScanNode[] Leaves, int First, int End)
{
    public bool IsLast => First < ScanOrder.BlankCount;

    /// <summary>What is left of the leaves when this job is the next to be done. Their ranges are handed out from the last.</summary>
    public IEnumerable<ScanNode> Remainder => Leaves.Select(leaf => leaf with { Limit = Math.Min(leaf.Limit, End) });
}

/// <summary>
/// What is left of a scan, shared by its threads. Nodes are split into leaves as they are needed, and leaves are taken in batches, which
/// share their products. A job stays here until it is finished, so a thread that fails or is stopped loses no subset.
/// </summary>
internal sealed class ScanQueue(ScanPlan plan, IEnumerable<ScanNode> nodes, Predicate<OpenNode>? isTakenBack)
{
    private readonly ScanOrder order = plan.Order;
    private readonly ScanSwitches sizes = plan.Switches;
    private readonly Lock gate = new();
    private readonly Stack<ScanNode> waiting = new(nodes.Reverse());
    private readonly List<ScanJob> running = [];

    // The present batch's next job, or null if it has been handed out.
    private ScanJob? next;

    /// <summary>Null when nothing is left to hand out.</summary>
    public ScanJob? Take()
    {
        lock (gate)
        {
            if ((next ?? StartBatch()) is not { } job)
            {
                return null;
            }

            next = job.IsLast ? null : JobBefore(job.Leaves, job.First);
            running.Add(job);
            return job;
        }
    }

    public void Finish(ScanJob job)
    {
        lock (gate)
        {
            running.Remove(job);
        }
    }

    /// <summary>All that is left at this moment.</summary>
    public ScanNode[] Snapshot()
    {
        lock (gate)
        {
            var earliestOfBatches = running.Append(next).OfType<ScanJob>().DistinctBy(job => job.Leaves);
            return [.. earliestOfBatches.SelectMany(job => job.Remainder), .. waiting];
        }
    }

    private ScanJob? StartBatch()
    {
        var leaves = new List<ScanNode>();
        var taken = new HashSet<int>();
        int room = sizes.BatchFeatures;
        while (leaves.Count < sizes.BatchFeatures && NextLeaf() is { } leaf)
        {
            room -= leaf.Taken.Where(taken.Add).Sum(place => leaves.Count == 0 ? 0 : order.Features[place].Length);
            if (room < 0)
            {
                waiting.Push(leaf);
                break;
            }

            leaves.Add(leaf);
        }

        return leaves.Count == 0 ? null : JobBefore([.. leaves], leaves.Max(leaf => leaf.Limit));
    }

    private ScanNode? NextLeaf()
    {
        while (waiting.TryPop(out var node))
        {
            if (!order.MayFit(node.Size, node.Cost) || isTakenBack?.Invoke(order.ToOpenNode(node)) is true)
            {
                continue;
            }

            if (order.IsLeaf(node))
            {
                return node;
            }

            int first = Math.Max(ScanOrder.BlankCount, node.Limit - sizes.ChildrenPerSplit);
            waiting.Push(node with { Limit = first });
            for (int place = first; place < node.Limit; place++)
            {
                waiting.Push(order.Child(node, place));
            }
        }

        return null;
    }

    /// <summary>The range has at least one place. The first blank is in none, since no last input comes before it.</summary>
    private ScanJob JobBefore(ScanNode[] leaves, int end)
    {
        int first = end - 1;
        int room = (leaves.Length == 1 ? sizes.RangeFeaturesOfSingleLeaf : sizes.RangeFeatures) - order.Features[first].Length;
        while (first > 1 && order.Features[first - 1].Length <= room)
        {
            room -= order.Features[--first].Length;
        }

        return new(leaves, first, end);
    }
}
