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

    // By rows: L below the diagonal, and D on it.
    private readonly T[] triangle = new T[(long)size * (size + 1) / 2];
    private readonly T[] inversePivots = new T[size];

    public int Size => size;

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
