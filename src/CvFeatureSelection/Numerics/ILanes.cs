namespace CvFeatureSelection;

/// <summary>
/// A fixed number of reals with element-wise arithmetic. Numeric code is written once against this interface, and the
/// JIT compiles it for each vector width, for plain doubles and for <see cref="DoubleDouble{T}"/>.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>A bound on the relative error of one operation.</summary>
    static abstract double Epsilon { get; }

    /// <summary>The sum over the lanes.</summary>
    double Sum { get; }

    static abstract implicit operator T(double value);
    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);

    /// <summary>c + a·b.</summary>
    static abstract T AddProduct(T c, T a, T b);

    /// <summary>c − a·b.</summary>
    static abstract T SubtractProduct(T c, T a, T b);

    /// <summary>The exact product less the rounded one.</summary>
    static abstract T ProductError(T a, T b);

    /// <summary>The greater value; unspecified if either is NaN.</summary>
    static abstract T Max(T a, T b);

    /// <summary>The lesser value; unspecified if either is NaN.</summary>
    static abstract T Min(T a, T b);

    static abstract T Sqrt(T a);

    /// <summary>Whether a &gt; b in every lane, so NaN gives false.</summary>
    static abstract bool AreAllGreater(T a, T b);

    /// <summary>a &gt; b ? yes : no in each lane, so NaN gives no.</summary>
    static abstract T IfGreater(T a, T b, T yes, T no);
}
