using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// The inner loops. Each lane holds another fold, so they read as scalar code and need no shuffles. Those that take
/// four vectors at a time do so to keep four multiply-adds in flight.
/// </summary>
internal static class Kernels<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Where row i starts in a lower triangle stored by rows.</summary>
    [MethodImpl(AggressiveInlining)]
    public static nint Row(nint i) => (i * (i + 1)) >> 1;

    /// <summary>Where the entry (i, j) of a symmetric matrix is in its lower triangle.</summary>
    [MethodImpl(AggressiveInlining)]
    public static nint At(nint i, nint j) => i >= j ? Row(i) + j : Row(j) + i;

    [MethodImpl(AggressiveInlining)]
    public static T Dot(Block<T> x, Block<T> y, nint n)
    {
        T sum = default;
        for (nint i = 0; i < n; i++)
        {
            sum = T.AddProduct(sum, x[i], y[i]);
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    public static void Clear(Block<T> x, nint n)
    {
        for (nint i = 0; i < n; i++)
        {
            x[i] = default;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Copy(Block<T> to, Block<T> from, nint n)
    {
        for (nint i = 0; i < n; i++)
        {
            to[i] = from[i];
        }
    }

    /// <summary>Writes values to one lane of vectors that are <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Scatter<TScalar>(Block<T> to, nint stride, int lane, TScalar[] values)
        where TScalar : unmanaged
    {
        for (int j = 0; j < values.Length; j++)
        {
            to.SetLane(j * stride, lane, values[j]);
        }
    }

    /// <summary>to = from − factor·x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Subtract(Block<T> to, Block<T> from, T factor, Block<T> x, nint n)
    {
        for (nint i = 0; i < n; i++)
        {
            to[i] = T.SubtractProduct(from[i], factor, x[i]);
        }
    }

    /// <summary>to[k·step] −= x · (row k), for the rows of length n that start <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SubtractDots(Block<T> to, nint step, Block<T> x, Block<T> rows, nint stride, nint count, nint n)
    {
        for (; count >= 4; count -= 4, rows += 4 * stride, to += 4 * step)
        {
            Block<T> second = rows + stride, third = second + stride, fourth = third + stride;
            T a = to[0], b = to[step], c = to[2 * step], d = to[3 * step];
            for (nint i = 0; i < n; i++)
            {
                T value = x[i];
                a = T.SubtractProduct(a, value, rows[i]);
                b = T.SubtractProduct(b, value, second[i]);
                c = T.SubtractProduct(c, value, third[i]);
                d = T.SubtractProduct(d, value, fourth[i]);
            }

            to[0] = a;
            to[step] = b;
            to[2 * step] = c;
            to[3 * step] = d;
        }

        for (; count > 0; count--, rows += stride, to += step)
        {
            to[0] -= Dot(x, rows, n);
        }
    }

    /// <summary>to −= Σ factors[k] · (column k), for the columns of length n that start <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SubtractColumns(Block<T> to, Block<T> factors, Block<T> columns, nint stride, nint count, nint n)
    {
        for (; count >= 4; count -= 4, columns += 4 * stride, factors += 4)
        {
            SubtractFour(to, factors, columns, columns + stride, columns + 2 * stride, columns + 3 * stride, n);
        }

        for (; count > 0; count--, columns += stride, factors += 1)
        {
            Subtract(to, to, factors[0], columns, n);
        }
    }

    /// <summary>to −= Σ factors[k] · (column k), for four columns of length n.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SubtractFour(Block<T> to, Block<T> factors, Block<T> first, Block<T> second, Block<T> third, Block<T> fourth, nint n)
    {
        T a = factors[0], b = factors[1], c = factors[2], d = factors[3];
        for (nint i = 0; i < n; i++)
        {
            T half = T.SubtractProduct(T.SubtractProduct(to[i], a, first[i]), b, second[i]);
            to[i] = T.SubtractProduct(T.SubtractProduct(half, c, third[i]), d, fourth[i]);
        }
    }

    /// <summary>Σ s² over s = r − factor·x. Two sums take turns, so that one addition need not wait for the last.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SumOfSquares(Block<T> r, T factor, Block<T> x, nint n)
    {
        T older = default, newer = default;
        for (nint i = 0; i < n; i++)
        {
            T s = T.SubtractProduct(r[i], factor, x[i]);
            T sum = T.AddProduct(older, s, s);
            older = newer;
            newer = sum;
        }

        return older + newer;
    }

    /// <summary>Σ max(s, slope·s) over s = r − factor·x, in the same way.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SumOfHinges(Block<T> r, T factor, Block<T> x, nint n, T slope)
    {
        T older = default, newer = default;
        for (nint i = 0; i < n; i++)
        {
            T s = T.SubtractProduct(r[i], factor, x[i]);
            T sum = older + T.Max(slope * s, s);
            older = newer;
            newer = sum;
        }

        return older + newer;
    }

    [MethodImpl(AggressiveInlining)]
    public static void Swap(ref T a, ref T b) => (a, b) = (b, a);

    /// <summary>Exchanges the indices j and m of a symmetric matrix whose last index is m.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void SwapWithLast(Block<T> matrix, nint j, nint m)
    {
        Block<T> row = matrix + Row(j), last = matrix + Row(m);
        for (nint i = 0; i < j; i++)
        {
            Swap(ref row[i], ref last[i]);
        }

        Swap(ref row[j], ref last[m]);
        for (nint i = j + 1; i < m; i++)
        {
            Swap(ref matrix[Row(i) + j], ref last[i]);
        }
    }
}
