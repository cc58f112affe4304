global using DoubleDouble = CvFeatureSelection.DoubleDouble<CvFeatureSelection.Scalar>;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Reals with about 31 digits, each held as the unevaluated sum of two doubles. They take over from plain doubles where
/// columns are so nearly collinear that their equations would lose most of 16 digits.
/// </summary>
internal readonly struct DoubleDouble<T>(T high, T low) : ILanes<DoubleDouble<T>>
    where T : unmanaged, ILanes<T>
{
    private readonly T high = high, low = low;

    public static int Count => T.Count;
    public static double Epsilon => 1e-31;
    public T High => high;
    public T Low => low;
    public double Sum => (high + low).Sum;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator DoubleDouble<T>(double value) => new(value, default);

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> operator +(DoubleDouble<T> a, DoubleDouble<T> b)
    {
        T sum = a.high + b.high, part = sum - a.high;
        return Normalize(sum, a.high - (sum - part) + (b.high - part) + (a.low + b.low));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> operator -(DoubleDouble<T> a, DoubleDouble<T> b) => a + new DoubleDouble<T>(0 - b.high, 0 - b.low);

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> operator *(DoubleDouble<T> a, DoubleDouble<T> b) =>
        Normalize(a.high * b.high, T.AddProduct(T.AddProduct(T.ProductError(a.high, b.high), a.high, b.low), a.low, b.high));

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> operator /(DoubleDouble<T> a, DoubleDouble<T> b)
    {
        T quotient = a.high / b.high;
        return Normalize(quotient, (a - b * new DoubleDouble<T>(quotient, default)).high / b.high);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> AddProduct(DoubleDouble<T> c, DoubleDouble<T> a, DoubleDouble<T> b) => c + a * b;

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> SubtractProduct(DoubleDouble<T> c, DoubleDouble<T> a, DoubleDouble<T> b) => c - a * b;

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> Max(DoubleDouble<T> a, DoubleDouble<T> b) => IfGreater(a, b, a, b);

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> Min(DoubleDouble<T> a, DoubleDouble<T> b) => IfGreater(a, b, b, a);

    /// <summary>The root in doubles, and one step of Newton's method.</summary>
    public static DoubleDouble<T> Sqrt(DoubleDouble<T> a)
    {
        DoubleDouble<T> root = new(T.Sqrt(a.high), default);
        T correction = (a - root * root).high / (2 * root.high);
        return Normalize(root.high, T.IfGreater(a.high, default, correction, default));
    }

    public static bool AreAllGreater(DoubleDouble<T> a, DoubleDouble<T> b) => T.AreAllGreater(a.high - b.high + (a.low - b.low), default);

    /// <summary>Zero, to this precision.</summary>
    public static DoubleDouble<T> ProductError(DoubleDouble<T> a, DoubleDouble<T> b) => default;

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble<T> IfGreater(DoubleDouble<T> a, DoubleDouble<T> b, DoubleDouble<T> yes, DoubleDouble<T> no)
    {
        T difference = a.high - b.high + (a.low - b.low);
        return new(T.IfGreater(difference, default, yes.high, no.high), T.IfGreater(difference, default, yes.low, no.low));
    }

    [MethodImpl(AggressiveInlining)]
    private static DoubleDouble<T> Normalize(T large, T small)
    {
        T sum = large + small;
        return new(sum, small - (sum - large));
    }
}
