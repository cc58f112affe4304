using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A node put aside. It keeps decisions, bounds and multipliers; the equations are rebuilt from the root.</summary>
internal sealed class WarmStart<T>
    where T : unmanaged, ILanes<T>
{
    // Slot 0, then the open features, then the chosen ones.
    private readonly Slot[] slots;
    private readonly T[] multipliers;
    private readonly int perBatch;
    private int open, size;

    /// <summary>Makes the root node: the required features are in, and the free ones open.</summary>
    public WarmStart(Root<T> root, SlotConstraints rules)
    {
        (slots, perBatch) = (new Slot[root.Slots], root.Rows + root.Slots);
        multipliers = new T[perBatch * root.Batches.Length];
        Array.Fill(multipliers, (T)Relaxation<T>.FirstMultiplier);
        foreach (int[] group in rules.Groups)
        {
            foreach (int column in group)
            {
                slots[++open] = new(column);
            }
        }

        foreach (int column in rules.Required)
        {
            slots[open + ++size] = new(column);
        }
    }

    public double Bound { get; set; }

    public static long Bytes(Root<T> root) =>
        (long)(root.Rows + root.Slots) * root.Batches.Length * Unsafe.SizeOf<T>() + root.Slots * Unsafe.SizeOf<Slot>();

    public void Save(Node<T> node, int[] chosen)
    {
        (open, size, Bound) = (node.Open, node.Size, node.Bound);
        node.OpenSlots.CopyTo(slots.AsSpan(1));
        for (int j = 0; j < size; j++)
        {
            slots[open + 1 + j] = new(chosen[j]);
        }

        for (int b = 0; b < node.Batches.Length; b++)
        {
            node.Batches[b].SaveMultipliers(open, multipliers.AsSpan(b * perBatch));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(Node<T> node, Root<T> root, SlotConstraints rules, int[] chosen)
    {
        (node.Open, node.Size, node.Cost, node.Bound) = (open + size, 0, 0, Bound);
        slots.CopyTo(node.Slots, 0);
        for (int b = 0; b < node.Batches.Length; b++)
        {
            node.Batches[b].Gather(root.Batches[b], slots.AsSpan(0, node.Open + 1));
        }

        while (node.Size < size)
        {
            int column = chosen[node.Size] = node.Slots[node.Open].Column;
            node.TakeLast(node, int.MaxValue, rules.Costs[column]);
        }

        for (int b = 0; b < node.Batches.Length; b++)
        {
            node.Batches[b].LoadMultipliers(open, multipliers.AsSpan(b * perBatch));
        }
    }
}
