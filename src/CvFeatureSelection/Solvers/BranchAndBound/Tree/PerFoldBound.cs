using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Bounds a node and both children of each open feature, by the sum of every regression's own <see cref="Relaxation{T}"/>.
/// </summary>
internal sealed class PerFoldBound<T>
    where T : unmanaged, ILanes<T>
{
    // The barrier's weight μ, as a share of the node's gap for each regression and open feature.
    private const double Barrier = 0.25;

    // A probe keeps this share of its rise. The rest covers its cancellation against a bound that is far below 0.
    private const double ProbeShare = 1 - 1e-6;

    // Leaving a feature out weighs most in the choice of a branch: that child is searched second, under the better cutoff.
    // The training fit decides where the relaxation is too loose to tell features apart.
    private const double OutWeight = 1, InWeight = 0.5, FitWeight = 0.1;

    // The largest multiplier that is tried, where a row's loss is about 1.
    private const double LargestMultiplier = 1e3;

    private readonly Root<T> root;
    private readonly SlotConstraints constraints;
    private readonly WorkMeter meter;
    private readonly Relaxation<T>[] relaxations;
    private readonly Probe[] probes;
    private readonly double lossUnit, vectorsPerBatch;

    public PerFoldBound(Tree<T> tree, Arena arena, WorkMeter meter)
    {
        root = tree.Root;
        constraints = tree.Constraints;
        this.meter = meter;
        lossUnit = tree.State.Problem.LossUnit;
        vectorsPerBatch = (double)WorkCounter.Vectors(root.Regressions) / root.Batches.Length;
        probes = new Probe[root.Shape.Slots];
        double largest = LargestMultiplier * MultiplierScale(tree.State);
        relaxations = Array.ConvertAll(root.Batches, _ => new Relaxation<T>(arena, root.Shape, largest));
    }

    /// <summary>Raises the bounds of the node and of its slots.</summary>
    /// <returns>The slot to branch on, or null if the new bounds force a decision or prune the node.</returns>
    [MethodImpl(AggressiveOptimization)]
    public int? Tighten(Node<T> node, double cutoff)
    {
        double relaxed = Relax(node);
        node.RaiseBound(Objective(relaxed, node.Size));
        if (node.Bound > cutoff)
        {
            return null;
        }

        double gap = (cutoff - constraints.LeastPrice(node.Size)) / lossUnit - Math.Max(0, relaxed);
        var probes = Probe(node, Barrier * gap / (root.Regressions * node.Open));
        int bestSlot = node.Open;
        double bestScore = -1;
        bool forced = false;
        for (int j = 1; j <= probes.Length; j++)
        {
            var probe = probes[j - 1];
            ref var slot = ref node.Slots[j];
            int sizeIfIn = node.Size + constraints.InputOf(slot.RootSlot).Size;
            Raise(ref slot.IfIn, Objective(relaxed + ProbeShare * probe.In, sizeIfIn));
            Raise(ref slot.IfOut, Objective(relaxed + ProbeShare * probe.Out, node.Size));

            // All regressions must decide a feature alike, so the lesser child bounds the node more tightly than they do alone.
            node.RaiseBound(double.MinNative(slot.IfIn, slot.IfOut));
            forced |= slot.IfIn > cutoff || slot.IfOut > cutoff;
            double score = OutWeight * probe.Out + InWeight * probe.In + FitWeight * probe.Fit;
            if (score > bestScore)
            {
                bestSlot = j;
                bestScore = score;
            }
        }

        return forced ? null : bestSlot;
    }

    /// <summary>The multipliers of a piecewise linear loss grow as its shortfalls shrink, which they do in a close regression.</summary>
    private static double MultiplierScale(SearchState state)
    {
        const double LeastRowLoss = 1e-12;
        if (state.Problem.Loss is not PiecewiseLinearLoss || state.Pool.IsEmpty)
        {
            return 1;
        }

        var best = state.Pool.Best;
        return 1 / Math.Clamp(best.Loss / state.Problem.LossUnit / best.FoldWeights.Sum(), LeastRowLoss, 1);
    }

    /// <summary>A value that is NaN, because the arithmetic broke down, raises nothing.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Raise(ref double bound, double value) => bound = value > bound ? value : bound;

    [MethodImpl(AggressiveInlining)]
    private double Objective(double loss, int size) => root.Margin.Certify(loss) + constraints.LeastPrice(size);

    /// <summary>The sum of the relaxations' bounds, or NaN if the search is stopped on the way.</summary>
    [MethodImpl(AggressiveInlining)]
    private double Relax(Node<T> node)
    {
        int m = node.Open;
        long work = (long)(vectorsPerBatch * m * (m * m + 2L * root.Shape.Rows));
        double sum = 0;
        for (int b = 0; b < relaxations.Length; b++)
        {
            if (!meter.TrySpend(work))
            {
                return double.NaN;
            }

            sum += relaxations[b].Bound(node.Batches[b], m, root.MarginPerMultiplier[b]).Sum;
        }

        return sum;
    }

    /// <summary>The probes, summed over the batches. No rise is negative, so a sum that is cut short still holds.</summary>
    [MethodImpl(AggressiveInlining)]
    private Span<Probe> Probe(Node<T> node, double mu)
    {
        int m = node.Open;
        long work = (long)(vectorsPerBatch * m * m * m);
        var sums = probes.AsSpan(0, m);
        sums.Clear();
        for (int b = 0; b < relaxations.Length && meter.TrySpend(work); b++)
        {
            relaxations[b].Probe(node.Batches[b], mu, sums);
        }

        return sums;
    }
}
