using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// The few operations of the hottest dense kernels, on vectors of floats or doubles. <see cref="Vector{T}"/> stays at 256 bits where
/// the processor has 512, so those kernels are written over this, and <see cref="Simd{T}.IsWide"/> picks the width.
/// </summary>
internal interface IVectors<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IFloatingPointIeee754<T>
{
    static abstract int Count { get; }

    static abstract TVector Broadcast(T value);

    /// <inheritdoc cref="Simd{T}.AddProduct"/>
    static abstract TVector AddProduct(TVector c, TVector a, TVector b);

    /// <inheritdoc cref="Simd{T}.FirstLanes"/>
    static abstract TVector FirstLanes(nint count);

    /// <summary>The first value in the lanes of a mask, and the second in the others.</summary>
    static abstract TVector Select(TVector mask, TVector first, TVector second);
}

internal readonly struct UsualVectors<T> : IVectors<Vector<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int Count => Vector<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> Broadcast(T value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> AddProduct(Vector<T> c, Vector<T> a, Vector<T> b) => Simd<T>.AddProduct(c, a, b);

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> FirstLanes(nint count) => Simd<T>.FirstLanes(count);

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> Select(Vector<T> mask, Vector<T> first, Vector<T> second) => Vector.ConditionalSelect(mask, first, second);
}

internal readonly struct WideVectors<T> : IVectors<Vector512<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int Count => Vector512<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> Broadcast(T value) => Vector512.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> AddProduct(Vector512<T> c, Vector512<T> a, Vector512<T> b) => typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
        : Vector512.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> FirstLanes(nint count) => typeof(T) == typeof(float)
        ? Vector512.LessThan(Vector512<int>.Indices, Vector512.Create((int)count)).As<int, T>()
        : Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).As<long, T>();

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> Select(Vector512<T> mask, Vector512<T> first, Vector512<T> second) =>
        Vector512.ConditionalSelect(mask, first, second);
}
