using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The equations laid out in lanes, as every node starts from them, and how far they can be trusted.</summary>
internal sealed class Root<T>
    where T : unmanaged, ILanes<T>
{
    private Root(Arena arena, BatchShape shape, int regressions, RoundOffMargin margin)
    {
        Shape = shape;
        Regressions = regressions;
        Margin = margin;
        Batches = new FoldBatch<T>[(regressions + T.Count - 1) / T.Count];
        MarginPerMultiplier = arena.Allocate<T>(Batches.Length);
    }

    public BatchShape Shape { get; }

    /// <summary>The number of lanes that are in use, over all batches.</summary>
    public int Regressions { get; }

    public FoldBatch<T>[] Batches { get; }
    public RoundOffMargin Margin { get; }

    /// <summary><see cref="RoundOffMargin.PerMultiplier"/>, as a vector for each batch.</summary>
    public Block<T> MarginPerMultiplier { get; }

    /// <param name="arena">The memory.</param>
    /// <param name="regressions">The equations.</param>
    /// <param name="loss">The loss.</param>
    /// <param name="rows">For a piecewise linear loss, each regression's rows of r and V; null for the squared loss.</param>
    /// <param name="margin">The equations' margin.</param>
    /// <param name="deadline">When to give up.</param>
    public static Root<T> Load<TScalar>(
        Arena arena, FoldEquations<TScalar>[] regressions, LossKernel loss, List<TScalar[]>[]? rows, RoundOffMargin margin,
        Deadline deadline)
        where TScalar : unmanaged, ILanes<TScalar>
    {
        var shape = new BatchShape(regressions[0].Count + 1, rows?.Max(lane => lane.Count) ?? 0, loss);
        var root = new Root<T>(arena, shape, regressions.Length, margin);
        for (int b = 0; b < root.Batches.Length; b++)
        {
            deadline.ThrowIfDue();
            int first = b * T.Count;
            int count = Math.Min(T.Count, regressions.Length - first);
            var batch = new FoldBatch<T>(arena, shape);
            Fill<TScalar>(batch, regressions.AsSpan(first, count), deadline);
            if (rows is not null)
            {
                HeldOutRows.Scatter(batch.V, batch.Stride, rows.AsSpan(first, count), deadline);
            }

            for (int lane = 0; lane < count; lane++)
            {
                root.MarginPerMultiplier.SetLane(b, lane, (TScalar)margin.PerMultiplier[first + lane]);
            }

            root.Batches[b] = batch;
        }

        return root;
    }

    /// <summary>Lanes without a regression get A = I and zeros, which have no loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill<TScalar>(in FoldBatch<T> batch, ReadOnlySpan<FoldEquations<TScalar>> lanes, Deadline deadline)
        where TScalar : unmanaged, ILanes<TScalar>
    {
        for (int i = 0, at = 0; i <= lanes[0].Count; i++)
        {
            deadline.ThrowIfDue(i, (lanes[0].Count + 1L) * lanes.Length);
            for (int j = 0; j <= i; j++, at++)
            {
                batch.A[at] = i == j ? 1 : 0;
                for (int lane = 0; lane < lanes.Length; lane++)
                {
                    batch.A.SetLane(at, lane, lanes[lane].A(i, j));
                    if (batch.IsQuadratic)
                    {
                        batch.G.SetLane(at, lane, lanes[lane].G(i, j));
                    }
                }
            }
        }
    }
}
