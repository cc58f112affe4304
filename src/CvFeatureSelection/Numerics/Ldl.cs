using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// <see cref="Cholesky{T}"/> for the search's inner loop: H = L·D·Lᵀ in place, with another small matrix in each lane and no
/// branch on any of them. The caller writes H's lower triangle to rows 0 to m − 1, and a right-hand side q to row m, which
/// ends as L⁻¹q.
/// </summary>
internal sealed class Ldl<T>(Arena arena, int largest)
    where T : unmanaged, ILanes<T>
{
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

    /// <summary>Replaces vectors that are <see cref="Stride"/> apart, and zero before index <paramref name="first"/>, by L⁻¹x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Forward(Block<T> vectors, nint count, nint first = 0)
    {
        var row = this[first] + first;
        vectors += first;
        for (nint t = 1, m = Size - first, stride = Stride; t < m; t++)
        {
            row += stride;
            Kernels<T>.SubtractDots(vectors + t, stride, row, vectors, stride, count, t);
        }
    }
}
