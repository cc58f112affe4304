using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// What a node that is put aside had learnt: its multipliers, and the bounds on its children. They fit one root only.
/// The equations are not kept, since they can be rebuilt from the root.
/// </summary>
internal sealed class WarmStart<T>(Root<T> root)
    where T : unmanaged, ILanes<T>
{
    private readonly Slot[] openSlots = new Slot[root.Shape.Slots];

    // For each batch: α, and then the safe λ of the open slots.
    private readonly T[] multipliers = new T[PerBatch(root) * root.Batches.Length];
    private int open;

    /// <summary>The open features, in the order that the multipliers have.</summary>
    public ReadOnlySpan<Slot> OpenSlots => openSlots.AsSpan(0, open);

    public static long Bytes(Root<T> root) =>
        (long)PerBatch(root) * root.Batches.Length * Unsafe.SizeOf<T>() + root.Shape.Slots * Unsafe.SizeOf<Slot>();

    /// <summary>Gives a node that has no warm start the multipliers that suit the whole tree.</summary>
    public static void StartCold(Node<T> node)
    {
        foreach (ref readonly var batch in node.Batches.AsSpan())
        {
            batch.Alpha.First(batch.Rows).Fill((batch.Loss.LeastSlope + 1) / 2);
            (batch.SafeLambda + 1).First(node.Open).Fill(Relaxation<T>.FirstMultiplier);
            batch.AdoptMultipliers(node.Open);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Save(Node<T> node)
    {
        open = node.Open;
        node.OpenSlots.CopyTo(openSlots);
        for (int b = 0; b < node.Batches.Length; b++)
        {
            ref readonly var batch = ref node.Batches[b];
            var saved = multipliers.AsSpan(b * PerBatch(root));
            batch.Alpha.First(batch.Rows).CopyTo(saved);
            (batch.SafeLambda + 1).First(open).CopyTo(saved[batch.Rows..]);
        }
    }

    /// <summary>Gives the multipliers to a node whose slots are <see cref="OpenSlots"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Node<T> node)
    {
        for (int b = 0; b < node.Batches.Length; b++)
        {
            ref readonly var batch = ref node.Batches[b];
            var saved = multipliers.AsSpan(b * PerBatch(root));
            saved[..batch.Rows].CopyTo(batch.Alpha.First(batch.Rows));
            saved.Slice(batch.Rows, open).CopyTo((batch.SafeLambda + 1).First(open));
            batch.AdoptMultipliers(open);
        }
    }

    private static int PerBatch(Root<T> root) => root.Shape.Rows + root.Shape.Slots;
}
