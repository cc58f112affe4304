using System.Numerics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// <see cref="LastInput{T}"/> for inputs of one feature after a stem of up to three, without loops over the features. That is the best
/// two, three or four of a matrix. Index 0, 1 and 2 name the stem's features, and a name without one is the last feature's.
/// </summary>
internal sealed class LastFeature<T>(int mostGroups, Arena arena)
    where T : unmanaged, ILanes<T>
{
    public const int LongestStem = 3;

    // A group of single features has one vector each of A, VᵀV and ‖V‖².
    private const int OwnCount = 3;

    // For each group, the last feature's weight and then the stem's.
    private const int WeightCount = LongestStem + 1;
    private readonly Block<T> weights = arena.Allocate<T>(WeightCount * mostGroups);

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong AddBounds<TStem>(
        Stem stem, ScanRegression regression, FoldTile tile, Block<T> own, ulong live, Block<T> bounds, double cutoff)
        where TStem : struct, ICount
    {
        // One loop for it all would be a chain of dependent steps too long for the processor to overlap the groups.
        Solve<TStem>(stem, regression, tile.Training, own, live, bounds);
        return regression.Stretches is null
            ? AddSquaredLoss<TStem>(stem, regression, tile.HeldOut, own, live, bounds, cutoff)
            : AddPiecewiseLinearLoss<TStem>(stem, regression, tile.HeldOut, live, bounds, cutoff);
    }

    /// <summary>The rows of the stem's features. Those that it lacks repeat its last, and are not used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int, int, int) RowsOf<TStem>(Stem stem)
        where TStem : struct, ICount => (stem.Rows[0], stem.Rows[TStem.Value > 1 ? 1 : 0], stem.Rows[TStem.Value - 1]);

    /// <summary>start − Σ x·y over the stem's features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Less<TStem>(T start, T x0, T y0, T x1, T y1, T x2, T y2)
        where TStem : struct, ICount
    {
        start = T.SubtractProduct(start, x0, y0);
        start = TStem.Value > 1 ? T.SubtractProduct(start, x1, y1) : start;
        return TStem.Value > 2 ? T.SubtractProduct(start, x2, y2) : start;
    }

    /// <summary>A feature's row of the squared loss. Its pull is its Vᵀr, less its products with the weights before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T AddTerm(T loss, T weight, T square, T pull) =>
        T.SubtractProduct(loss, weight, T.SubtractProduct(pull + pull, weight, square));

    /// <summary>Writes the weights, and takes the margin for round-off off the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve<TStem>(Stem stem, ScanRegression regression, in MatrixView<double> tile, Block<T> own, ulong live, Block<T> bounds)
        where TStem : struct, ICount
    {
        int second = TStem.Value > 1 ? 1 : 0, third = TStem.Value - 1;
        var (row0, row1, row2) = RowsOf<TStem>(stem);
        Block<T> a0 = tile.Row(row0).Cast<T>(), a1 = tile.Row(row1).Cast<T>(), a2 = tile.Row(row2).Cast<T>();
        Block<T> c = tile.Row(regression.Target).Cast<T>(), weights = this.weights;
        T l10 = stem.Lower[second], l20 = stem.Lower[Kernels<T>.At(third, 0)], l21 = stem.Lower[Kernels<T>.At(third, second)];
        T inverse0 = stem.InversePivots[0], inverse1 = stem.InversePivots[second], inverse2 = stem.InversePivots[third];
        T c0 = stem.ReducedTarget[0], c1 = stem.ReducedTarget[second], c2 = stem.ReducedTarget[third];
        T alone0 = c0 * inverse0, alone1 = c1 * inverse1, alone2 = c2 * inverse2, stemCondition = stem.Condition, stemReach = stem.Reach;
        var margin = regression.Margin;
        for (; live != 0; live &= live - 1)
        {
            nint group = BitOperations.TrailingZeroCount(live);

            // The last row of L·D, and of L.
            T y0 = a0[group];
            T y1 = TStem.Value > 1 ? T.SubtractProduct(a1[group], l10, y0) : default;
            T y2 = TStem.Value > 2 ? T.SubtractProduct(T.SubtractProduct(a2[group], l20, y0), l21, y1) : default;
            T l0 = y0 * inverse0, l1 = y1 * inverse1, l2 = y2 * inverse2;
            T inverse = 1 / T.Max(Less<TStem>(own[OwnCount * group], l0, y0, l1, y1, l2, y2), ScanMargin.LeastPivot);

            var solution = weights + WeightCount * group;
            T w = solution[0] = Less<TStem>(c[group], l0, c0, l1, c1, l2, c2) * inverse;
            T w1 = default, w2 = default, squares = w * w;
            if (TStem.Value > 2)
            {
                solution[3] = w2 = T.SubtractProduct(alone2, l2, w);
                squares = T.AddProduct(squares, w2, w2);
            }

            if (TStem.Value > 1)
            {
                w1 = T.SubtractProduct(alone1, l1, w);
                solution[2] = w1 = TStem.Value > 2 ? T.SubtractProduct(w1, l21, w2) : w1;
                squares = T.AddProduct(squares, w1, w1);
            }

            T w0 = solution[1] = Less<TStem>(alone0, l0, w, l10, w1, l20, w2);
            T reach = own[OwnCount * group + 2] + stemReach;
            bounds[group] = margin.Certify(bounds[group], ScanMargin.Grow(stemCondition, inverse), reach, T.AddProduct(squares, w0, w0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong AddSquaredLoss<TStem>(
        Stem stem, ScanRegression regression, in MatrixView<double> tile, Block<T> own, ulong live, Block<T> bounds, T cutoff)
        where TStem : struct, ICount
    {
        var (row0, row1, row2) = RowsOf<TStem>(stem);
        var (target, ofStem) = (regression.Target, stem.Products.HeldOut);
        Block<T> g0 = tile.Row(row0).Cast<T>(), g1 = tile.Row(row1).Cast<T>(), g2 = tile.Row(row2).Cast<T>();
        Block<T> q = tile.Row(target).Cast<T>(), weights = this.weights;
        T q0 = ofStem[target, row0], q1 = ofStem[target, row1], q2 = ofStem[target, row2], heldOutSquares = regression.HeldOutSquares;
        T g00 = ofStem[row0, row0], g10 = ofStem[row1, row0], g11 = ofStem[row1, row1];
        T g20 = ofStem[row2, row0], g21 = ofStem[row2, row1], g22 = ofStem[row2, row2];
        for (ulong left = live; left != 0; left &= left - 1)
        {
            int group = BitOperations.TrailingZeroCount(left);
            var solution = weights + WeightCount * group;
            T w0 = solution[1], w1 = TStem.Value > 1 ? solution[2] : default, w2 = TStem.Value > 2 ? solution[3] : default;
            T loss = AddTerm(bounds[group] + heldOutSquares, w0, g00, q0);
            loss = TStem.Value > 1 ? AddTerm(loss, w1, g11, T.SubtractProduct(q1, g10, w0)) : loss;
            loss = TStem.Value > 2 ? AddTerm(loss, w2, g22, T.SubtractProduct(T.SubtractProduct(q2, g20, w0), g21, w1)) : loss;
            T pull = Less<TStem>(q[group], g0[group], w0, g1[group], w1, g2[group], w2);
            bounds[group] = loss = AddTerm(loss, solution[0], own[OwnCount * group + 1], pull);
            live ^= (T.AreAllGreater(loss, cutoff) ? 1UL : 0) << group;
        }

        return live;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong AddPiecewiseLinearLoss<TStem>(
        Stem stem, ScanRegression regression, in MatrixView<double> tile, ulong live, Block<T> bounds, T cutoff)
        where TStem : struct, ICount
    {
        var (row0, row1, row2) = RowsOf<TStem>(stem);
        var (target, ofStem, features) = (regression.Target, stem.Products.HeldOut, tile);
        for (ulong left = live; left != 0; left &= left - 1)
        {
            int group = BitOperations.TrailingZeroCount(left);
            var solution = weights + WeightCount * group;
            T w = solution[0], w0 = solution[1], w1 = solution[2], w2 = solution[3], loss = 0;
            for (int row = 0; row < features.Rows; row++)
            {
                var v = ofStem.Row(row);
                T residual = T.SubtractProduct(v[target], features.Row(row).Cast<T>()[group], w);
                loss = regression.AddRowLoss(loss, row, Less<TStem>(residual, v[row0], w0, v[row1], w1, v[row2], w2));
            }

            bounds[group] += loss;
            live ^= (T.AreAllGreater(bounds[group], cutoff) ? 1UL : 0) << group;
        }

        return live;
    }
}
