using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// The blocked factorisation A = RᵀR with an upper triangular R, and the solves and the inverse that follow from it, in
/// floats or doubles. Nearly all the work is <see cref="DenseProduct{T}"/>'s. Unlike <see cref="SemidefiniteCholesky{T}"/> it needs a
/// positive definite matrix, and says so if it has none. What lies below the diagonal of A or R is ignored, and not kept.
/// </summary>
internal static class BlockedCholesky<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int PanelRows = DenseProduct<T>.PanelRows;

    // The rows that are finished one panel at a time, before one large product applies them to all the others.
    private const int BlockRows = 96;

    /// <summary>
    /// Replaces [A B] by [R Y], where A is square, B has any number of columns and Y = R⁻ᵀB. If these are the first rows of a
    /// symmetric matrix [A B; Bᵀ C], eliminating them leaves C − YᵀY.
    /// </summary>
    /// <returns>Whether every pivot was positive. If not, the matrix holds nothing of use.</returns>
    public static bool Factor(MatrixView<T> matrix, IKernelHost? host = null)
    {
        Debug.Assert(matrix.Columns >= matrix.Rows);
        for (int first = 0; first < matrix.Rows; first += BlockRows)
        {
            int rows = Math.Min(BlockRows, matrix.Rows - first), end = first + rows;
            if (!FactorBlock(matrix.Part(first, first, rows, matrix.Columns - first)))
            {
                return false;
            }

            var rest = matrix.Part(end, end, matrix.Rows - end, matrix.Columns - end);
            var above = matrix.Part(first, end, rows, rest.Columns);
            DenseProduct<T>.MultiplyTransposedUpper(rest, ProductMode.Subtract, above.Part(0, 0, rows, rest.Rows), above, host);
        }

        return true;
    }

    /// <summary>Replaces B by R⁻ᵀB. Columns of <paramref name="factor"/> beyond R are ignored.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void SolveTransposed(MatrixView<T> factor, MatrixView<T> b, IKernelHost? host = null)
    {
        Debug.Assert(b.Rows == factor.Rows);
        for (int first = 0; first < b.Rows; first += BlockRows)
        {
            int end = Math.Min(b.Rows, first + BlockRows);
            for (int i = first; i < end; i += PanelRows)
            {
                var panel = b.Part(i, 0, Math.Min(PanelRows, end - i), b.Columns);
                var above = new LeftFactor<T>(factor.Row(first) + i, 1, factor.Stride);
                DenseProduct<T>.Panel(panel, ProductMode.Subtract, above, b.Part(first, 0, i - first, b.Columns));
                SubstituteDown(factor.Row(i) + i, factor.Stride, panel);
            }

            var rest = b.Part(end, 0, b.Rows - end, b.Columns);
            var solved = b.Part(first, 0, end - first, b.Columns);
            DenseProduct<T>.MultiplyTransposed(rest, ProductMode.Subtract, factor.Part(first, end, solved.Rows, rest.Rows), solved, host);
        }
    }

    /// <summary>Replaces B by R⁻¹B. Columns of <paramref name="factor"/> beyond R are ignored.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve(MatrixView<T> factor, MatrixView<T> b, IKernelHost? host = null)
    {
        Debug.Assert(b.Rows == factor.Rows);
        for (int end = b.Rows; end > 0; end -= BlockRows)
        {
            int first = Math.Max(0, end - BlockRows);
            for (int below = end; below > first; below -= PanelRows)
            {
                int i = Math.Max(first, below - PanelRows);
                var panel = b.Part(i, 0, below - i, b.Columns);
                var beside = new LeftFactor<T>(factor.Row(i) + below, factor.Stride, 1);
                DenseProduct<T>.Panel(panel, ProductMode.Subtract, beside, b.Part(below, 0, end - below, b.Columns));
                SubstituteUp(factor.Row(i) + i, factor.Stride, panel);
            }

            var solved = b.Part(first, 0, end - first, b.Columns);
            var coupling = factor.Part(0, first, first, solved.Rows);
            DenseProduct<T>.Multiply(b.Part(0, 0, first, b.Columns), ProductMode.Subtract, coupling, solved, host);
        }
    }

    /// <summary>
    /// Takahashi's recurrence. For the factor [R Y] and U = −R⁻¹Y, it completes a symmetric matrix from its last diagonal
    /// block Z to [weight·A⁻¹ + UZUᵀ, UZ; ZUᵀ, Z]. With a weight of 1 and Z = (C − YᵀY)⁻¹, that is the inverse of
    /// [A B; Bᵀ C]. Without Y it is A⁻¹.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Invert(MatrixView<T> factor, T weight, MatrixView<T> inverse, IKernelHost? host = null)
    {
        int size = factor.Columns;
        Debug.Assert(inverse.Rows == size && inverse.Columns == size);
        for (int end = factor.Rows; end > 0; end -= BlockRows)
        {
            // What the rows of a block owe to the rows below it is one large product.
            int first = Math.Max(0, end - BlockRows), known = size - end;
            var block = factor.Part(first, first, end - first, size - first);
            var beside = block.Part(0, block.Rows, block.Rows, known);
            var right = inverse.Part(first, end, block.Rows, known);
            var below = inverse.Part(end, first, known, block.Rows);
            var square = inverse.Part(first, first, block.Rows, block.Rows);
            DenseProduct<T>.Multiply(right, ProductMode.AssignNegated, beside, inverse.Part(end, end, known, known), host);
            Solve(block, right);
            DenseRows<T>.Transpose(below, right);
            InvertBlock(block, weight, inverse.Part(first, first, size - first, square.Columns));
        }
    }

    /// <summary>Fills the square at the top of some columns of the inverse, from what lies below it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void InvertBlock(MatrixView<T> factor, T weight, MatrixView<T> columns)
    {
        for (int below = factor.Rows; below > 0; below -= PanelRows)
        {
            int i = Math.Max(0, below - PanelRows), rows = below - i, later = factor.Rows - below, depth = columns.Rows - below;
            var diagonal = factor.Row(i) + i;
            var beside = new LeftFactor<T>(diagonal + rows, factor.Stride, 1);
            var right = columns.Part(i, below, rows, later);
            DenseProduct<T>.Panel(right, ProductMode.AssignNegated, beside, columns.Part(below, below, depth, later));
            SubstituteUp(diagonal, factor.Stride, right);
            DenseRows<T>.Transpose(columns.Part(below, i, later, rows), right);

            var corner = columns.Part(i, i, rows, rows);
            DenseProduct<T>.Panel(corner, ProductMode.AssignNegated, beside, columns.Part(below, i, depth, rows));
            for (int row = rows - 1; row >= 0; row--)
            {
                T reciprocal = T.One / factor[i + row, i + row];
                corner[row, row] += weight * reciprocal;
                for (int column = rows - 1; column >= row; column--)
                {
                    T sum = corner[row, column];
                    for (int k = row + 1; k < rows; k++)
                    {
                        sum -= factor[i + row, i + k] * corner[k, column];
                    }

                    corner[row, column] = sum * reciprocal;
                    corner[column, row] = sum * reciprocal;
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static bool FactorBlock(MatrixView<T> matrix)
    {
        for (int i = 0; i < matrix.Rows; i += PanelRows)
        {
            int rows = Math.Min(PanelRows, matrix.Rows - i);
            var panel = matrix.Part(i, i, rows, matrix.Columns - i);
            if (i > 0)
            {
                var above = matrix.Part(0, i, i, panel.Columns);
                DenseProduct<T>.Panel(panel, ProductMode.Subtract, new(above.Start, 1, above.Stride), above);
            }

            for (int row = 0; row < rows; row++)
            {
                T pivot = panel[row, row];
                if (!(pivot > T.Zero))
                {
                    return false;
                }

                // The next pivot waits for the division alone, while the root is taken beside it.
                T reciprocal = T.One / pivot, root = T.Sqrt(pivot);
                panel[row, row] = root;
                for (int next = row + 1; next < rows; next++)
                {
                    T factor = panel[row, next] * reciprocal;
                    for (int column = next; column < rows; column++)
                    {
                        panel[next, column] -= factor * panel[row, column];
                    }

                    panel[row, next] = factor * root;
                }
            }

            SubstituteDown(panel.Start, panel.Stride, panel.Part(0, rows, rows, panel.Columns - rows));
        }

        return true;
    }

    /// <summary>Applies R⁻ᵀ to a panel, for the small diagonal block R that starts at <paramref name="diagonal"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void SubstituteDown(Block<T> diagonal, nint stride, in MatrixView<T> panel) =>
        Substitute(diagonal, 1, stride, panel.Start, panel.Stride, panel.Rows, panel.Columns);

    /// <summary>Applies R⁻¹, which is the same with the rows in reverse.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void SubstituteUp(Block<T> diagonal, nint stride, in MatrixView<T> panel)
    {
        int last = panel.Rows - 1;
        Substitute(diagonal + last * (stride + 1), -stride, -1, panel.Row(last), -panel.Stride, panel.Rows, panel.Columns);
    }

    /// <summary>Forward substitution on up to four rows, with the lower triangle whose entry (i, j) is at i·down + j·across.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Substitute(Block<T> triangle, nint down, nint across, Block<T> b, nint stride, nint rows, nint columns)
    {
        // Rows that the panel lacks repeat its last, and are not stored.
        nint second = Math.Min(1, rows - 1), third = Math.Min(2, rows - 1), fourth = rows - 1, along = down + across;
        Vector<T> d0 = new(T.One / triangle[0]), d1 = new(T.One / triangle[second * along]);
        Vector<T> d2 = new(T.One / triangle[third * along]), d3 = new(T.One / triangle[fourth * along]);
        Vector<T> l10 = new(-triangle[second * down]), l20 = new(-triangle[third * down]), l30 = new(-triangle[fourth * down]);
        Vector<T> l21 = new(-triangle[third * down + second * across]), l31 = new(-triangle[fourth * down + second * across]);
        Vector<T> l32 = new(-triangle[fourth * down + third * across]);
        for (nint j = 0; j < columns; j += Vector<T>.Count, b += Vector<T>.Count)
        {
            var lanes = Simd<T>.FirstLanes(columns - j);
            var x0 = b.VectorAt(0) * d0;
            Simd<T>.Store(ref b.VectorAt(0), x0, lanes);
            if (rows == 1)
            {
                continue;
            }

            var x1 = Simd<T>.AddProduct(b.VectorAt(stride), l10, x0) * d1;
            Simd<T>.Store(ref b.VectorAt(stride), x1, lanes);
            if (rows == 2)
            {
                continue;
            }

            var x2 = Simd<T>.AddProduct(Simd<T>.AddProduct(b.VectorAt(2 * stride), l20, x0), l21, x1) * d2;
            Simd<T>.Store(ref b.VectorAt(2 * stride), x2, lanes);
            if (rows == 3)
            {
                continue;
            }

            var partial = Simd<T>.AddProduct(Simd<T>.AddProduct(b.VectorAt(3 * stride), l30, x0), l31, x1);
            Simd<T>.Store(ref b.VectorAt(3 * stride), Simd<T>.AddProduct(partial, l32, x2) * d3, lanes);
        }
    }
}
