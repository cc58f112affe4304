using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>Operations along a span, for the passes over the data.</summary>
internal static class Vectorized
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot<T>(ReadOnlySpan<T> a, ReadOnlySpan<T> b)
        where T : unmanaged, ILanes<T>
    {
        T sum = 0;
        int done = 0;
        if (typeof(T) == typeof(Scalar))
        {
            var x = MemoryMarshal.Cast<T, Vector<double>>(a);
            var y = MemoryMarshal.Cast<T, Vector<double>>(b)[..x.Length];
            Vector<double> even = default, odd = default;
            for (int i = 0; i < x.Length; i++)
            {
                (even, odd) = (odd, Vector.MultiplyAddEstimate(x[i], y[i], even));
            }

            sum = Vector.Sum(even + odd);
            done = x.Length * Vector<double>.Count;
        }

        for (int i = done; i < a.Length; i++)
        {
            sum = T.AddProduct(sum, a[i], b[i]);
        }

        return sum;
    }
}
