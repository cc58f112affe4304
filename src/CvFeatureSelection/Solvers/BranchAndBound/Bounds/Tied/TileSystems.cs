using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Small positive semi-definite systems, one in each lane of a vector, as lower triangles stored by rows. A variable with a
/// lost pivot is left at 0, which also takes care of the lanes that a tile fills with zeros.
/// </summary>
internal static class TileSystems<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int Entries(int size) => size * (size + 1) / 2;

    /// <summary>Replaces A + damping·diag(A) by its Cholesky factor, with the reciprocals of the diagonal.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Factor(Block<Vector<T>> triangle, nint size, T damping)
    {
        var row = triangle;
        for (nint i = 0; i < size; i++, row += i)
        {
            var earlier = triangle;
            for (nint j = 0; j < i; j++, earlier += j)
            {
                row[j] = (row[j] - Dot(row, earlier, j)) * earlier[j];
            }

            var least = row[i] * damping;
            var pivot = row[i] + least - Dot(row, row, i);
            var isKept = Vector.GreaterThan(pivot + pivot, least) & Vector.GreaterThan(least, Vector<T>.Zero);
            row[i] = (Vector<T>.One / Vector.SquareRoot(pivot)) & isKept;
        }
    }

    /// <summary>Replaces b by A⁻¹b.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve(Block<Vector<T>> factor, nint size, Block<Vector<T>> b)
    {
        var row = factor;
        for (nint i = 0; i < size; i++, row += i)
        {
            b[i] = (b[i] - Dot(row, b, i)) * row[i];
        }

        for (nint i = size - 1; i >= 0; i--)
        {
            row += -(i + 1);
            b[i] *= row[i];
            var negated = -b[i];
            for (nint j = 0; j < i; j++)
            {
                b[j] = Simd<T>.AddProduct(b[j], negated, row[j]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<T> Dot(Block<Vector<T>> x, Block<Vector<T>> y, nint count)
    {
        Vector<T> first = default, second = default, third = default, fourth = default;
        nint i = 0;
        for (; i + 4 <= count; i += 4)
        {
            first = Simd<T>.AddProduct(first, x[i], y[i]);
            second = Simd<T>.AddProduct(second, x[i + 1], y[i + 1]);
            third = Simd<T>.AddProduct(third, x[i + 2], y[i + 2]);
            fourth = Simd<T>.AddProduct(fourth, x[i + 3], y[i + 3]);
        }

        first = (first + second) + (third + fourth);
        for (; i < count; i++)
        {
            first = Simd<T>.AddProduct(first, x[i], y[i]);
        }

        return first;
    }
}
