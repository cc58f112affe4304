using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Operations that pass once over vectors or matrices from <see cref="DenseMemory"/>. They end on a masked vector, not on
/// a scalar loop, because their rows are often only a few vectors long.
/// </summary>
internal static class DenseRows<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Corner = 4;

    [MethodImpl(AggressiveInlining)]
    public static T Dot(Block<T> x, Block<T> y, nint count)
    {
        Vector<T> sum = default;
        nint i = 0;
        for (; i + Vector<T>.Count < count; i += Vector<T>.Count)
        {
            sum = Simd<T>.AddProduct(sum, x.VectorAt(i), y.VectorAt(i));
        }

        return Vector.Sum(sum + ((x.VectorAt(i) * y.VectorAt(i)) & Simd<T>.FirstLanes(count - i)));
    }

    /// <summary>target = keep·target + factor·x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Mix(Block<T> target, T keep, T factor, Block<T> x, nint count)
    {
        Vector<T> keeps = new(keep), factors = new(factor);
        nint i = 0;
        for (; i + Vector<T>.Count < count; i += Vector<T>.Count)
        {
            target.VectorAt(i) = Simd<T>.AddProduct(keeps * target.VectorAt(i), factors, x.VectorAt(i));
        }

        var last = Simd<T>.AddProduct(keeps * target.VectorAt(i), factors, x.VectorAt(i));
        Simd<T>.Store(ref target.VectorAt(i), last, Simd<T>.FirstLanes(count - i));
    }

    /// <summary>target += factor·x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled(Block<T> target, T factor, Block<T> x, nint count) => Mix(target, T.One, factor, x, count);

    [MethodImpl(AggressiveInlining)]
    public static void Copy(Block<T> target, Block<T> source, nint count)
    {
        nint i = 0;
        for (; i + Vector<T>.Count < count; i += Vector<T>.Count)
        {
            target.VectorAt(i) = source.VectorAt(i);
        }

        Simd<T>.Store(ref target.VectorAt(i), source.VectorAt(i), Simd<T>.FirstLanes(count - i));
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Copy(MatrixView<T> target, MatrixView<T> source)
    {
        Debug.Assert(target.Rows == source.Rows && target.Columns == source.Columns);
        for (nint i = 0; i < target.Rows; i++)
        {
            Copy(target.Row(i), source.Row(i), target.Columns);
        }
    }

    /// <summary>target = factor·source.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Scale(MatrixView<T> target, T factor, MatrixView<T> source)
    {
        Debug.Assert(target.Rows == source.Rows && target.Columns == source.Columns);
        Vector<T> factors = new(factor);
        for (nint i = 0; i < target.Rows; i++)
        {
            Block<T> to = target.Row(i), from = source.Row(i);
            for (nint j = 0; j < target.Columns; j += Vector<T>.Count)
            {
                Simd<T>.Store(ref to.VectorAt(j), factors * from.VectorAt(j), Simd<T>.FirstLanes(target.Columns - j));
            }
        }
    }

    public static void Clear(MatrixView<T> target)
    {
        for (nint i = 0; i < target.Rows; i++)
        {
            target.Row(i).First(target.Columns).Clear();
        }
    }

    /// <summary>Copies doubles, rounding them if T is float.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Round(MatrixView<T> target, MatrixView<double> source)
    {
        Debug.Assert(target.Rows == source.Rows && target.Columns == source.Columns);
        for (nint i = 0; i < target.Rows; i++)
        {
            Block<T> to = target.Row(i);
            Block<double> from = source.Row(i);
            for (nint j = 0; j < target.Columns; j += Vector<T>.Count)
            {
                var value = typeof(T) == typeof(float)
                    ? Vector.Narrow(from.VectorAt(j), from.VectorAt(j + Vector<double>.Count)).As<float, T>()
                    : from.VectorAt(j).As<double, T>();
                Simd<T>.Store(ref to.VectorAt(j), value, Simd<T>.FirstLanes(target.Columns - j));
            }
        }
    }

    /// <summary>The square of the Frobenius norm.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T SumOfSquares(MatrixView<T> matrix)
    {
        T sum = T.Zero;
        for (nint i = 0; i < matrix.Rows; i++)
        {
            sum += Dot(matrix.Row(i), matrix.Row(i), matrix.Columns);
        }

        return sum;
    }

    /// <summary>target = Σ weights[k] · (row k).</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Combine(Block<T> target, MatrixView<T> matrix, Block<T> weights) =>
        Combine(target, matrix.Start, matrix.Stride, matrix.Rows, matrix.Columns, weights, default(EveryRow));

    /// <summary>target = Σ weights[k] · (row rows[k]), for k below <paramref name="count"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Combine(Block<T> target, MatrixView<T> matrix, Block<T> weights, Block<int> rows, int count) =>
        Combine(target, matrix.Start, matrix.Stride, count, matrix.Columns, weights, new ListedRows(rows));

    /// <summary>target = sourceᵀ. The two must not overlap.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Transpose(MatrixView<T> target, MatrixView<T> source)
    {
        Debug.Assert(target.Rows == source.Columns && target.Columns == source.Rows);
        nint rows = source.Rows, columns = source.Columns;
        if (rows < Corner || columns < Corner || !Avx.IsSupported)
        {
            for (nint i = 0; i < rows; i++)
            {
                for (nint j = 0; j < columns; j++)
                {
                    target[j, i] = source[i, j];
                }
            }

            return;
        }

        // The last square of a row or column overlaps the one before it.
        for (nint i = 0; i < rows; i += Corner)
        {
            nint top = Math.Min(i, rows - Corner);
            for (nint j = 0; j < columns; j += Corner)
            {
                nint left = Math.Min(j, columns - Corner);
                TransposeSquare(target.Row(left) + top, target.Stride, source.Row(top) + left, source.Stride);
            }
        }
    }

    /// <summary>Transposes four rows of four. Portable vectors have no shuffle of two sources, so this is written for x86.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void TransposeSquare(Block<T> to, nint toStride, Block<T> from, nint stride)
    {
        if (typeof(T) == typeof(float))
        {
            var lowOfUpper = Sse.UnpackLow(from.As<Vector128<float>>(0), from.As<Vector128<float>>(stride));
            var highOfUpper = Sse.UnpackHigh(from.As<Vector128<float>>(0), from.As<Vector128<float>>(stride));
            var lowOfLower = Sse.UnpackLow(from.As<Vector128<float>>(2 * stride), from.As<Vector128<float>>(3 * stride));
            var highOfLower = Sse.UnpackHigh(from.As<Vector128<float>>(2 * stride), from.As<Vector128<float>>(3 * stride));
            to.As<Vector128<float>>(0) = Sse.MoveLowToHigh(lowOfUpper, lowOfLower);
            to.As<Vector128<float>>(toStride) = Sse.MoveHighToLow(lowOfLower, lowOfUpper);
            to.As<Vector128<float>>(2 * toStride) = Sse.MoveLowToHigh(highOfUpper, highOfLower);
            to.As<Vector128<float>>(3 * toStride) = Sse.MoveHighToLow(highOfLower, highOfUpper);
            return;
        }

        const byte LowHalves = 0x20, HighHalves = 0x31;
        var evenOfUpper = Avx.UnpackLow(from.As<Vector256<double>>(0), from.As<Vector256<double>>(stride));
        var oddOfUpper = Avx.UnpackHigh(from.As<Vector256<double>>(0), from.As<Vector256<double>>(stride));
        var evenOfLower = Avx.UnpackLow(from.As<Vector256<double>>(2 * stride), from.As<Vector256<double>>(3 * stride));
        var oddOfLower = Avx.UnpackHigh(from.As<Vector256<double>>(2 * stride), from.As<Vector256<double>>(3 * stride));
        to.As<Vector256<double>>(0) = Avx.Permute2x128(evenOfUpper, evenOfLower, LowHalves);
        to.As<Vector256<double>>(toStride) = Avx.Permute2x128(oddOfUpper, oddOfLower, LowHalves);
        to.As<Vector256<double>>(2 * toStride) = Avx.Permute2x128(evenOfUpper, evenOfLower, HighHalves);
        to.As<Vector256<double>>(3 * toStride) = Avx.Permute2x128(oddOfUpper, oddOfLower, HighHalves);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Combine<TRows>(
        Block<T> target, Block<T> matrix, nint stride, nint count, nint columns, Block<T> weights, TRows rows)
        where TRows : struct, IRows
    {
        if (Simd<T>.IsWide)
        {
            Combine<TRows, Vector512<T>, WideVectors<T>>(target, matrix, stride, count, columns, weights, rows);
        }
        else
        {
            Combine<TRows, Vector<T>, UsualVectors<T>>(target, matrix, stride, count, columns, weights, rows);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Combine<TRows, TVector, TSimd>(
        Block<T> target, Block<T> matrix, nint stride, nint count, nint columns, Block<T> weights, TRows rows)
        where TRows : struct, IRows
        where TVector : unmanaged
        where TSimd : struct, IVectors<TVector, T>
    {
        nint lanes = TSimd.Count, j = 0;
        for (; j + 4 * lanes <= columns; j += 4 * lanes)
        {
            TVector first = default, second = default, third = default, fourth = default;
            for (nint k = 0; k < count; k++)
            {
                var row = matrix + (rows[k] * stride + j);
                var weight = TSimd.Broadcast(weights[k]);
                first = TSimd.AddProduct(first, weight, row.As<TVector>(0));
                second = TSimd.AddProduct(second, weight, row.As<TVector>(lanes));
                third = TSimd.AddProduct(third, weight, row.As<TVector>(2 * lanes));
                fourth = TSimd.AddProduct(fourth, weight, row.As<TVector>(3 * lanes));
            }

            target.As<TVector>(j) = first;
            target.As<TVector>(j + lanes) = second;
            target.As<TVector>(j + 2 * lanes) = third;
            target.As<TVector>(j + 3 * lanes) = fourth;
        }

        for (; j < columns; j += 2 * lanes)
        {
            TVector first = default, second = default;
            for (nint k = 0; k < count; k++)
            {
                var row = matrix + (rows[k] * stride + j);
                var weight = TSimd.Broadcast(weights[k]);
                first = TSimd.AddProduct(first, weight, row.As<TVector>(0));
                second = TSimd.AddProduct(second, weight, row.As<TVector>(lanes));
            }

            target.As<TVector>(j) = TSimd.Select(TSimd.FirstLanes(columns - j), first, target.As<TVector>(j));
            target.As<TVector>(j + lanes) = TSimd.Select(TSimd.FirstLanes(columns - j - lanes), second, target.As<TVector>(j + lanes));
        }
    }

    private interface IRows
    {
        nint this[nint k] { get; }
    }

    private readonly struct EveryRow : IRows
    {
        public nint this[nint k] => k;
    }

    private readonly struct ListedRows(Block<int> rows) : IRows
    {
        public nint this[nint k] { [MethodImpl(AggressiveInlining)] get => rows[k]; }
    }
}
