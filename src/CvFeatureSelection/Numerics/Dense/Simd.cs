using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>What <see cref="Vector{T}"/> lacks for code that serves both floats and doubles.</summary>
internal static class Simd<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether the kernels that are written over <see cref="IVectors{TVector, T}"/> use 512 bits.</summary>
    public static bool IsWide { [MethodImpl(AggressiveInlining)] get => Vector512.IsHardwareAccelerated; }

    /// <summary>The lanes of those kernels' vectors.</summary>
    public static int WidestCount => IsWide ? Vector512<T>.Count : Vector<T>.Count;

    /// <summary>c + a·b.</summary>
    /// <remarks>It is optimised at once, since code that is not does the portable multiply-add by a call for each lane.</remarks>
    [MethodImpl(AggressiveInlining | AggressiveOptimization)]
    public static Vector<T> AddProduct(Vector<T> c, Vector<T> a, Vector<T> b) => typeof(T) == typeof(float)
        ? Vector.MultiplyAddEstimate(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
        : Vector.MultiplyAddEstimate(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();

    /// <summary>A mask of the first lanes: of all, if there are no more than so many.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<T> FirstLanes(nint count) => typeof(T) == typeof(float)
        ? Vector.LessThan(Vector<int>.Indices, new Vector<int>((int)count)).As<int, T>()
        : Vector.LessThan(Vector<long>.Indices, new Vector<long>(count)).As<long, T>();

    /// <summary>Writes the lanes of a mask, and leaves the others as they are.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store(ref Vector<T> target, Vector<T> value, Vector<T> mask) =>
        target = Vector.ConditionalSelect(mask, value, target);

    [MethodImpl(AggressiveInlining)]
    public static T From(double value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<float, T>((float)value) : Unsafe.BitCast<double, T>(value);

    [MethodImpl(AggressiveInlining)]
    public static double ToDouble(T value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<T, float>(value) : Unsafe.BitCast<T, double>(value);
}
