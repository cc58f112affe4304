using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A symmetric matrix as Q·T·Qᵀ, with an orthogonal Q and a tridiagonal T, by Householder's reflections. After this one
/// reduction, the matrix plus any multiple of the identity factors in linear time.
/// </summary>
internal sealed class Tridiagonal<T>
    where T : unmanaged, ILanes<T>
{
    // A column with a lesser sum of squares is zero already, and its reflection would underflow.
    private const double LeastSquares = 1e-250;

    private readonly T[] diagonal;

    // Entry i couples the variables i − 1 and i.
    private readonly T[] couplings;

    private Tridiagonal(T[] diagonal, T[] couplings, T[][] basis)
    {
        this.diagonal = diagonal;
        this.couplings = couplings;
        Basis = basis;
    }

    /// <summary>The columns of Q.</summary>
    public T[][] Basis { get; }

    public int Size => diagonal.Length;

    /// <param name="matrix">The rows of the whole matrix, which are overwritten.</param>
    /// <param name="beforeStep">Called before each step, so that it can abandon a large reduction by throwing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tridiagonal<T> Reduce(T[][] matrix, Action beforeStep)
    {
        int size = matrix.Length;
        var diagonal = new T[size];
        var couplings = new T[size];
        var strengths = new T[size];
        for (int i = size - 1; i >= 0; i--)
        {
            beforeStep();
            diagonal[i] = matrix[i][i];
            var normal = matrix[i].AsSpan(0, i);
            T squares = Vectorized.Dot<T>(normal, normal);
            if (squares.Sum > LeastSquares)
            {
                // The reflection I − strength·normal·normalᵀ leaves of the row only its coupling.
                T length = T.Sqrt(squares);
                couplings[i] = normal[^1].Sum > 0 ? 0 - length : length;
                strengths[i] = 1 / (squares - normal[^1] * couplings[i]);
                normal[^1] -= couplings[i];
                ReflectBothSides(matrix, normal, strengths[i]);
            }
        }

        return new(diagonal, couplings, Accumulate(matrix, strengths, beforeStep));
    }

    /// <summary>Whether the eigenvalues of T + shift·I all lie within a ratio, by Gershgorin's discs and Sylvester's inertia.</summary>
    public bool HasConditionBelow(double ratio, double shift)
    {
        double greatest = 0;
        for (int i = 0; i < Size; i++)
        {
            double next = i + 1 < Size ? couplings[i + 1].Sum : 0;
            greatest = Math.Max(greatest, diagonal[i].Sum + Math.Abs(couplings[i].Sum) + Math.Abs(next));
        }

        var (_, inversePivots) = Factor(shift - (greatest + shift) / ratio);
        return Array.TrueForAll(inversePivots, inverse => inverse.Sum > 0);
    }

    /// <summary>T + shift·I = L·D·Lᵀ: the entries of L below its diagonal, each in its row's place, and those of D⁻¹.</summary>
    public (T[] Multipliers, T[] InversePivots) Factor(double shift)
    {
        var multipliers = new T[Size];
        var inversePivots = new T[Size];
        for (int i = 0; i < Size; i++)
        {
            multipliers[i] = i == 0 ? default : couplings[i] * inversePivots[i - 1];
            inversePivots[i] = 1 / T.SubtractProduct(diagonal[i] + shift, multipliers[i], couplings[i]);
        }

        return (multipliers, inversePivots);
    }

    /// <summary>
    /// Reflects the leading block B, which loses v·wᵀ + w·vᵀ: v is the normal, p = strength·B·v, and w = p − ½·strength·(vᵀp)·v.
    /// </summary>
    private static void ReflectBothSides(T[][] matrix, ReadOnlySpan<T> normal, T strength)
    {
        var w = new T[normal.Length];
        for (int j = 0; j < w.Length; j++)
        {
            w[j] = strength * Vectorized.Dot<T>(normal, matrix[j]);
        }

        Vectorized.AddScaled<T>(w, -0.5 * strength * Vectorized.Dot<T>(normal, w), normal);
        for (int j = 0; j < w.Length; j++)
        {
            var row = matrix[j].AsSpan(0, w.Length);
            Vectorized.AddScaled(row, 0 - normal[j], w);
            Vectorized.AddScaled(row, 0 - w[j], normal);
        }
    }

    /// <summary>Column j of Q is the j-th unit vector after each reflection that reaches it, the last one made first.</summary>
    private static T[][] Accumulate(T[][] normals, T[] strengths, Action beforeStep)
    {
        var basis = new T[normals.Length][];
        for (int j = 0; j < basis.Length; j++)
        {
            beforeStep();
            var column = new T[basis.Length];
            column[j] = 1;
            for (int i = j + 1; i < basis.Length; i++)
            {
                var normal = normals[i].AsSpan(0, i);
                Vectorized.AddScaled<T>(column.AsSpan(0, i), 0 - strengths[i] * Vectorized.Dot<T>(normal, column), normal);
            }

            basis[j] = column;
        }

        return basis;
    }
}
