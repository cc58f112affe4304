using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>One regression of a scan: what its kernels need of it beside the products.</summary>
/// <param name="Target">Its target column, which is also that target's row in a tile.</param>
/// <param name="Margin">Its margin for round-off.</param>
/// <param name="HeldOutSquares">rᵀr.</param>
/// <param name="Stretches">For a piecewise linear loss, each held-out row's orientation times its weight; else null.</param>
/// <param name="LeastSlope">That loss's.</param>
internal sealed record ScanRegression(int Target, ScanMargin Margin, double HeldOutSquares, double[]? Stretches, double LeastSlope)
{
    /// <summary>Adds a held-out row's piecewise linear loss to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T AddRowLoss<T>(T sum, int row, T residual)
        where T : unmanaged, ILanes<T>
    {
        T shortfall = residual * Stretches![row];
        return sum + T.Max(shortfall * LeastSlope, shortfall);
    }
}
