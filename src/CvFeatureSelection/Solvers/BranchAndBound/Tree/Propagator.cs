using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>Makes every decision that a bound or a constraint forces on a node, and hands its last completion to the evaluator.</summary>
internal sealed class Propagator<T>(Tree<T> tree, NodeStack<T> stack, WorkMeter meter)
    where T : unmanaged, ILanes<T>
{
    private readonly SlotConstraints constraints = tree.Constraints;
    private readonly SearchState state = tree.State;
    private readonly RoundOffMargin margin = tree.Root.Margin;
    private readonly int[] completion = new int[tree.Root.Shape.Slots];

    /// <returns>Whether anything is left to branch on.</returns>
    [MethodImpl(AggressiveOptimization)]
    public bool Propagate(Node<T> node, double cutoff)
    {
        while (node.Bound <= cutoff && MayBeFeasible(node))
        {
            if (node.Open == 0)
            {
                VisitLeaf(node);
                return false;
            }

            // With room for one more feature, each choice is a single subset that can be judged without taking it.
            if (constraints.Room(node.Size) == 1 && Objective(node.LossWithLast(), node.Size + 1) > cutoff)
            {
                stack.DropLast(node);
            }
            else if (!TryFix(node, cutoff) && !TryRuleOut(node))
            {
                return node.Bound < state.Pool.TieFloor || !IsDominated(node);
            }
        }

        return false;
    }

    [MethodImpl(AggressiveInlining)]
    private bool MayBeFeasible(Node<T> node) =>
        node.Size + node.OpenSize >= constraints.Min && node.Size <= constraints.Max && node.Cost <= constraints.Budget;

    [MethodImpl(AggressiveInlining)]
    private double Objective(double loss, int size) => margin.Certify(loss) + constraints.LeastPrice(size);

    /// <summary>
    /// Decides an input one of whose children is beyond the cutoff. Drops go first, since they make eliminations smaller.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private bool TryFix(Node<T> node, double cutoff)
    {
        int? needed = null;
        for (int slot = node.Open; slot > 0; slot--)
        {
            if (node.Slots[slot].IfIn > cutoff)
            {
                node.MoveLast(slot);
                stack.DropLast(node);
                return true;
            }

            needed = node.Slots[slot].IfOut > cutoff ? slot : needed;
        }

        if (needed is null)
        {
            return false;
        }

        node.MoveLast(needed.Value);
        stack.TakeLast(node, node);
        return true;
    }

    /// <summary>Forbids taking the open inputs that no longer fit. Returns whether there were any.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool TryRuleOut(Node<T> node)
    {
        bool any = false;
        if (constraints.HasCeiling)
        {
            foreach (ref var slot in node.OpenSlots)
            {
                if (!constraints.Fits(constraints.InputOf(slot.RootSlot), node.Size, node.Cost))
                {
                    slot.IfIn = double.PositiveInfinity;
                    any = true;
                }
            }
        }

        return any;
    }

    /// <summary>Hands a complete subset to the evaluator, unless it is certain to be of no use.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void VisitLeaf(Node<T> node)
    {
        node.RaiseBound(Objective(node.Loss(), node.Size));
        if (node.Bound <= state.Pool.Cutoff && !state.Pool.Contains(FirstCompletion(node)) && !IsDominated(node))
        {
            int[] subset = [.. FirstCompletion(node)];
            Debug.Assert(state.Problem.Constraints.Allows(subset), "Constraints prune the tree, so every leaf is allowed.");
            state.Offer(subset);
            meter.Look();
        }
    }

    /// <summary>Whether the node can at best tie with subsets that would all win that tie.</summary>
    private bool IsDominated(Node<T> node) => state.Pool.Dominates(FirstCompletion(node), Math.Max(node.Size, constraints.Min), node.Bound);

    /// <summary>No completion wins a tie with this: the chosen features, filled up to the least size with the first open ones.</summary>
    private ReadOnlySpan<int> FirstCompletion(Node<T> node)
    {
        stack.ChosenBy(node).CopyTo(completion);
        var open = completion.AsSpan(node.Chosen, node.Open);
        for (int j = 0; j < open.Length; j++)
        {
            open[j] = node.OpenSlots[j].RootSlot;
        }

        open.Sort();
        int count = node.Chosen;
        for (int size = node.Size; size < constraints.Min; count++)
        {
            size += constraints.SizeShare(completion[count]);
        }

        var subset = completion.AsSpan(0, count);
        foreach (ref int member in subset)
        {
            member = constraints.Feature(member);
        }

        subset.Sort();
        return subset;
    }
}
