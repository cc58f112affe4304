using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>Sees a bound on the subsets that hold all of <paramref name="chosen"/> and any of <paramref name="open"/>.</summary>
internal delegate void BoundObserver(int[] chosen, int[] open, double bound);

/// <summary>What the threads of one branch and bound share.</summary>
/// <param name="Root">The equations.</param>
/// <param name="SlotConstraints">The constraints.</param>
/// <param name="Frontier">The work that is left.</param>
/// <param name="State">The results.</param>
/// <param name="GiveUp">Asked now and then whether to stop before the deadline.</param>
/// <param name="Observer">For tests, which check every bound against enumeration.</param>
internal sealed record Tree<T>(
    Root<T> Root, SlotConstraints SlotConstraints, NodeQueue<T> Frontier, SearchState State, Func<bool> GiveUp, BoundObserver? Observer)
    where T : unmanaged, ILanes<T>;

/// <summary>
/// One thread's depth-first branch and bound. Branching writes the child that takes a feature one level down the stack,
/// and turns the node itself into the child that leaves it. So every level is a whole node that can be put aside, and
/// nothing is allocated per node.
/// </summary>
internal sealed class DepthFirstSearch<T>(Tree<T> tree, Arena arena)
    where T : unmanaged, ILanes<T>
{
    // Multiply-adds between two looks at the clock.
    private const long PollInterval = 500_000;

    // The barrier's weight μ, as a share of the node's gap for each fold and open feature.
    private const double Barrier = 0.25;

    private readonly Root<T> root = tree.Root;
    private readonly SlotConstraints rules = tree.SlotConstraints;
    private readonly NodeQueue<T> frontier = tree.Frontier;
    private readonly SearchState state = tree.State;
    private readonly Relaxation<T>[] relaxations =
        [.. tree.Root.Batches.Select(_ => new Relaxation<T>(arena, tree.Root.Slots, tree.Root.Rows))];
    private readonly Node<T>?[] stack = new Node<T>[tree.Root.Slots];
    private readonly Probe[] probes = new Probe[tree.Root.Slots];

    // The columns taken on the way down: a node's are the first Size of them.
    private readonly int[] chosen = new int[tree.Root.Slots], subset = new int[tree.Root.Slots];
    private double level;
    private long effort, budget;

    private double Cutoff { [MethodImpl(AggressiveInlining)] get => double.MinNative(state.Pool.Cutoff, level); }

    public void Run()
    {
        while (frontier.TryTake(out var work))
        {
            work.Node.Restore(Level(0), root, rules, chosen);
            frontier.Return(work, Explore(work));
        }
    }

    /// <returns>Whether the work was completed.</returns>
    [MethodImpl(AggressiveOptimization)]
    private bool Explore(Assignment<T> work)
    {
        // The level is finite, so that an infinite bound always prunes.
        (level, budget) = (Math.Min(work.Level, double.MaxValue), work.Budget);
        bool mayShelve = double.IsInfinity(work.Level);
        for (int floor = 0, depth = 0; depth >= floor;)
        {
            if (!Spend(100) || budget <= 0)
            {
                while (mayShelve && floor <= depth)
                {
                    frontier.Shelve(stack[floor++]!, chosen);
                }

                return false;
            }

            if (frontier.IsHungry && mayShelve && floor < depth && stack[floor]!.Open > 8)
            {
                frontier.Shelve(stack[floor++]!, chosen);
            }

            var node = stack[depth]!;
            if (!Settle(node))
            {
                depth--;
            }
            else if ((IsWorthBounding(node) && Cutoff < double.MaxValue ? Bound(node) : node.Open) is > 0 and int slot)
            {
                var child = Level(++depth);
                node.MoveLast(slot);
                Take(node, child);
                if (IsWorthBounding(child))
                {
                    node.CopyMultipliers(child);
                }

                Drop(node);
            }
        }

        return true;
    }

    /// <summary>Makes every decision that a bound or a constraint forces. Returns whether anything is left to branch on.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Settle(Node<T> node)
    {
        double cutoff = Cutoff;
        while (node.Bound <= cutoff && node.Size + node.Open >= rules.Min && node.Size <= rules.Max && node.Cost <= rules.Budget)
        {
            if (node.Open == 0)
            {
                Visit(node);
                return false;
            }

            // With room for one more feature, each choice is a single subset that can be judged without taking it.
            if (rules.Room(node.Size) == 1 && root.Certify(node.LossWithLast()) > cutoff)
            {
                node.DropLast();
                continue;
            }

            // Drops go first, since they make the eliminations smaller.
            int dropped = 0, taken = 0;
            for (int j = node.Open; j > 0 && dropped == 0; j--)
            {
                taken = node.Slots[j].IfOut > cutoff ? j : taken;
                dropped = node.Slots[j].IfIn > cutoff ? j : 0;
            }

            if (dropped > 0)
            {
                node.MoveLast(dropped);
                Drop(node);
            }
            else if (taken > 0)
            {
                node.MoveLast(taken);
                Take(node, node);
            }
            else if (!rules.Bind || !rules.RuleOut(node.OpenSlots, node.Size, node.Cost))
            {
                return node.Bound < state.Pool.TieFloor || !state.Pool.Outranks(Subset(node), node.Bound);
            }
        }

        return false;
    }

    /// <summary>Bounds a node and both children of each open feature. Returns the slot to branch on, or 0 to settle first.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int Bound(Node<T> node)
    {
        int m = node.Open;
        double cutoff = Cutoff, total = 0;
        budget--;
        for (int b = 0; b < relaxations.Length; b++)
        {
            total += Spend(m * (m * m + 2L * root.Rows)) ? relaxations[b].Bound(node.Batches[b], m, root.RoundOff[b]).Sum : double.NaN;
        }

        Raise(ref node.Bound, root.Certify(total));
        var probes = this.probes.AsSpan(0, m);
        probes.Clear();
        for (int b = 0; b < relaxations.Length && node.Bound <= cutoff && Spend(m * m * m); b++)
        {
            relaxations[b].Probe(node.Batches[b], Barrier * (cutoff - Math.Max(0, total)) / (root.Folds * m), probes);
        }

        (int Slot, double Score) best = (m, -1);
        bool forced = node.Bound > cutoff;
        for (int j = 1; j <= m; j++)
        {
            // All folds must decide a feature alike, so the lesser child bounds the node more tightly than the folds alone.
            var probe = probes[j - 1];
            ref var slot = ref node.Slots[j];
            Raise(ref slot.IfIn, root.Certify(total + probe.In * (1 - 1e-6)));
            Raise(ref slot.IfOut, root.Certify(total + probe.Out * (1 - 1e-6)));
            Raise(ref node.Bound, double.MinNative(slot.IfIn, slot.IfOut));
            forced |= slot.IfIn > cutoff || slot.IfOut > cutoff;
            double score = probe.Out + 0.5 * probe.In + 0.1 * probe.Stake;
            best = score > best.Score ? (j, score) : best;
        }

        if (tree.Observer is not null)
        {
            Observe(node, tree.Observer);
        }

        return forced ? 0 : best.Slot;
    }

    /// <summary>Hands a complete subset to the evaluator, unless it is certain to be of no use.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Visit(Node<T> node)
    {
        var pool = state.Pool;
        Raise(ref node.Bound, root.Certify(node.Loss()));
        if (node.Bound <= pool.Cutoff && !pool.Contains(Subset(node)) && !pool.Outranks(Subset(node), node.Bound))
        {
            state.Offer(Subset(node).ToArray());
            effort = PollInterval;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Take(Node<T> node, Node<T> child)
    {
        int column = chosen[node.Size] = node.Slots[node.Open].Column;
        effort += (long)node.Open * (node.Open + root.Rows) * relaxations.Length;
        node.TakeLast(child, rules.Room(node.Size + 1), rules.Costs[column]);
        rules.Tie(child.OpenSlots, column, taken: true);
    }

    [MethodImpl(AggressiveInlining)]
    private void Drop(Node<T> node)
    {
        int column = node.Slots[node.Open].Column;
        node.DropLast();
        rules.Tie(node.OpenSlots, column, taken: false);
    }

    /// <summary>
    /// With few open features, or room for few more, enumeration is cheaper; less so when each subset costs a sum over
    /// rows.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private bool IsWorthBounding(Node<T> node) => node.Open >= 5 && rules.Max - node.Size >= (root.Rows > 0 ? 3 : 4);

    /// <summary>Counts work towards the next look at the clock. Returns whether to go on.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool Spend(long work)
    {
        if ((effort += work) >= PollInterval)
        {
            effort = 0;
            if (state.Deadline.IsDue || tree.GiveUp())
            {
                frontier.Stop();
            }
        }

        return !frontier.IsStopped;
    }

    /// <summary>A value that is NaN, because the arithmetic broke down, raises nothing.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Raise(ref double bound, double value) => bound = value > bound ? value : bound;

    [MethodImpl(AggressiveInlining)]
    private Node<T> Level(int depth) => stack[depth] ??= new(arena, root.Slots - depth, root.Rows, relaxations.Length);

    /// <summary>The completion that would win a tie with any other: the chosen features, filled up to the least size.</summary>
    private ReadOnlySpan<int> Subset(Node<T> node)
    {
        for (int j = 0; j < node.Size + node.Open; j++)
        {
            subset[j] = rules.Feature(j < node.Size ? chosen[j] : node.Slots[j - node.Size + 1].Column);
        }

        subset.AsSpan(node.Size, node.Open).Sort();
        var completion = subset.AsSpan(0, Math.Max(node.Size, rules.Min));
        completion.Sort();
        return completion;
    }

    private void Observe(Node<T> node, BoundObserver observer)
    {
        int[] taken = [.. chosen.Take(node.Size).Select(rules.Feature)];
        int[] open = [.. node.OpenSlots.ToArray().Select(slot => rules.Feature(slot.Column))];
        observer(taken, open, node.Bound);
        for (int j = 0; j < open.Length; j++)
        {
            int[] rest = [.. open[..j], .. open[(j + 1)..]];
            observer([.. taken, open[j]], rest, node.OpenSlots[j].IfIn);
            observer(taken, rest, node.OpenSlots[j].IfOut);
        }
    }
}
