using System.Runtime.CompilerServices;
using CvFeatureSelection.Criterion;
using CvFeatureSelection.Numerics;

namespace CvFeatureSelection.Search;

/// <summary>
/// As many folds of a node as fill a vector, with the chosen features eliminated. Slots 1 to m are the open features,
/// and slot 0 is the right-hand side: A's column 0 is c, and V's is r. Any completion has weights w that solve A·w = c
/// on the slots that it takes, and shortfalls r − V·w. The squared loss needs only G = VᵀV, so its cost does not depend
/// on the rows; the hinge loss needs V.
/// </summary>
internal readonly struct FoldBatch<T>
    where T : unmanaged, ILanes<T>
{
    /// <param name="arena">The memory.</param>
    /// <param name="slots">One more than the most open features that it will hold.</param>
    /// <param name="rows">The rows of V, or 0 to hold G instead.</param>
    public FoldBatch(Arena arena, int slots, int rows)
    {
        Rows = rows;
        A = arena.Allocate<T>(Size(slots, rows));
        G = V = A + Kernels<T>.Row(slots);
        Alpha = V + (rows == 0 ? Kernels<T>.Row(slots) : slots * Stride);
        Lambda = Alpha + rows;
        SafeLambda = Lambda + slots;
    }

    public int Rows { get; }

    /// <summary>The distance between V's columns. Each has one entry beyond the rows, which holds αᵀV.</summary>
    public nint Stride { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Rows + 1; }

    /// <summary>A lower triangle.</summary>
    public Block<T> A { get; }

    /// <summary>A lower triangle.</summary>
    public Block<T> G { get; }

    public Block<T> V { get; }

    /// <summary>The bound's multiplier for each row.</summary>
    public Block<T> Alpha { get; }

    /// <summary>The bound's multiplier for each slot, to be tried next. Slot 0 holds the length of α's next step.</summary>
    public Block<T> Lambda { get; }

    /// <summary>Multipliers that are known to give a bound.</summary>
    public Block<T> SafeLambda { get; }

    /// <summary>The number of vectors in a batch.</summary>
    public static long Size(int slots, int rows) =>
        Kernels<T>.Row(slots) + (rows == 0 ? Kernels<T>.Row(slots) : slots * (rows + 1L)) + rows + 2 * slots;

    /// <summary>The loss of the chosen features alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Loss() => Rows == 0 ? G[0] : Kernels<T>.Loss<HingeLoss>(V, default, V, Rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SwapWithLast(nint j, nint m)
    {
        Kernels<T>.SwapWithLast(A, j, m);
        Kernels<T>.Swap(ref Lambda[j], ref Lambda[m]);
        Kernels<T>.Swap(ref SafeLambda[j], ref SafeLambda[m]);
        if (Rows == 0)
        {
            Kernels<T>.SwapWithLast(G, j, m);
            return;
        }

        Block<T> column = V + j * Stride, last = V + m * Stride;
        for (nint i = 0, n = Stride; i < n; i++)
        {
            Kernels<T>.Swap(ref column[i], ref last[i]);
        }
    }

    /// <summary>Takes slot m in, by one step of elimination, and writes slots 0 to <paramref name="kept"/>, perhaps in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(nint m, nint kept, in FoldBatch<T> to)
    {
        Block<T> pivots = A + Kernels<T>.Row(m), a = A, toA = to.A;
        T inverse = 1 / pivots[m];
        if (Rows == 0)
        {
            // G loses l·hᵀ + h·lᵀ, where l is the pivot row over the pivot and h = G_m − l·G_mm/2.
            Block<T> h = G + Kernels<T>.Row(m), g = G, toG = to.G;
            T half = h[m] * 0.5;
            for (nint i = 0, at = 0; i <= kept; i++)
            {
                T l = pivots[i] * inverse, hi = h[i] = T.SubtractProduct(h[i], l, half), scaled = hi * inverse;
                for (nint j = 0; j <= i; j++, at++)
                {
                    toA[at] = T.SubtractProduct(a[at], l, pivots[j]);
                    toG[at] = T.SubtractProduct(T.SubtractProduct(g[at], l, h[j]), scaled, pivots[j]);
                }
            }

            return;
        }

        nint stride = Stride;
        for (nint i = 0; i <= kept; i++)
        {
            T l = pivots[i] * inverse;
            Kernels<T>.Subtract(toA + Kernels<T>.Row(i), a + Kernels<T>.Row(i), l, pivots, i + 1);
            Kernels<T>.Subtract(to.V + i * stride, V + i * stride, l, V + m * stride, stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyMultipliers(int m, in FoldBatch<T> to)
    {
        Kernels<T>.Copy(to.Alpha, Alpha, Rows);
        Kernels<T>.Copy(to.Lambda, Lambda, m + 1);
        Kernels<T>.Copy(to.SafeLambda, SafeLambda, m + 1);
    }

    /// <summary>Writes α and the safe λ of slots 0 to m.</summary>
    public void SaveMultipliers(int m, Span<T> saved)
    {
        Alpha.First(Rows).CopyTo(saved);
        SafeLambda.First(m + 1).CopyTo(saved[Rows..]);
    }

    /// <summary>Reads them back, and computes αᵀV afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoadMultipliers(int m, ReadOnlySpan<T> saved)
    {
        saved[..Rows].CopyTo(Alpha.First(Rows));
        for (int j = 0; j <= m; j++)
        {
            Lambda[j] = SafeLambda[j] = j == 0 ? 1 : saved[Rows + j];
            if (Rows > 0)
            {
                V[j * Stride + Rows] = Kernels<T>.Dot(Alpha, V + j * Stride, Rows);
            }
        }
    }

    /// <summary>Fills each slot from the root's slot of the same feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(in FoldBatch<T> root, ReadOnlySpan<Slot> slots)
    {
        for (int i = 0, at = 0; i < slots.Length; i++)
        {
            for (int j = 0; j <= i; j++, at++)
            {
                nint from = Kernels<T>.At(slots[i].Column, slots[j].Column);
                A[at] = root.A[from];
                if (Rows == 0)
                {
                    G[at] = root.G[from];
                }
            }

            Kernels<T>.Copy(V + i * Stride, root.V + slots[i].Column * Stride, Rows);
        }
    }
}
