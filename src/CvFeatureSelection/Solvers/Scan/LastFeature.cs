using System.Numerics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// <see cref="LastInput{T}"/> for inputs of one feature after a stem of up to three, with the whole solve in registers. That is the best
/// two, three or four of a matrix. Index 0, 1 and 2 name the stem's features, and a name without one is the last feature's.
/// </summary>
internal static class LastFeature<T>
    where T : unmanaged, ILanes<T>
{
    public const int LongestStem = 3;

    // A group of single features has one vector each of A, VᵀV and ‖V‖².
    private const int OwnCount = 3;

    /// <inheritdoc cref="LastInput{T}.Work"/>
    public static double Work(double stem, double heldOutRows) => 8 + 4 * stem + heldOutRows * (stem + 4) / 2;

    /// <summary>Adds the bound on one regression's loss to those of a strip's live groups.</summary>
    /// <param name="stem">The stem, aimed at the regression's target.</param>
    /// <param name="regression">The regression.</param>
    /// <param name="tile">The products of the job's rows with the strip.</param>
    /// <param name="own">The own products of the strip's groups.</param>
    /// <param name="live">A bit for each group that is still live.</param>
    /// <param name="bounds">Each group's bound so far.</param>
    /// <param name="cutoff">The bound above which a subset is dropped.</param>
    /// <returns>The groups that stay live.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong AddBounds<TStem>(
        Stem stem, ScanRegression regression, FoldTile tile, Block<T> own, ulong live, Block<T> bounds, double cutoff)
        where TStem : struct, ICount
    {
        // Features that the stem lacks repeat its last, and are not used.
        int second = Math.Min(1, TStem.Value - 1), third = TStem.Value - 1;
        int row0 = stem.Rows[0], row1 = stem.Rows[second], row2 = stem.Rows[third], target = regression.Target;
        var (training, heldOut) = tile;
        Block<T> a0 = training.Row(row0).Cast<T>(), a1 = training.Row(row1).Cast<T>(), a2 = training.Row(row2).Cast<T>();
        Block<T> c = training.Row(target).Cast<T>(), g0 = default, g1 = default, g2 = default, q = default;
        if (regression.Stretches is null)
        {
            (g0, g1, g2) = (heldOut.Row(row0).Cast<T>(), heldOut.Row(row1).Cast<T>(), heldOut.Row(row2).Cast<T>());
            q = heldOut.Row(target).Cast<T>();
        }

        T l10 = stem.Lower[second], l20 = stem.Lower[Kernels<T>.At(third, 0)], l21 = stem.Lower[Kernels<T>.At(third, second)];
        T inverse0 = stem.InversePivots[0], inverse1 = stem.InversePivots[second], inverse2 = stem.InversePivots[third];
        T c0 = stem.ReducedTarget[0], c1 = stem.ReducedTarget[second], c2 = stem.ReducedTarget[third];
        T stemCondition = stem.Condition, stemReach = stem.Reach;
        var ofStem = stem.Products.HeldOut;
        var margin = regression.Margin;

        for (ulong left = live; left != 0; left &= left - 1)
        {
            int group = BitOperations.TrailingZeroCount(left);
            var ownOfGroup = own + OwnCount * group;

            // The last row of L·D, and of L.
            T y0 = a0[group];
            T y1 = TStem.Value > 1 ? T.SubtractProduct(a1[group], l10, y0) : default;
            T y2 = TStem.Value > 2 ? T.SubtractProduct(T.SubtractProduct(a2[group], l20, y0), l21, y1) : default;
            T l0 = y0 * inverse0, l1 = y1 * inverse1, l2 = y2 * inverse2;
            T inverse = 1 / T.Max(Less<TStem>(ownOfGroup[0], l0, y0, l1, y1, l2, y2), ScanMargin.LeastPivot);

            T w = Less<TStem>(c[group], l0, c0, l1, c1, l2, c2) * inverse;
            T w2 = T.SubtractProduct(c2 * inverse2, l2, w);
            T w1 = T.SubtractProduct(c1 * inverse1, l1, w);
            w1 = TStem.Value > 2 ? T.SubtractProduct(w1, l21, w2) : w1;
            T w0 = Less<TStem>(c0 * inverse0, l0, w, l10, w1, l20, w2);

            T loss = 0;
            if (regression.Stretches is null)
            {
                T pull = Less<TStem>(q[group], g0[group], w0, g1[group], w1, g2[group], w2);
                loss = AddTerm(regression.HeldOutSquares, w, ownOfGroup[1], pull);
                loss = AddTerm(loss, w0, ofStem[row0, row0], ofStem[target, row0]);
                if (TStem.Value > 1)
                {
                    loss = AddTerm(loss, w1, ofStem[row1, row1], T.SubtractProduct(ofStem[target, row1], ofStem[row1, row0], w0));
                }

                if (TStem.Value > 2)
                {
                    pull = T.SubtractProduct(T.SubtractProduct(ofStem[target, row2], ofStem[row2, row0], w0), ofStem[row2, row1], w1);
                    loss = AddTerm(loss, w2, ofStem[row2, row2], pull);
                }
            }
            else
            {
                for (int row = 0; row < heldOut.Rows; row++)
                {
                    var v = ofStem.Row(row);
                    T residual = T.SubtractProduct(v[target], heldOut.Row(row).Cast<T>()[group], w);
                    loss = regression.AddRowLoss(loss, row, Less<TStem>(residual, v[row0], w0, v[row1], w1, v[row2], w2));
                }
            }

            T squares = T.AddProduct(w * w, w0, w0);
            squares = TStem.Value > 1 ? T.AddProduct(squares, w1, w1) : squares;
            squares = TStem.Value > 2 ? T.AddProduct(squares, w2, w2) : squares;
            T bound = bounds[group] + margin.Certify(loss, ScanMargin.Grow(stemCondition, inverse), ownOfGroup[2] + stemReach, squares);
            bounds[group] = bound;
            live ^= (T.AreAllGreater(bound, cutoff) ? 1UL : 0) << group;
        }

        return live;
    }

    /// <summary>start − Σ x·y over the stem's features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Less<TStem>(T start, T x0, T y0, T x1, T y1, T x2, T y2)
        where TStem : struct, ICount
    {
        start = T.SubtractProduct(start, x0, y0);
        start = TStem.Value > 1 ? T.SubtractProduct(start, x1, y1) : start;
        return TStem.Value > 2 ? T.SubtractProduct(start, x2, y2) : start;
    }

    /// <summary>A feature's row of the squared loss: its pull is its Vᵀr, less its products with the weights before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T AddTerm(T loss, T weight, T square, T pull) =>
        T.SubtractProduct(loss, weight, T.SubtractProduct(pull + pull, weight, square));
}
