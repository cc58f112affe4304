using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Cholesky's factorisation without roots, A = L·D·Lᵀ with a unit lower triangular L, in doubles or double-double.
/// Write A's lower triangle through <see cref="Row"/>, then call <see cref="Factor"/>. A variable whose pivot is lost in
/// round-off is dropped: solutions leave it at 0, so a semi-definite system still gets a solution.
/// </summary>
internal sealed class SemidefiniteCholesky<T>(int size)
    where T : unmanaged, ILanes<T>
{
    // A pivot below this many round-offs of its diagonal entry is lost.
    private const double LeastPivot = 8;

    // The blocked kernels cannot be abandoned here, and take some tens of milliseconds at the greater size.
    private const int LeastBlockedSize = 48, MostBlockedSize = 1000;

    // By rows: L below the diagonal, and D on it.
    private readonly T[] triangle = new T[(long)size * (size + 1) / 2];
    private readonly T[] inversePivots = new T[size];

    public int Size => size;

    /// <summary>Whether it is in doubles, and large enough for the blocked kernels to be the faster.</summary>
    public bool IsBlocked => typeof(T) == typeof(Scalar) && size is >= LeastBlockedSize and <= MostBlockedSize;

    /// <summary>The entries 0 to i of row i: of A before the factorisation, and afterwards of L and then D.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<T> Row(int i) => triangle.AsSpan((int)((long)i * (i + 1) / 2), i + 1);

    /// <summary>1 / D_ii, or 0 for a variable that was dropped.</summary>
    public T InversePivot(int i) => inversePivots[i];

    /// <param name="beforeRow">Called now and then, so that it can abandon a large factorisation by throwing.</param>
    /// <returns>Whether no variable was dropped.</returns>
    [MethodImpl(AggressiveOptimization)]
    public bool Factor(Action? beforeRow = null)
    {
        const int RowsBetweenCalls = 32;
        if (IsBlocked && TryFactorInBlocks())
        {
            return true;
        }

        bool definite = true;
        for (int i = 0; i < size; i++)
        {
            if (i % RowsBetweenCalls == RowsBetweenCalls - 1)
            {
                beforeRow?.Invoke();
            }

            var row = Row(i);
            SolveLower(row[..i]);
            T pivot = row[i];
            for (int j = 0; j < i; j++)
            {
                T scaled = row[j] * inversePivots[j];
                pivot = T.SubtractProduct(pivot, row[j], scaled);
                row[j] = scaled;
            }

            bool kept = pivot.Sum > LeastPivot * T.Epsilon * Math.Abs(row[i].Sum);
            definite &= kept;
            row[i] = kept ? pivot : default;
            inversePivots[i] = kept ? 1 / pivot : default;
        }

        return definite;
    }

    /// <summary>Replaces b by A⁻¹b.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(Span<T> b)
    {
        SolveLower(b);
        for (int i = 0; i < size; i++)
        {
            b[i] *= inversePivots[i];
        }

        SolveUpper(b);
    }

    /// <summary>Writes the entries 0 to i of row i of L⁻¹. With m_i for these rows, A⁻¹ = Σ m_i·m_iᵀ / D_ii.</summary>
    public void ReadInverseRow(int i, Span<T> row)
    {
        row[..i].Clear();
        row[i] = 1;
        SolveUpper(row[..(i + 1)]);
    }

    /// <summary>A⁻¹ = ZᵀZ for the Z = D^(−½)·L⁻¹ that this returns. It needs <see cref="IsBlocked"/>.</summary>
    public MatrixView<double> InverseFactor(Arena arena)
    {
        const int ColumnsTogether = 48;
        MatrixView<double> upper = arena.Matrix<double>(size, size), z = arena.Matrix<double>(size, size);
        for (int i = 0; i < size; i++)
        {
            var row = Row(i);
            for (int j = 0; j < i; j++)
            {
                upper[j, i] = row[j].Sum;
            }

            upper[i, i] = z[i, i] = 1;
        }

        // Z is lower triangular, so each strip of its columns needs only the rows from its first on.
        for (int first = 0; first < size; first += ColumnsTogether)
        {
            int rest = size - first;
            BlockedCholesky<double>.SolveTransposed(
                upper.Part(first, first, rest, rest), z.Part(first, first, rest, Math.Min(ColumnsTogether, rest)));
        }

        for (int i = 0; i < size; i++)
        {
            DenseRows<double>.Mix(z.Row(i), keep: 0, Math.Sqrt(inversePivots[i].Sum), z.Row(i), i + 1);
        }

        return z;
    }

    /// <summary>It changes nothing if a variable would be dropped.</summary>
    private bool TryFactorInBlocks()
    {
        using var arena = new Arena();
        var upper = arena.Matrix<double>(size, size);
        for (int i = 0; i < size; i++)
        {
            var row = Row(i);
            for (int j = 0; j <= i; j++)
            {
                upper[j, i] = row[j].Sum;
            }
        }

        bool isDefinite = BlockedCholesky<double>.Factor(upper);
        for (int i = 0; i < size; i++)
        {
            isDefinite &= upper[i, i] * upper[i, i] > LeastPivot * T.Epsilon * Math.Abs(Row(i)[i].Sum);
        }

        var inverseRoots = arena.Vector<double>(size);
        for (int i = 0; isDefinite && i < size; i++)
        {
            var row = Row(i);
            for (int j = 0; j < i; j++)
            {
                row[j] = upper[j, i] * inverseRoots[j];
            }

            row[i] = upper[i, i] * upper[i, i];
            inversePivots[i] = 1 / row[i];
            inverseRoots[i] = 1 / upper[i, i];
        }

        return isDefinite;
    }

    /// <summary>Replaces b by L⁻¹b, for the leading block of b's length.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SolveLower(Span<T> b)
    {
        for (int i = 1; i < b.Length; i++)
        {
            b[i] -= Vectorized.Dot<T>(b[..i], Row(i));
        }
    }

    /// <summary>Replaces b by L⁻ᵀb, for the leading block of b's length.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SolveUpper(Span<T> b)
    {
        for (int i = b.Length - 1; i > 0; i--)
        {
            Vectorized.AddScaled(b[..i], 0 - b[i], Row(i));
        }
    }
}
