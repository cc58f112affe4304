using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Operations along a span of <see cref="Scalar"/> or of double-double, for code that must run in either precision.
/// Code for plain doubles alone uses <c>TensorPrimitives</c>.
/// </summary>
internal static class Vectorized
{
    private const int DotsTogether = 4;

    public static Span<Scalar> AsScalars(this Span<double> values) => MemoryMarshal.Cast<double, Scalar>(values);

    public static Span<double> AsDoubles(this Span<Scalar> values) => MemoryMarshal.Cast<Scalar, double>(values);

    /// <summary>The dot product over the length of <paramref name="a"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Dot<T>(ReadOnlySpan<T> a, ReadOnlySpan<T> b)
        where T : unmanaged, ILanes<T>
    {
        T sum = 0;
        int done = 0;
        if (typeof(T) == typeof(Scalar))
        {
            var x = MemoryMarshal.Cast<T, Vector<double>>(a);
            sum = DotOfVectors(x, MemoryMarshal.Cast<T, Vector<double>>(b));
            done = x.Length * Vector<double>.Count;
        }
        else if (typeof(T) == typeof(DoubleDouble) && Vector256.IsHardwareAccelerated && a.Length >= 2 * Lanes256.Count)
        {
            done = a.Length - a.Length % Lanes256.Count;
            var x = MemoryMarshal.Cast<T, Vector256<double>>(a[..done]);
            sum = Unsafe.BitCast<DoubleDouble, T>(DotOfPairs(x, MemoryMarshal.Cast<T, Vector256<double>>(b)));
        }

        for (int i = done; i < a.Length; i++)
        {
            sum = T.AddProduct(sum, a[i], b[i]);
        }

        return sum;
    }

    /// <summary>
    /// The dot products of x with columns that start <paramref name="stride"/> apart, as many as there are products. Each is that of
    /// <see cref="Dot"/> to the last bit, so that it does not depend on which other columns are there.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Dots<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> columns, int stride, Span<T> products)
        where T : unmanaged, ILanes<T>
    {
        int done = 0;
        for (; typeof(T) == typeof(Scalar) && done + DotsTogether <= products.Length; done += DotsTogether)
        {
            var together = MemoryMarshal.Cast<T, double>(columns[(done * stride)..]);
            FourDots(MemoryMarshal.Cast<T, double>(x), together, stride, MemoryMarshal.Cast<T, double>(products[done..]));
        }

        for (; done < products.Length; done++)
        {
            products[done] = Dot(x, columns[(done * stride)..]);
        }
    }

    /// <summary>x −= mean, and then weighted = weights·x, over the length of <paramref name="x"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void CentreAndWeigh<T>(Span<T> x, T mean, ReadOnlySpan<T> weights, Span<T> weighted)
        where T : unmanaged, ILanes<T>
    {
        int done = 0;
        if (typeof(T) == typeof(Scalar))
        {
            var values = MemoryMarshal.Cast<T, Vector<double>>(x);
            var factors = MemoryMarshal.Cast<T, Vector<double>>(weights);
            var products = MemoryMarshal.Cast<T, Vector<double>>(weighted);
            var means = Vector.Create(mean.Sum);
            for (int i = 0; i < values.Length; i++)
            {
                var centred = values[i] - means;
                values[i] = centred;
                products[i] = factors[i] * centred;
            }

            done = values.Length * Vector<double>.Count;
        }

        for (int i = done; i < x.Length; i++)
        {
            x[i] -= mean;
            weighted[i] = weights[i] * x[i];
        }
    }

    /// <summary>sum += factor·x, over the length of <paramref name="sum"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled<T>(Span<T> sum, T factor, ReadOnlySpan<T> x)
        where T : unmanaged, ILanes<T>
    {
        int done = 0;
        if (typeof(T) == typeof(Scalar))
        {
            var sums = MemoryMarshal.Cast<T, Vector<double>>(sum);
            var values = MemoryMarshal.Cast<T, Vector<double>>(x)[..sums.Length];
            var factors = Vector.Create(factor.Sum);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = Vector.MultiplyAddEstimate(factors, values[i], sums[i]);
            }

            done = sums.Length * Vector<double>.Count;
        }
        else if (typeof(T) == typeof(DoubleDouble) && Vector256.IsHardwareAccelerated)
        {
            done = sum.Length - sum.Length % Lanes256.Count;
            var sums = MemoryMarshal.Cast<T, Vector256<double>>(sum[..done]);
            AddScaledPairs(sums, Unsafe.BitCast<T, DoubleDouble>(factor), MemoryMarshal.Cast<T, Vector256<double>>(x));
        }

        for (int i = done; i < sum.Length; i++)
        {
            sum[i] = T.AddProduct(sum[i], factor, x[i]);
        }
    }

    /// <summary>sum += factor·x², over the length of <paramref name="sum"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaledSquares<T>(Span<T> sum, T factor, ReadOnlySpan<T> x)
        where T : unmanaged, ILanes<T>
    {
        int done = 0;
        if (typeof(T) == typeof(Scalar))
        {
            var sums = MemoryMarshal.Cast<T, Vector<double>>(sum);
            var values = MemoryMarshal.Cast<T, Vector<double>>(x)[..sums.Length];
            var factors = Vector.Create(factor.Sum);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = Vector.MultiplyAddEstimate(factors * values[i], values[i], sums[i]);
            }

            done = sums.Length * Vector<double>.Count;
        }

        for (int i = done; i < sum.Length; i++)
        {
            sum[i] = T.AddProduct(sum[i], factor * x[i], x[i]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static double DotOfVectors(ReadOnlySpan<Vector<double>> x, ReadOnlySpan<Vector<double>> y)
    {
        y = y[..x.Length];
        AlternatingSums sums = default;
        for (int i = 0; i < x.Length; i++)
        {
            sums.AddProduct(x[i], y[i]);
        }

        return sums.Total;
    }

    /// <summary>Four dot products that share each load of x.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void FourDots(ReadOnlySpan<double> x, ReadOnlySpan<double> columns, int stride, Span<double> products)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        var first = InVectors(columns, vectors.Length);
        var second = InVectors(columns[stride..], vectors.Length);
        var third = InVectors(columns[(2 * stride)..], vectors.Length);
        var fourth = InVectors(columns[(3 * stride)..], vectors.Length);
        AlternatingSums a = default, b = default, c = default, d = default;
        for (int i = 0; i < vectors.Length; i++)
        {
            var value = vectors[i];
            a.AddProduct(value, first[i]);
            b.AddProduct(value, second[i]);
            c.AddProduct(value, third[i]);
            d.AddProduct(value, fourth[i]);
        }

        products[0] = a.Total;
        products[1] = b.Total;
        products[2] = c.Total;
        products[3] = d.Total;
        for (int i = vectors.Length * Vector<double>.Count; i < x.Length; i++)
        {
            for (int k = 0; k < DotsTogether; k++)
            {
                products[k] = double.MultiplyAddEstimate(x[i], columns[k * stride + i], products[k]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> InVectors(ReadOnlySpan<double> values, int count) =>
        MemoryMarshal.Cast<double, Vector<double>>(values)[..count];

    /// <summary>Each pair of vectors holds four double-doubles, as high, low, high, low.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static DoubleDouble DotOfPairs(ReadOnlySpan<Vector256<double>> x, ReadOnlySpan<Vector256<double>> y)
    {
        DoubleDouble<Lanes256> sums = default;
        for (int i = 0; i < x.Length; i += 2)
        {
            sums += Separate(x[i], x[i + 1]) * Separate(y[i], y[i + 1]);
        }

        var highs = AsVector(sums.High);
        var lows = AsVector(sums.Low);
        DoubleDouble sum = default;
        for (int lane = 0; lane < Lanes256.Count; lane++)
        {
            sum += new DoubleDouble(highs[lane], lows[lane]);
        }

        return sum;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddScaledPairs(Span<Vector256<double>> sums, DoubleDouble factor, ReadOnlySpan<Vector256<double>> x)
    {
        var factors = new DoubleDouble<Lanes256>(factor.High.Sum, factor.Low.Sum);
        for (int i = 0; i < sums.Length; i += 2)
        {
            var sum = Separate(sums[i], sums[i + 1]) + factors * Separate(x[i], x[i + 1]);
            var pairs = Separate(AsVector(sum.High), AsVector(sum.Low));
            sums[i] = AsVector(pairs.High);
            sums[i + 1] = AsVector(pairs.Low);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> AsVector(Lanes256 lanes) => Unsafe.BitCast<Lanes256, Vector256<double>>(lanes);

    /// <summary>Gathers the four high parts in one vector, and the low parts in another. Done twice, it changes nothing.</summary>
    [MethodImpl(AggressiveInlining)]
    private static DoubleDouble<Lanes256> Separate(Vector256<double> first, Vector256<double> second)
    {
        var evenLanes = Vector256.Create(-1L, 0, -1, 0).AsDouble();
        var highs = Vector256.ConditionalSelect(evenLanes, first, Vector256.Shuffle(second, Vector256.Create(1L, 0, 3, 2)));
        var lows = Vector256.ConditionalSelect(evenLanes, Vector256.Shuffle(first, Vector256.Create(1L, 0, 3, 2)), second);
        return new(new(highs), new(lows));
    }

    /// <summary>Two sums take turns, so that one multiply-add need not wait for the last.</summary>
    private struct AlternatingSums
    {
        private Vector<double> older, newer;

        public readonly double Total { [MethodImpl(AggressiveInlining)] get => Vector.Sum(older + newer); }

        [MethodImpl(AggressiveInlining)]
        public void AddProduct(Vector<double> x, Vector<double> y)
        {
            var sum = Vector.MultiplyAddEstimate(x, y, older);
            older = newer;
            newer = sum;
        }
    }
}
