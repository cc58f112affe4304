using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>The sizes of a <see cref="FoldBatch{T}"/>.</summary>
/// <param name="Slots">The most slots that it will hold, with the target's.</param>
/// <param name="Rows">The rows of V. The squared loss has none.</param>
/// <param name="Loss">The loss.</param>
internal readonly record struct BatchShape(int Slots, int Rows, LossKernel Loss)
{
    public long Triangle => Slots * (Slots + 1L) / 2;

    /// <summary>The number of vectors in G or in V.</summary>
    public long HeldOut => Loss.IsQuadratic ? Triangle : Slots * (Rows + 1L);

    /// <summary>The number of vectors in all: A, G or V, α and its step, and two sets of λ.</summary>
    public long Vectors => Triangle + HeldOut + Rows + 1 + 2 * Slots;
}

/// <summary>
/// As many regressions of a node as fill a vector, with the chosen features eliminated. Slots 1 to m are the open features,
/// and slot 0 is the target: A's column 0 is c, and V's is r. Any completion has weights w that solve A·w = c on the slots
/// that it takes, and shortfalls r − V·w. The squared loss needs only G = VᵀV, so its cost does not depend on the rows; a
/// piecewise linear loss needs V.
/// </summary>
internal readonly struct FoldBatch<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Block<T> heldOut, alphaStep;

    public FoldBatch(Arena arena, BatchShape shape)
    {
        Rows = shape.Rows;
        Loss = shape.Loss;
        var memory = arena.Allocate<T>(shape.Vectors);
        A = Cut(ref memory, shape.Triangle);
        heldOut = Cut(ref memory, shape.HeldOut);
        Alpha = Cut(ref memory, shape.Rows);
        alphaStep = Cut(ref memory, 1);
        Lambda = Cut(ref memory, shape.Slots);
        SafeLambda = Cut(ref memory, shape.Slots);
    }

    public int Rows { get; }
    public LossKernel Loss { get; }
    public bool IsQuadratic { [MethodImpl(AggressiveInlining)] get => Loss.IsQuadratic; }

    /// <summary>The distance between V's columns. Each has one entry beyond the rows, for <see cref="AlphaV"/>.</summary>
    public nint Stride { [MethodImpl(AggressiveInlining)] get => Rows + 1; }

    /// <summary>A lower triangle.</summary>
    public Block<T> A { get; }

    /// <summary>A lower triangle, for the squared loss.</summary>
    public Block<T> G { [MethodImpl(AggressiveInlining)] get => heldOut; }

    /// <summary>By columns, for a piecewise linear loss.</summary>
    public Block<T> V { [MethodImpl(AggressiveInlining)] get => heldOut; }

    /// <summary>The bound's multiplier for each row.</summary>
    public Block<T> Alpha { get; }

    /// <summary>The length of α's next step.</summary>
    public ref T AlphaStep { [MethodImpl(AggressiveInlining)] get => ref alphaStep[0]; }

    /// <summary>The bound's multiplier for each open slot, to be tried next.</summary>
    public Block<T> Lambda { get; }

    /// <summary>Multipliers that are known to give a bound.</summary>
    public Block<T> SafeLambda { get; }

    /// <summary>αᵀV for a slot. It is stored as one more row of V, so elimination keeps it up to date.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T AlphaV(nint slot) => ref V[slot * Stride + Rows];

    /// <summary>The loss of the chosen features alone.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T LossOfChosen() => IsQuadratic ? G[0] : Kernels<T>.SumOfHinges(V, default, V, Rows, Loss.LeastSlope);

    /// <summary>The loss of the chosen features and slot j.</summary>
    [MethodImpl(AggressiveInlining)]
    public T LossWith(nint j)
    {
        nint row = Kernels<T>.Row(j);
        T weight = A[row] / A[row + j];
        return IsQuadratic
            ? G[0] + weight * (weight * G[row + j] - 2 * G[row])
            : Kernels<T>.SumOfHinges(V, weight, V + j * Stride, Rows, Loss.LeastSlope);
    }

    [MethodImpl(AggressiveOptimization)]
    public void SwapWithLast(nint j, nint m)
    {
        Kernels<T>.SwapWithLast(A, j, m);
        Kernels<T>.Swap(ref Lambda[j], ref Lambda[m]);
        Kernels<T>.Swap(ref SafeLambda[j], ref SafeLambda[m]);
        if (IsQuadratic)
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
    /// <param name="m">The last slot.</param>
    /// <param name="kept">The last slot to write.</param>
    /// <param name="thin">Whether to write only column 0 and the diagonal of A and G, which is all that one more feature needs.</param>
    /// <param name="to">The result.</param>
    [MethodImpl(AggressiveOptimization)]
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

            if (!IsQuadratic)
            {
                Kernels<T>.Subtract(to.V + i * stride, V + i * stride, l, V + m * stride, stride);
                continue;
            }

            // G loses l·hᵀ + h·lᵀ, where l is the pivot row over the pivot and h = G_m − l·G_mm/2. It overwrites G_m.
            T entry = T.SubtractProduct(h[i], l, 0.5 * h[m]);
            h[i] = entry;
            T scaled = entry * inverse;
            for (nint j = 0; j <= i; j += step)
            {
                toG[j] = T.SubtractProduct(T.SubtractProduct(g[j], l, h[j]), scaled, pivots[j]);
            }
        }
    }

    /// <summary>Copies α, its step, and the λ of slots 1 to m.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void CopyMultipliers(int m, in FoldBatch<T> to)
    {
        Kernels<T>.Copy(to.Alpha, Alpha, Rows);
        to.AlphaStep = AlphaStep;
        Kernels<T>.Copy(to.Lambda + 1, Lambda + 1, m);
        Kernels<T>.Copy(to.SafeLambda + 1, SafeLambda + 1, m);
    }

    /// <summary>Makes slots 0 to m ready for a bound, once α and the safe λ have been written.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AdoptMultipliers(int m)
    {
        AlphaStep = 1;
        Kernels<T>.Copy(Lambda + 1, SafeLambda + 1, m);
        for (int slot = 0; slot <= m && !IsQuadratic; slot++)
        {
            AlphaV(slot) = Kernels<T>.Dot(Alpha, V + slot * Stride, Rows);
        }
    }

    /// <summary>Fills each slot from one of another batch.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Gather(in FoldBatch<T> source, ReadOnlySpan<int> slots)
    {
        for (int i = 0, at = 0; i < slots.Length; i++)
        {
            for (int j = 0; j <= i; j++, at++)
            {
                nint from = Kernels<T>.At(slots[i], slots[j]);
                A[at] = source.A[from];
                if (IsQuadratic)
                {
                    G[at] = source.G[from];
                }
            }

            Kernels<T>.Copy(V + i * Stride, source.V + slots[i] * Stride, Rows);
        }
    }

    private static Block<T> Cut(ref Block<T> memory, long count)
    {
        var part = memory.Slice(0, (nint)count);
        memory += (nint)count;
        return part;
    }
}
