using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>What the tied bound made of a node.</summary>
/// <param name="Node">The node with its new bound, forced decisions and warm start; null if it is pruned.</param>
/// <param name="Children">Its two children, the more promising last; empty if so much was forced that it should be bounded again.</param>
internal readonly record struct TiedVerdict(OpenNode? Node, OpenNode[] Children)
{
    public static TiedVerdict Pruned => new(null, []);
}

/// <summary>
/// Bounds a node by the <see cref="TiedRelaxation"/>: improves the multipliers that it inherits, decides the inputs that the
/// bound forces, and chooses one to branch on. Estimates guide all of that, but only proven bounds prune or force.
/// </summary>
internal sealed class TiedBound
{
    // The barrier's weight μ times its size, as a share of the gap: in a run of steps, and in a single one for each loss.
    // A single step goes by the least gap so far, but by no less than a share of the present one.
    private const double RunBarrier = 0.9, SquaredBarrier = 1, PiecewiseBarrier = 0.8, LeastShareOfGap = 0.1;

    // How soon conjugate gradients stop: in a run of steps, and in a single one.
    private const double RunTolerance = 0.3, SingleTolerance = 0.4;

    // A run ends after so many steps in a row that each close less than this share of the gap.
    private const double SlowShare = 0.03;
    private const int SlowStepsToSettle = 2, MostSteps = 60, StepsBetweenRoundings = 4;

    // When these shares of its inputs are forced, a run moves to the smaller node, and a settled node is bounded again.
    private const double ForcedShareToMove = 0.25, ForcedShareToRebound = 0.15;

    // An estimate is usually a little below what can be proven, so a proof is tried from this share of the gap on.
    private const double ShareToProve = 0.6;

    // In the choice of a branch, relative to the gain of leaving an input out.
    private const double FitWeight = 5, InWeight = 0.1;

    private readonly TiedModel model;
    private readonly SearchState state;
    private readonly Constraints constraints;
    private readonly RoundOffMargin margin;
    private readonly HeuristicSchedule heuristic;
    private readonly BoundObserver? observer;
    private readonly BranchCandidate[] candidates;
    private readonly List<int> open = [];
    private readonly List<Child> children = [];
    private readonly double[] childBounds;
    private Decision[] decisions = [];
    private double level;

    public TiedBound(TiedTree tree, Arena arena, Func<long, bool> report)
    {
        (model, state, margin, heuristic, observer) = tree;
        constraints = state.Problem.Constraints;
        Relaxation = new(model, arena, report);
        candidates = new BranchCandidate[constraints.Free.Length];
        childBounds = new double[2 * candidates.Length];
    }

    public TiedRelaxation Relaxation { get; }

    /// <summary>Told each bound that is proven on the way, while many steps are taken.</summary>
    public Action<double>? OnProgress { get; set; }

    private double Cutoff => Math.Min(state.Cutoff, level);

    /// <summary>The value at which the relaxation prunes, but for round-off.</summary>
    private double Target => Cutoff / state.Problem.LossUnit;

    /// <param name="node">A node with an open input.</param>
    /// <param name="start">Multipliers from above it, if there are any.</param>
    /// <param name="level">A bound above this prunes, as does one above the search's cutoff. One of them must be finite.</param>
    /// <returns>Null if round-off has left the node without a bound.</returns>
    public TiedVerdict? Tighten(OpenNode node, TiedStart? start, double level)
    {
        this.level = level;
        Debug.Assert(double.IsFinite(Cutoff), "The barrier's weight needs a finite gap.");
        decisions = node.Decisions;
        ListOpenInputs();
        if (!Relaxation.Load(decisions, ref start))
        {
            return null;
        }

        double reached = start?.Reached ?? double.NegativeInfinity;
        bool isSettled = start is { IsSettled: true };
        bool isEstimated = isSettled ? StepOnce(reached) : Converge(out isSettled);
        if (!isEstimated && Relaxation.Value > Target && Objective(Relaxation.Prove()) > Cutoff && observer is null)
        {
            return TiedVerdict.Pruned;
        }

        if (!isEstimated && !Estimate(goal: null))
        {
            return null;
        }

        double bound = ProveChildren();
        if (bound > Cutoff)
        {
            return TiedVerdict.Pruned;
        }

        heuristic.ImproveIfDue(Round);
        var saved = Relaxation.Save() with { IsSettled = isSettled, Reached = Math.Max(reached, Relaxation.Value) };
        return Decide(new(decisions, Math.Max(node.Bound, bound)) { WarmStart = saved });
    }

    /// <summary>The margin of the equations is taken twice, since by blocks a term is rounded up to twice as often as by columns.</summary>
    private double Objective(double value)
    {
        double objective = margin.Certify(margin.Certify(value) / state.Problem.LossUnit);
        return double.IsNaN(objective) ? double.NegativeInfinity : objective;
    }

    private void ListOpenInputs()
    {
        open.Clear();
        for (int input = 0; input < decisions.Length; input++)
        {
            if (decisions[input] == Decision.Open)
            {
                open.Add(input);
            }
        }
    }

    /// <summary>
    /// The barrier keeps H away from singular, where the children's bounds would be weak and later steps short. Its weight
    /// goes by the least gap so far: by the present one, a step that lost ground would make the next lose more.
    /// </summary>
    /// <returns>Whether the last estimates are of the present multipliers.</returns>
    private bool StepOnce(double reached)
    {
        double gap = Target - Relaxation.Value;
        if (!(gap > 0))
        {
            return false;
        }

        double share = state.Problem.Loss is PiecewiseLinearLoss ? PiecewiseBarrier : SquaredBarrier;
        double barrier = share * Math.Clamp(Target - reached, LeastShareOfGap * gap, gap) / Relaxation.BarrierSize;
        if (Estimate(new(barrier, SingleTolerance)) && ExpectsToPrune())
        {
            return true;
        }

        Relaxation.Step(barrier, isCautious: false);
        return false;
    }

    /// <summary>Steps until they stop paying, or until so many inputs seem forced that the smaller node is the better place.</summary>
    /// <returns>Whether the last estimates are of the present multipliers.</returns>
    private bool Converge(out bool isSettled)
    {
        isSettled = true;
        int slowSteps = 0;
        double reached = double.NegativeInfinity;
        for (int step = 1; step <= MostSteps && slowSteps < SlowStepsToSettle && Relaxation.Value < Target; step++)
        {
            reached = Math.Max(reached, Relaxation.Value);
            double before = Relaxation.Value, barrier = RunBarrier * (Target - reached) / Relaxation.BarrierSize;
            if (!Estimate(new(barrier, RunTolerance)))
            {
                break;
            }

            if (step % StepsBetweenRoundings == 0)
            {
                heuristic.ImproveIfDue(Round);
            }

            if (ExpectsToPrune() || (step > 1 && ExpectedForced() >= ForcedShareToMove * open.Count))
            {
                isSettled = false;
                return true;
            }

            if (!Relaxation.Step(barrier, isCautious: true))
            {
                break;
            }

            OnProgress?.Invoke(Objective(Relaxation.Prove()));
            slowSteps = Relaxation.Value - before < SlowShare * (Target - before) ? slowSteps + 1 : 0;
        }

        return false;
    }

    /// <returns>Whether the relaxation has a factor to estimate from.</returns>
    private bool Estimate(StepGoal? goal)
    {
        if (!double.IsFinite(Relaxation.Value))
        {
            return false;
        }

        Relaxation.Estimate(goal);
        Array.Clear(candidates);
        for (int j = 0; j < Relaxation.Blocks.Length; j++)
        {
            ref var candidate = ref candidates[model.Blocks[Relaxation.Blocks[j]].Input];
            candidate.InGain += Relaxation.Estimates.InGains[j];
            candidate.OutGain += Relaxation.Estimates.OutGains[j];
            candidate.Fit += Relaxation.Estimates.Fits[j];
        }

        return true;
    }

    private bool ExpectsToPrune()
    {
        double gap = Target - Relaxation.Value;
        return open.Exists(input => candidates[input].InGain > gap && candidates[input].OutGain > gap);
    }

    private int ExpectedForced()
    {
        double gap = Target - Relaxation.Value;
        return open.Count(input => candidates[input].InGain > gap || candidates[input].OutGain > gap);
    }

    /// <summary>Proves the children that may be pruned, and those of the likely branch.</summary>
    /// <returns>The node's bound.</returns>
    private double ProveChildren()
    {
        double value = Relaxation.Prove(), gap = Target - value, bound = Objective(value);
        int likelyBranch = BestBranch(input => candidates[input].InGain <= gap && candidates[input].OutGain <= gap) ?? open[0];
        children.Clear();
        foreach (int input in open)
        {
            ref var candidate = ref candidates[input];
            candidate.InBound = bound;
            candidate.OutBound = bound;
            bool provesBoth = input == likelyBranch || observer is not null;
            if (provesBoth || candidate.InGain > ShareToProve * gap)
            {
                children.Add(new(input, IsTaken: true));
            }

            if (provesBoth || candidate.OutGain > ShareToProve * gap)
            {
                children.Add(new(input, IsTaken: false));
            }
        }

        Relaxation.Prove(CollectionsMarshal.AsSpan(children), childBounds);
        for (int c = 0; c < children.Count; c++)
        {
            ref var candidate = ref candidates[children[c].Input];
            ref double childBound = ref children[c].IsTaken ? ref candidate.InBound : ref candidate.OutBound;
            childBound = Math.Max(childBound, Objective(childBounds[c]));
            bound = Math.Max(bound, Math.Min(candidate.InBound, candidate.OutBound));
        }

        if (observer is not null)
        {
            Show(observer, bound);
        }

        return bound;
    }

    private TiedVerdict Decide(OpenNode node)
    {
        double cutoff = Cutoff;
        Decision[] forced = [.. decisions];
        int forcedCount = 0;
        foreach (int input in open)
        {
            var candidate = candidates[input];
            Debug.Assert(Math.Min(candidate.InBound, candidate.OutBound) <= node.Bound, "The lesser child has raised the node's bound.");
            if (candidate.InBound > cutoff || candidate.OutBound > cutoff)
            {
                forced[input] = candidate.InBound > cutoff ? Decision.Out : Decision.In;
                forcedCount++;
            }
        }

        var tightened = node with { Decisions = forced };
        bool boundsAgain = forcedCount > (((TiedStart)node.WarmStart!).IsSettled ? ForcedShareToRebound * open.Count : 0);
        if (boundsAgain || BestBranch(input => forced[input] == Decision.Open) is not { } branch)
        {
            Debug.Assert(forcedCount > 0, "A node is bounded again only if it has shrunk.");
            return new(tightened, []);
        }

        var taken = tightened.Decide(branch, Decision.In, candidates[branch].InBound);
        var left = tightened.Decide(branch, Decision.Out, candidates[branch].OutBound);
        return new(tightened, candidates[branch].InGain < candidates[branch].OutGain ? [left, taken] : [taken, left]);
    }

    /// <summary>
    /// Mostly the input that carries the greatest share of the training fit: its weights move the others' most, so deciding it
    /// gains more further down than the children's bounds show. Those count too, the child without it above all.
    /// </summary>
    private int? BestBranch(Predicate<int> isAllowed)
    {
        double totalFit = double.Epsilon, gap = Math.Max(Target - Relaxation.Value, 0);
        open.ForEach(input => totalFit += candidates[input].Fit);
        int? best = null;
        double bestScore = double.NegativeInfinity;
        foreach (int input in open)
        {
            var candidate = candidates[input];
            double score = FitWeight * gap * candidate.Fit / totalFit + candidate.OutGain + InWeight * candidate.InGain;
            if (isAllowed(input) && (best is null || score > bestScore))
            {
                best = input;
                bestScore = score;
            }
        }

        return best;
    }

    /// <summary>The completion that the estimates favour, as far as the constraints allow; null if it is too small.</summary>
    private int[]? Round()
    {
        List<Input> taken = [.. constraints.Required, .. constraints.Free.Where((_, input) => decisions[input] == Decision.In)];
        int size = taken.Sum(input => input.Size);
        double cost = taken.Sum(input => input.Cost);
        foreach (int index in open.OrderBy(input => candidates[input].InGain - candidates[input].OutGain))
        {
            var input = constraints.Free[index];
            bool isWanted = candidates[index].InGain < candidates[index].OutGain || size < constraints.Min;
            if (isWanted && size + input.Size <= constraints.Max && cost + input.Cost <= constraints.Budget)
            {
                taken.Add(input);
                size += input.Size;
                cost += input.Cost;
            }
        }

        int[] subset = Input.SubsetOf(taken);
        return constraints.Allows(subset) ? subset : null;
    }

    private void Show(BoundObserver observer, double bound)
    {
        int[] chosen = Input.SubsetOf([.. constraints.Required, .. constraints.Free.Where((_, input) => decisions[input] == Decision.In)]);
        int[] undecided = Input.SubsetOf(open.Select(input => constraints.Free[input]));
        observer(chosen, undecided, bound);
        foreach (int input in open)
        {
            int[] columns = constraints.Free[input].Columns, rest = [.. undecided.Except(columns)];
            observer([.. chosen, .. columns], rest, candidates[input].InBound);
            observer(chosen, rest, candidates[input].OutBound);
        }
    }

    /// <summary>An open input's fit, estimates of its children's gains, and proven bounds on their objectives.</summary>
    private struct BranchCandidate
    {
        public double Fit, InGain, OutGain, InBound, OutBound;
    }
}
