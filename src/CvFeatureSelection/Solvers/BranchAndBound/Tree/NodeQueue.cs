namespace CvFeatureSelection;

/// <summary>A turn of work: to search below a node, for at most so many nodes, wherever the bound is below a level.</summary>
internal readonly record struct Assignment<T>(WarmStart<T> Node, long Budget, double Level)
    where T : unmanaged, ILanes<T>;

/// <summary>
/// The unexplored part of the tree, shared by the workers, who always get the node of least bound. Depth-first dives are
/// the cheapest way through a subtree, but only splitting the weakest node raises the lower bound. So each dive that
/// overruns its budget buys a round of splits. When the memory for nodes is used up, a node is instead searched to a
/// level a little above its bound and put back with that level as its bound, which takes no memory.
/// </summary>
internal sealed class NodeQueue<T>(Root<T> root, SlotConstraints rules, SearchState state, long bytes, long diveBudget)
    where T : unmanaged, ILanes<T>
{
    private const int Levels = 12;

    private readonly Lock gate = new();
    private readonly PriorityQueue<WarmStart<T>, double> queue = new([(new(root, rules), 0)]);
    private readonly List<WarmStart<T>> running = [];
    private readonly Stack<WarmStart<T>> spare = [];
    private readonly long capacity = Math.Max(4, bytes / WarmStart<T>.Bytes(root));
    private int splitsDue;
    private double levelStep;
    private volatile bool stopped, hungry;

    public bool IsStopped => stopped;

    /// <summary>Whether a worker is waiting for a node.</summary>
    public bool IsHungry => hungry;

    /// <summary>Whether the memory for nodes has ever been used up.</summary>
    public bool HasFilled => levelStep > 0;

    public bool IsFinished => queue.Count == 0 || queue.Peek().Bound > state.Pool.Cutoff;

    public void Stop() => stopped = true;

    public void Shelve(Node<T> node, int[] chosen)
    {
        lock (gate)
        {
            var pending = spare.TryPop(out var used) ? used : new(root, rules);
            pending.Save(node, chosen);
            Add(pending);
        }
    }

    /// <summary>Waits for work. Returns false when the tree is exhausted or the search is stopped.</summary>
    public bool TryTake(out Assignment<T> work)
    {
        // Waits are short, since a hungry frontier is fed within one node, so spinning beats sleeping.
        for (var spin = new SpinWait(); ; spin.SpinOnce(sleep1Threshold: 1000))
        {
            lock (gate)
            {
                if (stopped || (IsFinished && running.Count == 0))
                {
                    work = default;
                    return false;
                }

                if (!(hungry = IsFinished))
                {
                    work = Assign(queue.Dequeue());
                    return true;
                }
            }
        }
    }

    /// <summary>Ends a turn. Unless it had a level, whatever it left unexplored has been shelved already.</summary>
    public void Return(Assignment<T> work, bool complete)
    {
        double bound;
        lock (gate)
        {
            running.Remove(work.Node);
            if (double.IsFinite(work.Level))
            {
                work.Node.Bound = complete ? work.Level : work.Node.Bound;
                Add(work.Node);
            }
            else
            {
                spare.Push(work.Node);
                splitsDue += !complete && work.Budget > 1 ? 4 + queue.Count / 4 : 0;
            }

            bound = queue.Count > 0 ? queue.Peek().Bound : double.PositiveInfinity;
            foreach (var node in running)
            {
                bound = Math.Min(bound, node.Bound);
            }
        }

        state.RaiseBound(bound);
    }

    private void Add(WarmStart<T> node)
    {
        queue.Enqueue(node, node.Bound);
        hungry = false;
    }

    private Assignment<T> Assign(WarmStart<T> node)
    {
        running.Add(node);
        if (queue.Count >= capacity)
        {
            levelStep = levelStep > 0 ? levelStep : (state.Pool.Cutoff - state.LowerBound) / Levels;
            double level = node.Bound + levelStep;
            return new(node, long.MaxValue, level > node.Bound && level < state.Pool.TieFloor ? level : double.PositiveInfinity);
        }

        bool split = splitsDue > 0;
        splitsDue -= split ? 1 : 0;
        return new(node, split ? 1 : diveBudget + 4L * queue.Count, double.PositiveInfinity);
    }
}
