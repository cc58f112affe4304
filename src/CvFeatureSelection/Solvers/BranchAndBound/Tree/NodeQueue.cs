using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>A turn of work: to search below a node, wherever the bound is below a level.</summary>
/// <param name="Node">The node.</param>
/// <param name="Budget">The most nodes to bound.</param>
/// <param name="Level">The level, or infinity to search as far as the pool's cutoff.</param>
internal readonly record struct Dive(OpenNode Node, long Budget, double Level = double.PositiveInfinity)
{
    public bool HasLevel => Level < double.PositiveInfinity;
}

/// <summary>The limits of a <see cref="NodeQueue"/>.</summary>
/// <param name="MostBytes">The memory from which it grows no further.</param>
/// <param name="BytesOf">A node's memory.</param>
/// <param name="DiveBudget">How many nodes a dive may bound while the queue is short.</param>
/// <param name="IsBestFirst">Whether a node costs no more outside a dive, so that splits come first while there is memory.</param>
internal sealed record QueuePolicy(long MostBytes, Func<OpenNode, long> BytesOf, long DiveBudget, bool IsBestFirst);

/// <summary>
/// The unexplored part of the tree, shared by the workers, who always get the node of least bound. Depth-first dives are
/// the cheapest way through a subtree, but only splitting the weakest node raises the lower bound. So each dive that
/// overruns its budget buys a round of splits. When the memory for nodes is used up, a node is instead searched to a
/// level a little above its bound and put back with that level as its bound, which takes no memory.
/// <para>
/// A node that is handed out stays here until its dive returns, so a worker that fails or is stopped loses no subtree.
/// </para>
/// </summary>
internal sealed class NodeQueue
{
    // In a full queue, the gap is closed in about this many steps.
    private const int Levels = 12;

    // A round of splits is a few, and a share of the queue. A dive's budget grows with the queue, which keeps their ratio.
    private const int LeastSplits = 4, NodesPerSplit = 4, BudgetPerNode = 4;

    // Waits are short, since a busy thread shares its work within one node, so an idle one spins this often before it sleeps.
    private const int SpinsBeforeSleep = 1000;

    private readonly Lock gate = new();
    private readonly PriorityQueue<OpenNode, double> waiting = new();
    private readonly List<OpenNode> running = [];
    private readonly SearchState state;
    private readonly QueuePolicy policy;
    private long bytes;
    private int splitsDue;
    private double levelStep;
    private bool hasFilledHalf;
    private volatile bool stopped, hasIdleThread;

    /// <param name="state">The search, whose open nodes the queue starts with.</param>
    /// <param name="policy">Its limits.</param>
    public NodeQueue(SearchState state, QueuePolicy policy)
    {
        this.state = state;
        this.policy = policy;
        foreach (var node in state.OpenNodes)
        {
            Add(node);
        }
    }

    public bool IsStopped => stopped;

    /// <summary>Whether a thread is waiting for a node.</summary>
    public bool HasIdleThread => hasIdleThread;

    /// <summary>Whether the memory for nodes has ever been used up.</summary>
    public bool HasFilled => levelStep > 0;

    private bool HasWork => waiting.TryPeek(out _, out double least) && least <= state.Cutoff;

    public void Stop() => stopped = true;

    public void Add(OpenNode node)
    {
        lock (gate)
        {
            waiting.Enqueue(node, node.Bound);
            bytes += policy.BytesOf(node);
            hasIdleThread = false;
        }
    }

    /// <summary>All that is left to search at this moment, without warm starts. Nodes may overlap.</summary>
    public OpenNode[] Snapshot()
    {
        lock (gate)
        {
            var nodes = waiting.UnorderedItems.Select(item => item.Element).Concat(running);
            return state.Prune([.. nodes.Select(node => node with { WarmStart = null })]);
        }
    }

    /// <summary>Waits for work. Returns false when the tree is exhausted or the search is stopped.</summary>
    public bool TryTake(out Dive dive)
    {
        for (var spin = new SpinWait(); ; spin.SpinOnce(SpinsBeforeSleep))
        {
            lock (gate)
            {
                SkipTakenBack();
                if (stopped || (!HasWork && running.Count == 0))
                {
                    dive = default;
                    return false;
                }

                hasIdleThread = !HasWork;
                if (!hasIdleThread)
                {
                    dive = Assign(waiting.Dequeue());
                    return true;
                }
            }
        }
    }

    /// <summary>Ends a dive. Unless it had a level, whatever it left unexplored has been added already.</summary>
    public void Return(Dive dive, bool completed)
    {
        double bound;
        lock (gate)
        {
            bool wasRunning = running.Remove(dive.Node);
            Debug.Assert(wasRunning, "A dive is returned once.");
            if (dive.HasLevel)
            {
                Add(completed ? dive.Node with { Bound = dive.Level } : dive.Node);
            }
            else if (!completed && dive.Budget > 1)
            {
                splitsDue += LeastSplits + waiting.Count / NodesPerSplit;
            }

            bound = waiting.TryPeek(out _, out double least) ? least : double.PositiveInfinity;
            foreach (var node in running)
            {
                bound = Math.Min(bound, node.Bound);
            }
        }

        state.RaiseBound(bound);
    }

    /// <summary>Drops the next nodes for as long as another machine has taken them over.</summary>
    private void SkipTakenBack()
    {
        while (state.IsTakenBack is { } isTakenBack && waiting.TryPeek(out var next, out _) && isTakenBack(next))
        {
            bytes -= policy.BytesOf(waiting.Dequeue());
        }
    }

    private Dive Assign(OpenNode node)
    {
        running.Add(node);
        bytes -= policy.BytesOf(node);
        if (bytes >= policy.MostBytes && waiting.Count >= LeastSplits)
        {
            if (!HasFilled)
            {
                // In a tree that was opened again, the search's own lower bound may be far above those of the nodes.
                levelStep = (state.Cutoff - running.Min(one => one.Bound)) / Levels;
            }

            double level = node.Bound + levelStep;
            bool isUseful = level > node.Bound && level < Math.Min(state.Pool.TieFloor, state.Cutoff);
            return new(node, long.MaxValue, isUseful ? level : double.PositiveInfinity);
        }

        // Dives in the second half of the memory put off the levels, which search some nodes twice. That matters only to a proof.
        // They go on when they have freed memory, so that the queue of a tree that is being finished off is seen to drain.
        hasFilledHalf |= 2 * bytes >= policy.MostBytes;
        if (policy.IsBestFirst && (!hasFilledHalf || state.Outlook == ProofOutlook.OutOfReach))
        {
            return new(node, Budget: 1);
        }

        if (splitsDue > 0)
        {
            splitsDue--;
            return new(node, Budget: 1);
        }

        return new(node, policy.DiveBudget + (long)BudgetPerNode * waiting.Count);
    }
}
