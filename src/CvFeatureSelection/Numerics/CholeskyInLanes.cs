using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// <see cref="SemidefiniteCholesky{T}"/> for the search's inner loop: H = L·D·Lᵀ in place, with another small matrix in each lane and no
/// branch on any of them. The caller writes H's lower triangle to rows 0 to m − 1, and a right-hand side q to row m, which
/// ends as L⁻¹q.
/// </summary>
internal sealed class CholeskyInLanes<T>(Arena arena, int largest)
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many vectors <see cref="ForwardTogether"/> takes.</summary>
    public const int Together = 4;

    // A pivot is in doubt below this many round-offs of its diagonal entry, or where its square would be near underflow.
    private const double LeastPivot = 1e3, Underflow = 1e-100;

    private readonly Block<T> matrix = arena.Allocate<T>((largest + 1L) * (largest | 1));

    /// <summary>The diagonal of D⁻¹.</summary>
    public Block<T> Inverses { get; } = arena.Allocate<T>(largest);

    /// <summary>m.</summary>
    public nint Size { [MethodImpl(AggressiveInlining)] get; set; }

    /// <summary>The distance between rows: odd, so that a column does not crowd one set of the cache.</summary>
    public nint Stride { [MethodImpl(AggressiveInlining)] get => Size | 1; }

    public Block<T> this[nint row] { [MethodImpl(AggressiveInlining)] get => matrix + row * Stride; }

    /// <returns>1 in the lanes where H is clearly positive definite, and 0 in the others.</returns>
    [MethodImpl(AggressiveOptimization)]
    public T Factor()
    {
        T valid = 1, least = LeastPivot * T.Epsilon;
        Block<T> row = matrix, inverses = Inverses;
        for (nint j = 0, m = Size, stride = Stride; j < m; j++, row += stride)
        {
            T diagonal = row[j], pivot = diagonal;
            for (nint t = 0; t < j; t++)
            {
                T unscaled = row[t];
                T scaled = unscaled * inverses[t];
                row[t] = scaled;
                pivot = T.SubtractProduct(pivot, unscaled, scaled);
            }

            valid = T.IfGreater(pivot, T.Max(diagonal * least, Underflow), valid, default);
            inverses[j] = T.IfGreater(valid, default, 1 / pivot, default);
            Kernels<T>.SubtractDots(row + stride + j, stride, row, row + stride, stride, m - j, j);
        }

        return valid;
    }

    /// <summary>xᵀD⁻¹x.</summary>
    [MethodImpl(AggressiveInlining)]
    public T SquaredNorm(Block<T> x)
    {
        T sum = default;
        var inverses = Inverses;
        for (nint j = 0, m = Size; j < m; j++)
        {
            sum = T.AddProduct(sum, x[j] * inverses[j], x[j]);
        }

        return sum;
    }

    /// <summary>Writes H⁻¹q.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(Block<T> solution)
    {
        Block<T> q = this[Size], inverses = Inverses;
        for (nint j = 0, m = Size; j < m; j++)
        {
            solution[j] = q[j] * inverses[j];
        }

        for (nint j = Size - 1; j > 0; j--)
        {
            Kernels<T>.Subtract(solution, solution, solution[j], this[j], j);
        }
    }

    /// <summary>Replaces x by L⁻¹x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Forward(Block<T> x)
    {
        for (nint t = 1; t < Size; t++)
        {
            x[t] -= Kernels<T>.Dot(this[t], x, t);
        }
    }

    /// <summary>
    /// The same for <see cref="Together"/> vectors that are zero before index <paramref name="first"/>. Entry t of vector k is at
    /// t·Together + k. It takes two rows of L at a time, which keeps eight multiply-adds in flight.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void ForwardTogether(Block<T> vectors, nint first)
    {
        nint m = Size - first, stride = Stride;
        vectors += Together * first;

        // The first row of L changes nothing, so it is left out or taken along, whichever makes the number of rows even.
        for (nint t = m & 1; t < m; t += 2)
        {
            Block<T> upper = this[first + t] + first, lower = upper + stride, to = vectors + Together * t, x = vectors;
            T a = to[0], b = to[1], c = to[2], d = to[3];
            T nextA = to[4], nextB = to[5], nextC = to[6], nextD = to[7];
            for (nint i = 0; i < t; i++, x += Together)
            {
                T above = upper[i], below = lower[i];
                SubtractTwice(ref a, ref nextA, above, below, x[0]);
                SubtractTwice(ref b, ref nextB, above, below, x[1]);
                SubtractTwice(ref c, ref nextC, above, below, x[2]);
                SubtractTwice(ref d, ref nextD, above, below, x[3]);
            }

            T coupling = lower[t];
            to[0] = a;
            to[1] = b;
            to[2] = c;
            to[3] = d;
            to[4] = T.SubtractProduct(nextA, coupling, a);
            to[5] = T.SubtractProduct(nextB, coupling, b);
            to[6] = T.SubtractProduct(nextC, coupling, c);
            to[7] = T.SubtractProduct(nextD, coupling, d);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void SubtractTwice(ref T sum, ref T nextSum, T above, T below, T x)
    {
        sum = T.SubtractProduct(sum, above, x);
        nextSum = T.SubtractProduct(nextSum, below, x);
    }
}
