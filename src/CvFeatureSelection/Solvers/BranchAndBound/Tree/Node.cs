using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// A node of the search tree with its equations: some features are in, some are out, and <see cref="Open"/> are undecided.
/// </summary>
internal sealed class Node<T>(Arena arena, BatchShape shape, int batches)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The target, and then the open features.</summary>
    public readonly Slot[] Slots = new Slot[shape.Slots];

    public readonly FoldBatch<T>[] Batches = NewBatches(arena, shape, batches);

    /// <summary>The number of features that are open, which is also the last slot.</summary>
    public int Open;

    /// <summary>The number of features that are in.</summary>
    public int Chosen;

    /// <summary>The size of the inputs that are in, and of those that are open.</summary>
    public int Size, OpenSize;

    /// <summary>The cost of the inputs that are in.</summary>
    public double Cost;

    /// <summary>No completion has a lesser objective.</summary>
    public double Bound;

    public Span<Slot> OpenSlots { [MethodImpl(AggressiveInlining)] get => Slots.AsSpan(1, Open); }

    /// <summary>The root's slot of the last open feature.</summary>
    public int Last { [MethodImpl(AggressiveInlining)] get => Slots[Open].RootSlot; }

    /// <summary>The loss of the chosen features alone.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Loss()
    {
        T sum = default;
        foreach (ref readonly var batch in Batches.AsSpan())
        {
            sum += batch.LossOfChosen();
        }

        return sum.Sum;
    }

    /// <summary>The loss of the chosen features and the last slot.</summary>
    [MethodImpl(AggressiveInlining)]
    public double LossWithLast()
    {
        T sum = default;
        foreach (ref readonly var batch in Batches.AsSpan())
        {
            sum += batch.LossWith(Open);
        }

        return sum.Sum;
    }

    [MethodImpl(AggressiveInlining)]
    public void CopyMultipliers(Node<T> child)
    {
        for (int b = 0; b < Batches.Length; b++)
        {
            Batches[b].CopyMultipliers(child.Open, child.Batches[b]);
        }
    }

    /// <summary>Taking a feature in or out is cheapest from the last slot.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void MoveLast(int slot)
    {
        Debug.Assert(slot >= 1 && slot <= Open, "Only an open feature can be decided.");
        if (slot != Open)
        {
            (Slots[slot], Slots[Open]) = (Slots[Open], Slots[slot]);
            foreach (ref readonly var batch in Batches.AsSpan())
            {
                batch.SwapWithLast(slot, Open);
            }
        }
    }

    /// <summary>Writes the equations, slots and bound of the child that takes the last slot. It may be this node.</summary>
    /// <param name="child">The child.</param>
    /// <param name="room">How many more features the child can take.</param>
    [MethodImpl(AggressiveOptimization)]
    public void TakeLast(Node<T> child, int room)
    {
        int kept = room == 0 ? 0 : Open - 1;
        for (int b = 0; b < Batches.Length; b++)
        {
            Batches[b].Eliminate(Open, kept, thin: room == 1, child.Batches[b]);
        }

        if (child != this)
        {
            Slots.AsSpan(0, kept + 1).CopyTo(child.Slots);
        }

        child.Bound = Math.Max(Bound, Slots[Open].IfIn);
        child.Open = kept;
        child.Chosen = Chosen + 1;
    }

    [MethodImpl(AggressiveInlining)]
    public void DropLast()
    {
        Bound = Math.Max(Bound, Slots[Open].IfOut);
        Open--;
    }

    /// <summary>A value that is NaN, because the arithmetic broke down, raises nothing.</summary>
    [MethodImpl(AggressiveInlining)]
    public void RaiseBound(double value) => Bound = value > Bound ? value : Bound;

    private static FoldBatch<T>[] NewBatches(Arena arena, BatchShape shape, int count)
    {
        var batches = new FoldBatch<T>[count];
        for (int b = 0; b < count; b++)
        {
            batches[b] = new(arena, shape);
        }

        return batches;
    }
}
