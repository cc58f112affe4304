using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>What the threads of a search by the tied bound share, beyond the <see cref="Tree{T}"/>.</summary>
/// <param name="Model">The relaxation's equations.</param>
/// <param name="State">The results.</param>
/// <param name="Margin">The round-off in the equations.</param>
/// <param name="Heuristic">Takes the subsets that rounding the relaxation suggests.</param>
/// <param name="Observer">For tests, which check every bound against enumeration.</param>
internal sealed record TiedTree(
    TiedModel Model, SearchState State, RoundOffMargin Margin, HeuristicSchedule Heuristic, BoundObserver? Observer)
{
    /// <summary>Multipliers from above all open nodes, for those that have none of their own.</summary>
    public TiedStart? Start { get; init; }

    /// <summary>Whether the per-fold search gets only the nodes that the tied bound cannot take.</summary>
    public bool IsForced { get; init; }
}

/// <summary>
/// One thread's part in a branch and bound by the tied bound. Its nodes are plain <see cref="OpenNode"/>s throughout, since a
/// bound costs far more than rebuilding one. It hands a node to the per-fold search if that is expected to finish it sooner,
/// and so leaves all complete subsets, and all reasoning about ties, to that search.
/// </summary>
internal sealed class TiedSearch<T>
    where T : unmanaged, ILanes<T>
{
    // What a node costs apart from its arithmetic, for each input.
    private const int OverheadPerInput = 100;

    // The per-fold search always may spend this much, in case nothing is known yet of what the tied bound costs.
    private const long LeastPerFoldBudget = 20_000;

    private readonly TiedTree tied;
    private readonly NodeQueue queue;
    private readonly SearchState state;
    private readonly SlotConstraints constraints;
    private readonly DepthFirstSearch<T> perFold;
    private readonly WorkMeter meter;
    private readonly TiedBound bound;
    private readonly BoundChoice choice;
    private readonly List<OpenNode> stack = [];
    private readonly double workPerSubset;

    public TiedSearch(Tree<T> tree, TiedTree tied, Arena arena)
    {
        this.tied = tied;
        queue = tree.Queue;
        state = tree.State;
        constraints = tree.Constraints;
        perFold = new(tree, arena);
        meter = perFold.Meter;
        bound = new(tied, arena, meter.TrySpend);
        choice = new(constraints.Free.Length);
        workPerSubset = (10 + tree.Root.Shape.Rows) * TiedCost.ListingFactor(state.Problem);
    }

    /// <summary>Works until the tree is exhausted or the search is stopped. If it throws, the queue still holds its node.</summary>
    public void Run()
    {
        while (queue.TryTake(out var dive))
        {
            queue.Return(dive, Dive(dive));
        }

        bound.Relaxation.Flush();
        meter.Report();
    }

    /// <summary>The stack is all that is left of the dive. A node leaves it only once its children are known.</summary>
    /// <returns>Whether nothing is left.</returns>
    private bool Dive(Dive dive)
    {
        stack.Clear();
        stack.Add(dive.Node);
        for (long nodes = 0; stack.Count > 0; nodes++)
        {
            if (nodes >= dive.Budget || !TryExpand(stack[^1], dive.Level, out var children))
            {
                // A dive with a level has pruned what lies above that level, so its stack is not all that is left of its node.
                if (!dive.HasLevel)
                {
                    stack.ForEach(queue.Add);
                }

                return false;
            }

            stack.RemoveAt(stack.Count - 1);
            stack.AddRange(children);
            if (queue.HasIdleThread && !dive.HasLevel && stack.Count > 1)
            {
                queue.Add(stack[0]);
                stack.RemoveAt(0);
            }
        }

        return true;
    }

    /// <returns>False if the search was stopped on the way.</returns>
    private bool TryExpand(OpenNode node, double level, out OpenNode[] children)
    {
        children = [];
        try
        {
            children = meter.TrySpend(OverheadPerInput * node.Decisions.Length) ? Expand(node, level) : [node];
        }
        catch (OperationCanceledException) when (queue.IsStopped || state.Deadline.IsDue)
        {
            queue.Stop();
            return false;
        }

        return !queue.IsStopped;
    }

    /// <summary>The nodes that replace a node, the one to search first last.</summary>
    private OpenNode[] Expand(OpenNode given, double level)
    {
        double cutoff = Math.Min(state.Cutoff, level);
        if (given.Bound > cutoff || Propagate(given, out int room) is not { } node)
        {
            return [];
        }

        if (node.OpenCount == 0)
        {
            return perFold.TryFinish(node, level, long.MaxValue) ? [] : [node];
        }

        int size = SizeOf(node);
        if (PerFoldBudget(node, size, room) is { } budget)
        {
            long before = meter.Total;
            bool finished = perFold.TryFinish(node, level, Math.Max(budget, LeastPerFoldBudget));
            choice.NotePerFold(size, meter.Total - before, finished);
            if (finished)
            {
                return [];
            }
        }

        // Until the pool is full, no bound can prune.
        long workBefore = bound.Relaxation.Work;
        var verdict = double.IsFinite(cutoff) ? bound.Tighten(node, node.WarmStart as TiedStart ?? tied.Start, level) : null;
        OpenNode[] children = verdict switch
        {
            null => SplitBlindly(node),
            { Node: { } tightened, Children: [] } => [tightened],
            { Children: var both } => both,
        };

        AssertReplace(node, children);
        double work = bound.Relaxation.Work - workBefore;

        // Under a size limit a child can be of the node's own size. Counting it would make that size's estimate feed on itself.
        var smaller = children.Where(child => child.Bound <= cutoff).Select(SizeOf).Where(ofChild => ofChild < size);
        choice.NoteTied(size, work + smaller.Sum(choice.Expected));
        return children;
    }

    [Conditional("CHECKED")]
    private static void AssertReplace(OpenNode node, OpenNode[] children)
    {
        Debug.Assert(children.All(child => node.Contains(child) && child.OpenCount < node.OpenCount), "Children lie below their node.");
        Debug.Assert(children.All(child => child.Bound >= node.Bound), "A bound is a number, and never falls on the way down.");
        if (children is [var first, var second])
        {
            var differences = first.Decisions.Zip(second.Decisions).Where(pair => pair.First != pair.Second).ToArray();
            Debug.Assert(differences is [(Decision.In, Decision.Out) or (Decision.Out, Decision.In)], "A branch loses no completion.");
        }
    }

    /// <summary>For a node that has no bound.</summary>
    private static OpenNode[] SplitBlindly(OpenNode node)
    {
        int input = Array.IndexOf(node.Decisions, Decision.Open);
        return [node.Decide(input, Decision.In, node.Bound), node.Decide(input, Decision.Out, node.Bound)];
    }

    private long? PerFoldBudget(OpenNode node, int size, int room)
    {
        // Only the per-fold search can tell that all of a node's completions would lose a tie.
        if (node.Bound >= state.Pool.TieFloor)
        {
            return choice.Budget(size);
        }

        if (tied.IsForced)
        {
            return null;
        }

        // With room for few more inputs, it just lists the completions.
        double listing = workPerSubset * Completions(node.OpenCount, room);
        return listing < choice.Expected(size) ? choice.Budget(size) : choice.PerFoldBudget(size);
    }

    /// <summary>
    /// A node's size for the <see cref="BoundChoice"/>: its open inputs, or fewer if there is room for only some of them.
    /// </summary>
    private int SizeOf(OpenNode node)
    {
        int room = constraints.Max - constraints.Required.Size;
        for (int i = 0; i < node.Decisions.Length; i++)
        {
            room -= node.Decisions[i] == Decision.In ? constraints.Free[i].Size : 0;
        }

        int open = node.OpenCount;
        return room >= open ? open : (int)Math.Min(open, Math.Log2(Completions(open, room)));
    }

    /// <summary>At least the number of ways to take some of the open inputs.</summary>
    private static double Completions(int open, int room)
    {
        double count = 1;
        for (int taken = 1; taken <= Math.Min(room, open); taken++)
        {
            count *= 1 + (double)open / taken;
        }

        return count;
    }

    /// <summary>Leaves out the inputs that no longer fit. Returns null if the node has no allowed completion.</summary>
    private OpenNode? Propagate(OpenNode node, out int room)
    {
        int size = constraints.Required.Size, openSize = 0;
        double cost = constraints.Required.Cost;
        for (int i = 0; i < node.Decisions.Length; i++)
        {
            if (node.Decisions[i] == Decision.In)
            {
                size += constraints.Free[i].Size;
                cost += constraints.Free[i].Cost;
            }
        }

        Decision[]? narrowed = null;
        for (int i = 0; i < node.Decisions.Length; i++)
        {
            if (node.Decisions[i] != Decision.Open)
            {
                continue;
            }

            if (constraints.Fits(constraints.Free[i], size, cost))
            {
                openSize += constraints.Free[i].Size;
            }
            else
            {
                narrowed ??= [.. node.Decisions];
                narrowed[i] = Decision.Out;
            }
        }

        room = constraints.Max - size;
        if (room < 0 || cost > constraints.Budget || size + openSize < constraints.Min)
        {
            return null;
        }

        return narrowed is null ? node : node with { Decisions = narrowed };
    }
}
