using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>When the search uses the tied bound. Tests force it, since it never pays at sizes that an oracle can enumerate.</summary>
internal enum TiedUse
{
    /// <summary>Once the per-fold search has had a start and not finished.</summary>
    ByWork,

    /// <summary>From the root, but small nodes still go to whichever bound is cheaper.</summary>
    AtOnce,

    /// <summary>At every node.</summary>
    Always,

    Never,
}

/// <summary>
/// Decides when a search moves on to a dearer bound, and sets that bound up. Nothing tells beforehand how large a tree will
/// be, so each bound gets an amount of work in proportion to what the next one's root costs. If it has not finished by then,
/// the search starts again from the nodes that it was given: a tighter bound branches better, too.
/// </summary>
internal sealed class TiedPlan : IDisposable
{
    // A hub gets the work of this many of the next one's roots. So a next root that is tried in vain adds a quarter at most.
    private const double RootsBeforeNextHub = 4;

    // It gets none if its root's gap, times the open inputs, is above this. On public tables the hubs take equally long at 3.
    private const double HopelessGap = 3.5;

    // The next hub is kept if it leaves at most this share of the root's gap. With groups its nodes are dearer still.
    private const double GapRatio = 0.8, GapRatioWithGroups = 0.5;

    // Under a budget of work, a hub is tried only if this many of its roots would fit. With less, it would hardly prove anything.
    private const int RootsPerBudget = 2;

    // A limit within this many inputs of the best subset is likely to bind in the tree, and only the indicator can use it.
    private const int InputsNearALimit = 2;

    private readonly SearchState state;
    private readonly Problem problem;
    private readonly RoundOffMargin margin;
    private readonly HeuristicSchedule heuristic;
    private readonly BuiltInSolver options;
    private readonly Queue<TiedHub> hubs;
    private readonly OpenNode[] given;
    private Stage? stage;

    // The search's work at which the next hub is due.
    private double dueAt = double.PositiveInfinity;

    /// <param name="state">The search, with the nodes to start from.</param>
    /// <param name="margin">The round-off of the equations in doubles, or null if doubles are too coarse for them.</param>
    /// <param name="heuristic">Local search.</param>
    /// <param name="options">The switches.</param>
    public TiedPlan(SearchState state, RoundOffMargin? margin, HeuristicSchedule heuristic, BuiltInSolver options)
    {
        this.state = state;
        this.margin = margin!;
        this.heuristic = heuristic;
        this.options = options;
        problem = state.Problem;
        given = [.. state.OpenNodes];
        hubs = new(margin is null || options.Tied == TiedUse.Never ? [] : Hubs());
        if (hubs.TryPeek(out var hub))
        {
            bool waits = options.Tied == TiedUse.ByWork && !state.WarmStarts.Contains(hub) && !state.HasTriedPerFoldBound;
            double perFoldStart = waits ? TiedCost.PerFoldStart(problem, hub) : 0;
            dueAt = state.Work.Total + perFoldStart;
        }
    }

    /// <summary>Null while the per-fold bound is the only one.</summary>
    public TiedTree? Tree => stage?.Tree;

    /// <summary>The memory of a thread that searches <see cref="Tree"/>.</summary>
    public long BytesPerThread => TiedCost.BytesPerThread(problem, stage!.Hub, stage.RowsApart);

    /// <summary>Whether the per-fold search is only having its start, so that its pace says nothing about the proof.</summary>
    public bool AwaitsFirstHub => stage is null && double.IsFinite(dueAt) && IsAffordable(hubs.Peek());

    public bool HasNextHub => double.IsFinite(dueAt);

    /// <summary>Whether there is a next hub, and time to get somewhere with it.</summary>
    public bool HasNextHubInTime => HasNextHub && dueAt + RootsPerBudget * TiedCost.Root(problem, hubs.Peek()) <= state.WorkInTime;

    /// <summary>Whether the present hub is hopeless, and the next too dear.</summary>
    public bool IsOutOfReach => HasNextHub && IsHopeless() && !HasNextHubInTime;

    /// <summary>Whether it is time for <see cref="Advance"/>.</summary>
    public bool IsDue => state.Work.Total >= dueAt && IsAffordable(hubs.Peek());

    /// <summary>Whether a brief run has come as far as it usefully can.</summary>
    public bool EndsBriefRun => state.IsBrief && state.Work.Total >= dueAt && !IsAffordable(hubs.Peek());

    public void Dispose() => stage?.Arena.Dispose();

    /// <summary>Makes the next hub due at once, since the present bound cannot be searched with.</summary>
    public void MakeDue() => dueAt = double.IsFinite(dueAt) ? state.Work.Total : dueAt;

    /// <summary>Bounds the root with the next hub, and starts again with it if that is worth while.</summary>
    public void Advance(int rowsApart)
    {
        var hub = hubs.Dequeue();
        dueAt = double.PositiveInfinity;
        SearchCode.PrecompileTiedBound(problem.Settings);
        heuristic.Prepare();
        TryStage(hub, given, rowsApart, IsWorthWhile);
        if (hubs.TryPeek(out var next))
        {
            dueAt = state.Work.Total + (stage is null ? 0 : RootsBeforeNextHub * TiedCost.Root(problem, next));
            dueAt = IsHopeless() ? state.Work.Total : dueAt;
        }
    }

    /// <summary>Follows the per-fold search to more rows apart, if the tied bound has fewer.</summary>
    public void Refine(int rowsApart)
    {
        if (stage is not null && TiedCost.RowsApart(problem, rowsApart) > stage.RowsApart)
        {
            TryStage(stage.Hub, state.OpenNodes, rowsApart, _ => true);
        }
    }

    /// <summary>The smallest node that holds all of some nodes, without a bound.</summary>
    private static OpenNode CommonAncestor(OpenNode[] nodes)
    {
        Decision[] common = [.. nodes[0].Decisions];
        foreach (var node in nodes)
        {
            for (int i = 0; i < common.Length; i++)
            {
                common[i] = common[i] == node.Decisions[i] ? common[i] : Decision.Open;
            }
        }

        var ancestor = new OpenNode(common, Bound: 0);
        Debug.Assert(nodes.All(ancestor.Contains), "A bound on the ancestor holds for all of the nodes.");
        return ancestor;
    }

    /// <summary>The completions that a node shares with the tightened root, or null if there are none.</summary>
    private static OpenNode? Intersect(OpenNode node, OpenNode root)
    {
        Decision[] both = [.. node.Decisions];
        for (int i = 0; i < both.Length; i++)
        {
            if (both[i] == Decision.Open)
            {
                both[i] = root.Decisions[i];
            }
            else if (root.Decisions[i] != Decision.Open && root.Decisions[i] != both[i])
            {
                return null;
            }
        }

        bool isRoot = both.AsSpan().SequenceEqual(root.Decisions);
        return new(both, Math.Max(node.Bound, root.Bound)) { WarmStart = isRoot ? root.WarmStart : null };
    }

    /// <summary>The indicator alone is cheaper with groups, and settles sooner under a limit. The pooled weights are tighter.</summary>
    private TiedHub[] Hubs()
    {
        var free = problem.Constraints.Free;
        if (free.Length == 0 || options.Hub is not null)
        {
            return free.Length == 0 ? [] : [options.Hub!.Value];
        }

        bool needsIndicator = problem.Data.Target.ColumnCount > 1
            || problem.Constraints.Price > 0
            || free.Any(input => input.Columns.Length > TiedModel.LargestBlock)
            || IsNearALimit();
        var tightest = needsIndicator ? TiedHub.PooledAndIndicator : TiedHub.Pooled;
        return needsIndicator || TiedCost.HasGroups(problem) ? [TiedHub.Indicator, tightest] : [tightest];
    }

    /// <summary>Whether a couple of inputs more or fewer than the best subset has could break a limit.</summary>
    private bool IsNearALimit()
    {
        if (state.Pool.IsEmpty)
        {
            return true;
        }

        var limits = problem.Constraints;
        var best = state.Pool.Best;
        int step = InputsNearALimit * limits.Free.Max(input => input.Size);
        double cost = limits.RequiredCost + limits.Free.Where(input => input.IsIn(best.Subset)).Sum(input => input.Cost);
        return (limits.Max < limits.RequiredSize + limits.Free.Sum(input => input.Size) && best.Size + step > limits.Max)
            || (limits.Min > limits.RequiredSize && best.Size - step < limits.Min)
            || cost + InputsNearALimit * limits.Free.Max(input => input.Cost) > limits.Budget;
    }

    /// <summary>A run that spent all of its work budget on the root would leave the next run where it was itself.</summary>
    private bool IsAffordable(TiedHub hub) => options.Tied != TiedUse.ByWork
        || state.WarmStarts.Contains(hub)
        || !(state.WorkBudget - dueAt < RootsPerBudget * TiedCost.Root(problem, hub));

    /// <summary>Whether the present hub's root leaves so much open that its tree is not worth a start.</summary>
    private bool IsHopeless() => stage is not null && state.OpenNodes.Count > 0
        && (1 - stage.RootBound / state.Cutoff) * OpenChoices() > HopelessGap;

    /// <summary>The open inputs, or fewer if the limits allow only some of their subsets.</summary>
    private double OpenChoices() => Math.Min(state.OpenNodes.Max(node => node.OpenCount), problem.Constraints.Log2Count());

    /// <summary>The first hub must bound the loss at all, and a second must be enough tighter to pay for its dearer nodes.</summary>
    private bool IsWorthWhile(double rootBound)
    {
        if (stage is null)
        {
            return rootBound > 0 || options.Tied != TiedUse.ByWork;
        }

        return state.Cutoff - rootBound < (TiedCost.HasGroups(problem) ? GapRatioWithGroups : GapRatio) * (state.Cutoff - stage.RootBound);
    }

    private void TryStage(TiedHub hub, IEnumerable<OpenNode> from, int rowsApart, Predicate<double> isWorthWhile)
    {
        OpenNode[] nodes = [.. from.Where(node => node.Bound <= state.Cutoff)];
        rowsApart = TiedCost.RowsApart(problem, rowsApart);
        if (nodes.Length == 0 || TiedCost.BytesPerThread(problem, hub, rowsApart) > Limits.StackBytes / 2)
        {
            return;
        }

        var arena = new Arena();
        try
        {
            if (Build(hub, rowsApart, arena) is not { } tree)
            {
                return;
            }

            var root = BoundRoot(tree, hub, CommonAncestor(nodes));
            if (root is null)
            {
                state.OpenNodes = state.Prune([]);
            }
            else if (isWorthWhile(root.Bound))
            {
                state.OpenNodes = state.Prune([.. nodes.Select(node => Intersect(node, root)).OfType<OpenNode>()]);
                Debug.Assert(state.OpenNodes.All(root.Contains), "The root's multipliers cover every open node.");
                var previous = stage;
                stage = new(tree with { Start = (root.WarmStart as TiedStart)?.Distant() }, hub, rowsApart, root.Bound, arena);
                arena = previous?.Arena;
            }
        }
        catch (OperationCanceledException) when (state.IsOutOfWork)
        {
            // The open nodes are as they were.
        }
        finally
        {
            arena?.Dispose();
        }
    }

    private TiedTree? Build(TiedHub hub, int rowsApart, Arena arena)
    {
        var lanes = problem.Equations<Scalar>(state.Deadline);
        var rows = LossKernel.For(problem.Loss).IsQuadratic ? null : HeldOutRows.MergedAroundBest(state, lanes, rowsApart);
        var model = new TiedModelBuilder(problem, lanes, rows).Build(hub, arena, new(Report));
        return model is null ? null : new(model, state, margin, heuristic, options.Observer) { IsForced = options.Tied == TiedUse.Always };
    }

    /// <summary>Bounds a node, with all threads on its fronts, for as long as that forces decisions.</summary>
    /// <returns>The tightened node, or null if it is pruned.</returns>
    private OpenNode? BoundRoot(TiedTree tree, TiedHub hub, OpenNode root)
    {
        using var arena = new Arena();
        using var team = new ThreadTeam(TiedCost.RootThreads(problem, hub), state.Deadline);
        var bound = new TiedBound(tree, arena, Report) { OnProgress = state.RaiseBound };
        bound.Relaxation.Team = team.Threads > 1 ? team : null;
        var start = state.WarmStarts.Find(hub, tree.Model, root.Decisions);
        for (bool isFirst = true; root.OpenCount > 0 && double.IsFinite(state.Cutoff); isFirst = false)
        {
            if (bound.Tighten(root, start, double.PositiveInfinity) is not { } verdict)
            {
                break;
            }

            if (isFirst && (verdict.Node is null || verdict.Node.Bound > 0))
            {
                state.WarmStarts.Keep(hub, tree.Model, bound.Relaxation.Save());
            }

            if (verdict.Node is null)
            {
                return null;
            }

            root = verdict.Node;
            start = (TiedStart)root.WarmStart!;
            state.RaiseBound(root.Bound);
            if (verdict.Children.Length > 0)
            {
                break;
            }
        }

        return root;
    }

    private bool Report(long work)
    {
        state.Work.Add(work);
        return !state.Deadline.IsDue && !state.IsOutOfWork;
    }

    /// <summary>A tied bound that is in use, and the memory of its model.</summary>
    private sealed record Stage(TiedTree Tree, TiedHub Hub, int RowsApart, double RootBound, Arena Arena);
}
