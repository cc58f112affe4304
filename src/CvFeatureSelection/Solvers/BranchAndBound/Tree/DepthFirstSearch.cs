using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>One thread's part in a branch and bound: it takes open nodes from the queue, and dives below each.</summary>
internal sealed class DepthFirstSearch<T>
    where T : unmanaged, ILanes<T>
{
    // What a node costs apart from its arithmetic, in the unit of WorkCounter.
    private const int NodeOverhead = 100;

    // A node with fewer open features is finished sooner than another thread could rebuild it.
    private const int LeastOpenToShare = 9;

    private readonly Tree<T> tree;
    private readonly NodeQueue queue;
    private readonly SearchState state;
    private readonly WorkMeter meter;
    private readonly NodeStack<T> stack;
    private readonly Propagator<T> propagator;
    private readonly PerFoldBound<T> bound;

    // How many more nodes the present dive may bound.
    private long boundsLeft;

    public DepthFirstSearch(Tree<T> tree, Arena arena)
    {
        this.tree = tree;
        queue = tree.Queue;
        state = tree.State;
        meter = new(state, queue, tree.ShouldStop);
        stack = new(tree, arena, meter);
        propagator = new(tree, stack, meter);
        bound = new(tree, arena, meter);
    }

    /// <summary>What became of a node.</summary>
    private enum Outcome
    {
        /// <summary>No completion is wanted, or the only one has been offered.</summary>
        Pruned,

        /// <summary>Its bounds have risen and force something, so it is processed again.</summary>
        Tightened,

        /// <summary>It must be split.</summary>
        Branch,
    }

    public WorkMeter Meter => meter;

    /// <summary>Works until the tree is exhausted or the search is stopped. If it throws, the queue still holds its node.</summary>
    public void Run()
    {
        while (queue.TryTake(out var dive))
        {
            stack.Restore(dive.Node);
            bool completed = Dive(dive, long.MaxValue);
            queue.Return(dive, completed);
            if (!dive.HasLevel && dive.Node.WarmStart is WarmStart<T> used)
            {
                tree.SpareWarmStarts.Enqueue(used);
            }
        }

        meter.Report();
    }

    /// <summary>Searches below a node, wherever the bound is below a level. It puts nothing in the queue.</summary>
    /// <returns>Whether it finished within so much work. If not, the whole node is still to be searched.</returns>
    public bool TryFinish(OpenNode node, double level, long work)
    {
        long workLimit = work == long.MaxValue ? work : meter.Total + work;
        stack.Restore(node);
        return Dive(new(node, long.MaxValue, Math.Min(level, double.MaxValue)), workLimit);
    }

    /// <summary>The nodes from the floor to the depth of the stack are, between them, all that is left of the dive.</summary>
    /// <returns>Whether nothing is left.</returns>
    [MethodImpl(AggressiveOptimization)]
    private bool Dive(Dive dive, long workLimit)
    {
        // The level is kept finite, so that an infinite bound always prunes.
        double level = Math.Min(dive.Level, double.MaxValue);
        boundsLeft = dive.Budget;
        int floor = 0, depth = 0;
        while (depth >= floor)
        {
            if (!meter.TrySpend(NodeOverhead) || boundsLeft <= 0 || meter.Total > workLimit)
            {
                // A dive with a level has pruned what lies above that level, so its stack is not all that is left of its node.
                for (; floor <= depth && !dive.HasLevel; floor++)
                {
                    queue.Add(stack.Save(stack[floor]));
                }

                return false;
            }

            if (queue.HasIdleThread && !dive.HasLevel && floor < depth && stack[floor].Open >= LeastOpenToShare)
            {
                queue.Add(stack.Save(stack[floor]));
                floor++;
            }

            var node = stack[depth];
            switch (Process(node, double.MinNative(state.Cutoff, level), out int slot))
            {
                case Outcome.Pruned:
                    depth--;
                    break;
                case Outcome.Branch:
                    depth++;
                    stack.Branch(node, slot, stack.LevelForChild(node, depth));
                    break;
            }
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private Outcome Process(Node<T> node, double cutoff, out int branchSlot)
    {
        stack.AssertConsistent(node);
        bool isAlive = propagator.Propagate(node, cutoff);
        branchSlot = node.Open;
        if (!isAlive)
        {
            return Outcome.Pruned;
        }

        // Until the pool is full, no bound can prune.
        if (!stack.IsWorthBounding(node) || cutoff == double.MaxValue)
        {
            return Outcome.Branch;
        }

        boundsLeft--;
        int? chosen = bound.Tighten(node, cutoff);
        if (tree.Observer is not null)
        {
            Show(node, tree.Observer);
        }

        branchSlot = chosen.GetValueOrDefault();
        return chosen is null ? Outcome.Tightened : Outcome.Branch;
    }

    private void Show(Node<T> node, BoundObserver observer)
    {
        int[] taken = [.. stack.ChosenBy(node).ToArray().Select(tree.Constraints.Feature)];
        int[] open = [.. node.OpenSlots.ToArray().Select(slot => tree.Constraints.Feature(slot.RootSlot))];
        observer(taken, open, node.Bound);
        for (int j = 0; j < open.Length; j++)
        {
            int[] rest = [.. open[..j], .. open[(j + 1)..]];
            observer([.. taken, open[j]], rest, node.OpenSlots[j].IfIn);
            observer(taken, rest, node.OpenSlots[j].IfOut);
        }
    }
}
