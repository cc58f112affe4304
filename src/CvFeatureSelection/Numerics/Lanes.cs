using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

// The hardware's vector types share no public interface, so each gets the same thin wrapper.
// The JIT does not fold a negation into the portable multiply-add, so SubtractProduct names the instruction where there is one.

/// <summary>One double.</summary>
internal readonly struct Scalar(double v) : ILanes<Scalar>
{
    public const double RoundOff = 1.12e-16;

    private readonly double v = v;

    public static int Count => 1;
    public static double Epsilon => RoundOff;
    public double Sum { [MethodImpl(AggressiveInlining)] get => v; }

    [MethodImpl(AggressiveInlining)] public static implicit operator Scalar(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Scalar operator +(Scalar a, Scalar b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Scalar operator -(Scalar a, Scalar b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Scalar operator *(Scalar a, Scalar b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Scalar operator /(Scalar a, Scalar b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Scalar Max(Scalar a, Scalar b) => new(double.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Scalar Min(Scalar a, Scalar b) => new(double.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Scalar Sqrt(Scalar a) => new(double.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Scalar AddProduct(Scalar c, Scalar a, Scalar b) => new(double.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Scalar SubtractProduct(Scalar c, Scalar a, Scalar b) => new(double.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Scalar ProductError(Scalar a, Scalar b) => new(double.FusedMultiplyAdd(a.v, b.v, -(a.v * b.v)));

    [MethodImpl(AggressiveInlining)]
    public static bool AreAllGreater(Scalar a, Scalar b) => a.v > b.v;

    [MethodImpl(AggressiveInlining)]
    public static Scalar IfGreater(Scalar a, Scalar b, Scalar yes, Scalar no) => a.v > b.v ? yes : no;
}

/// <summary>Two doubles.</summary>
internal readonly struct Lanes128(Vector128<double> v) : ILanes<Lanes128>
{
    private readonly Vector128<double> v = v;

    public static int Count => 2;
    public static double Epsilon => Scalar.RoundOff;
    public double Sum { [MethodImpl(AggressiveInlining)] get => Vector128.Sum(v); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes128(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddProduct(Lanes128 c, Lanes128 a, Lanes128 b) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 SubtractProduct(Lanes128 c, Lanes128 a, Lanes128 b) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a.v, b.v, c.v) : Vector128.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ProductError(Lanes128 a, Lanes128 b) => new(Vector128.FusedMultiplyAdd(a.v, b.v, -(a.v * b.v)));

    [MethodImpl(AggressiveInlining)]
    public static bool AreAllGreater(Lanes128 a, Lanes128 b) => Vector128.GreaterThanAll(a.v, b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfGreater(Lanes128 a, Lanes128 b, Lanes128 yes, Lanes128 no) =>
        new(Vector128.ConditionalSelect(Vector128.GreaterThan(a.v, b.v), yes.v, no.v));
}

/// <summary>Four doubles.</summary>
internal readonly struct Lanes256(Vector256<double> v) : ILanes<Lanes256>
{
    private readonly Vector256<double> v = v;

    public static int Count => 4;
    public static double Epsilon => Scalar.RoundOff;
    public double Sum { [MethodImpl(AggressiveInlining)] get => Vector256.Sum(v); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes256(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddProduct(Lanes256 c, Lanes256 a, Lanes256 b) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SubtractProduct(Lanes256 c, Lanes256 a, Lanes256 b) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a.v, b.v, c.v) : Vector256.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ProductError(Lanes256 a, Lanes256 b) => new(Vector256.FusedMultiplyAdd(a.v, b.v, -(a.v * b.v)));

    [MethodImpl(AggressiveInlining)]
    public static bool AreAllGreater(Lanes256 a, Lanes256 b) => Vector256.GreaterThanAll(a.v, b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfGreater(Lanes256 a, Lanes256 b, Lanes256 yes, Lanes256 no) =>
        new(Vector256.ConditionalSelect(Vector256.GreaterThan(a.v, b.v), yes.v, no.v));
}

/// <summary>Eight doubles.</summary>
internal readonly struct Lanes512(Vector512<double> v) : ILanes<Lanes512>
{
    private readonly Vector512<double> v = v;

    public static int Count => 8;
    public static double Epsilon => Scalar.RoundOff;
    public double Sum { [MethodImpl(AggressiveInlining)] get => Vector512.Sum(v); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes512(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddProduct(Lanes512 c, Lanes512 a, Lanes512 b) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SubtractProduct(Lanes512 c, Lanes512 a, Lanes512 b) =>
        new(Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a.v, b.v, c.v) : Vector512.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ProductError(Lanes512 a, Lanes512 b) => new(Vector512.FusedMultiplyAdd(a.v, b.v, -(a.v * b.v)));

    [MethodImpl(AggressiveInlining)]
    public static bool AreAllGreater(Lanes512 a, Lanes512 b) => Vector512.GreaterThanAll(a.v, b.v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfGreater(Lanes512 a, Lanes512 b, Lanes512 yes, Lanes512 no) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(a.v, b.v), yes.v, no.v));
}
