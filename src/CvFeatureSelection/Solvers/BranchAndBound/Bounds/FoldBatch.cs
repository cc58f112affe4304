using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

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

    /// <summary>The loss of the chosen features and slot j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T LossWith(nint j)
    {
        nint row = Kernels<T>.Row(j);
        T weight = A[row] / A[row + j];
        return Rows == 0
            ? G[0] + weight * (weight * G[row + j] - 2 * G[row])
            : Kernels<T>.Loss<HingeLoss>(V, weight, V + j * Stride, Rows);
    }

    /// <summary>Takes slot m in, by one step of elimination, and writes slots 0 to <paramref name="kept"/>, perhaps in place.</summary>
    /// <param name="m">The last slot.</param>
    /// <param name="kept">The last slot to write.</param>
    /// <param name="thin">Whether to write only column 0 and the diagonal of A and G, which is all that one more feature needs.</param>
    /// <param name="to">The result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(nint m, nint kept, bool thin, in FoldBatch<T> to)
    {
        Block<T> pivots = A + Kernels<T>.Row(m), h = G + Kernels<T>.Row(m), a = A, toA = to.A, g = G, toG = to.G;
        T inverse = 1 / pivots[m];
        for (nint i = 0, stride = Stride; i <= kept; a += i + 1, toA += i + 1, g += i + 1, toG += i + 1, i++)
        {
            nint step = thin && i > 0 ? i : 1;
            T l = pivots[i] * inverse;
            for (nint j = 0; j <= i; j += step)
            {
                toA[j] = T.SubtractProduct(a[j], l, pivots[j]);
            }

            if (Rows > 0)
            {
                Kernels<T>.Subtract(to.V + i * stride, V + i * stride, l, V + m * stride, stride);
                continue;
            }

            // G loses l·hᵀ + h·lᵀ, where l is the pivot row over the pivot and h = G_m − l·G_mm/2.
            T scaled = (h[i] = T.SubtractProduct(h[i], l, 0.5 * h[m])) * inverse;
            for (nint j = 0; j <= i; j += step)
            {
                toG[j] = T.SubtractProduct(T.SubtractProduct(g[j], l, h[j]), scaled, pivots[j]);
            }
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
