using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>A left factor is read one value at a time, so it can be stored by rows or by columns.</summary>
internal readonly record struct LeftFactor<T>(Block<T> Start, nint RowStep, nint DepthStep)
    where T : unmanaged;

/// <summary>
/// The inner kernel of <see cref="DenseProduct{T}"/>: tiles of four rows by three vectors, whose twelve sums fill the registers.
/// Each entry is summed in the order of the depth, so no result depends on the width of the vectors.
/// </summary>
internal static class ProductTiles<T, TVector, TSimd>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TSimd : struct, IVectors<TVector, T>
{
    /// <inheritdoc cref="DenseProduct{T}.Panel"/>
    [MethodImpl(AggressiveInlining)]
    public static void Panel(in MatrixView<T> target, ProductMode mode, in LeftFactor<T> a, in MatrixView<T> b)
    {
        nint lanes = TSimd.Count, column = 0;
        for (nint left = target.Columns; left > 0; left = target.Columns - column)
        {
            // Four vectors are better done as two and two: a tile of one cannot keep the multipliers busy.
            if (left > 4 * lanes || (left > 2 * lanes && left <= 3 * lanes))
            {
                Tile<Three>(target, mode, a, b, column);
                column += 3 * lanes;
            }
            else if (left > lanes)
            {
                Tile<Two>(target, mode, a, b, column);
                column += 2 * lanes;
            }
            else
            {
                Tile<One>(target, mode, a, b, column);
                column += lanes;
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Tile<TVectors>(in MatrixView<T> target, ProductMode mode, in LeftFactor<T> a, in MatrixView<T> b, nint column)
        where TVectors : struct, ICount
    {
        // Rows that the target lacks repeat its last, and are not stored.
        nint lastRow = target.Rows - 1, lanes = TSimd.Count;
        nint second = Math.Min(1, lastRow) * a.RowStep, third = Math.Min(2, lastRow) * a.RowStep, fourth = lastRow * a.RowStep;
        nint leftStep = a.DepthStep, rightStep = b.Stride;
        Block<T> left = a.Start, right = b.Start + column;
        TVector s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        TVector s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        for (int depth = b.Rows; depth > 0; depth--, left += leftStep, right += rightStep)
        {
            TVector b0 = right.As<TVector>(0);
            TVector b1 = TVectors.Value > 1 ? right.As<TVector>(lanes) : default;
            TVector b2 = TVectors.Value > 2 ? right.As<TVector>(2 * lanes) : default;
            Accumulate<TVectors>(ref s00, ref s01, ref s02, TSimd.Broadcast(left[0]), b0, b1, b2);
            Accumulate<TVectors>(ref s10, ref s11, ref s12, TSimd.Broadcast(left[second]), b0, b1, b2);
            Accumulate<TVectors>(ref s20, ref s21, ref s22, TSimd.Broadcast(left[third]), b0, b1, b2);
            Accumulate<TVectors>(ref s30, ref s31, ref s32, TSimd.Broadcast(left[fourth]), b0, b1, b2);
        }

        TVector sign = TSimd.Broadcast(mode is ProductMode.Assign or ProductMode.Add ? T.One : T.NegativeOne);
        var kept = TSimd.FirstLanes(mode >= ProductMode.Add ? lanes : 0);
        var lastLanes = TSimd.FirstLanes(target.Columns - column - (TVectors.Value - 1) * lanes);
        var row = target.Start + column;
        Finish<TVectors>(row, s00, s01, s02, sign, kept, lastLanes);
        if (lastRow >= 1)
        {
            Finish<TVectors>(row + target.Stride, s10, s11, s12, sign, kept, lastLanes);
        }

        if (lastRow >= 2)
        {
            Finish<TVectors>(row + 2 * target.Stride, s20, s21, s22, sign, kept, lastLanes);
        }

        if (lastRow >= 3)
        {
            Finish<TVectors>(row + 3 * target.Stride, s30, s31, s32, sign, kept, lastLanes);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Accumulate<TVectors>(
        ref TVector s0, ref TVector s1, ref TVector s2, TVector factor, TVector b0, TVector b1, TVector b2)
        where TVectors : struct, ICount
    {
        s0 = TSimd.AddProduct(s0, factor, b0);
        s1 = TVectors.Value > 1 ? TSimd.AddProduct(s1, factor, b1) : s1;
        s2 = TVectors.Value > 2 ? TSimd.AddProduct(s2, factor, b2) : s2;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Finish<TVectors>(
        Block<T> row, TVector s0, TVector s1, TVector s2, TVector sign, TVector kept, TVector lastLanes)
        where TVectors : struct, ICount
    {
        var last = s0;
        if (TVectors.Value > 1)
        {
            row.As<TVector>(0) = TSimd.AddProduct(TSimd.Select(kept, row.As<TVector>(0), default), sign, s0);
            row += TSimd.Count;
            last = s1;
        }

        if (TVectors.Value > 2)
        {
            row.As<TVector>(0) = TSimd.AddProduct(TSimd.Select(kept, row.As<TVector>(0), default), sign, s1);
            row += TSimd.Count;
            last = s2;
        }

        var before = row.As<TVector>(0);
        row.As<TVector>(0) = TSimd.Select(lastLanes, TSimd.AddProduct(TSimd.Select(kept, before, default), sign, last), before);
    }
}
