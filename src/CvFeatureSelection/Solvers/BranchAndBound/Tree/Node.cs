using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>An open feature, with lower bounds on the completions that take it and on those that leave it.</summary>
/// <param name="Column">The feature's slot in the root.</param>
internal record struct Slot(int Column)
{
    public double IfIn;
    public double IfOut;
}

/// <summary>A node of the search tree: some features are in, some are out, and <see cref="Open"/> are undecided.</summary>
internal sealed class Node<T>(Arena arena, int slots, int rows, int batches)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The open features are in slots 1 to <see cref="Open"/>.</summary>
    public readonly Slot[] Slots = new Slot[slots];

    public readonly FoldBatch<T>[] Batches = [.. Enumerable.Range(0, batches).Select(_ => new FoldBatch<T>(arena, slots, rows))];

    public int Open;

    /// <summary>The number of features that are in.</summary>
    public int Size;

    public double Cost;

    /// <summary>No completion has a lesser criterion.</summary>
    public double Bound;

    public Span<Slot> OpenSlots { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Slots.AsSpan(1, Open); }

    /// <summary>The loss of the chosen features alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Loss()
    {
        T sum = default;
        foreach (ref readonly var batch in Batches.AsSpan())
        {
            sum += batch.Loss();
        }

        return sum.Sum;
    }

    /// <summary>The loss of the chosen features and the last slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LossWithLast()
    {
        T sum = default;
        foreach (ref readonly var batch in Batches.AsSpan())
        {
            sum += batch.LossWith(Open);
        }

        return sum.Sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyMultipliers(Node<T> child)
    {
        for (int b = 0; b < Batches.Length; b++)
        {
            Batches[b].CopyMultipliers(child.Open, child.Batches[b]);
        }
    }

    /// <summary>Taking a feature in or out is cheapest from the last slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveLast(int slot)
    {
        if (slot != Open)
        {
            (Slots[slot], Slots[Open]) = (Slots[Open], Slots[slot]);
            foreach (ref readonly var batch in Batches.AsSpan())
            {
                batch.SwapWithLast(slot, Open);
            }
        }
    }

    /// <summary>Writes the child that takes the last slot, and has room for so many more features. It may be this node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeLast(Node<T> child, int room, double cost)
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

        (child.Bound, child.Open, child.Size, child.Cost) = (Math.Max(Bound, Slots[Open].IfIn), kept, Size + 1, Cost + cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void DropLast() => Bound = Math.Max(Bound, Slots[Open--].IfOut);
}
