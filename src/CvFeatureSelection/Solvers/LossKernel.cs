using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A <see cref="Loss"/> as the built-in search's inner loops need it: its shape, without a virtual call.</summary>
/// <param name="IsQuadratic">Whether it is the squared loss, rather than a piecewise linear one.</param>
/// <param name="LeastSlope">The piecewise linear loss's <see cref="PiecewiseLinearLoss.LeastSlope"/>.</param>
internal readonly record struct LossKernel(bool IsQuadratic, double LeastSlope)
{
    public static LossKernel For(Loss loss) => loss switch
    {
        SquaredLoss => new(IsQuadratic: true, LeastSlope: 0),
        PiecewiseLinearLoss linear => new(IsQuadratic: false, linear.LeastSlope),
        _ => throw loss.UnknownShape(),
    };

    /// <summary>The loss of the n shortfalls r − factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sum<T>(Block<T> r, T factor, Block<T> x, nint n)
        where T : unmanaged, ILanes<T> =>
        IsQuadratic ? Kernels<T>.SumOfSquares(r, factor, x, n) : Kernels<T>.SumOfHinges(r, factor, x, n, LeastSlope);
}
