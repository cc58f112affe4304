using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Completes a <see cref="Stem"/> with a group's inputs, one in each lane: it carries the factorisation on through their features,
/// solves for all the weights, and scores the held-out rows. <see cref="LastFeature{T}"/> is the same for inputs of one feature.
/// </summary>
internal sealed class LastInput<T>(int mostFeatures, int widest, Arena arena)
    where T : unmanaged, ILanes<T>
{
    // The group's rows of L, each as long as the whole subset; one row of L·D; and the group's part of D⁻¹.
    private readonly Block<T> lower = arena.Allocate<T>((long)widest * (mostFeatures + widest));
    private readonly Block<T> scaledRow = arena.Allocate<T>(mostFeatures + widest), inversePivots = arena.Allocate<T>(widest);
    private readonly Block<T> weights = arena.Allocate<T>(mostFeatures + widest);

    /// <summary>The work of one call, in the unit of <see cref="WorkCounter"/>.</summary>
    /// <param name="stem">The stem's features.</param>
    /// <param name="width">The group's.</param>
    /// <param name="heldOutRows">The rows that a piecewise linear loss scores; 0 for the squared loss.</param>
    public static double Work(double stem, double width, double heldOutRows)
    {
        const int Overhead = 40;
        double all = stem + width;
        return Overhead + all * all * (width / 2 + 2) + 10 * all * width + heldOutRows * (all + 4);
    }

    /// <summary>A lower bound on each lane's loss.</summary>
    /// <param name="stem">The stem, aimed at the regression's target.</param>
    /// <param name="regression">The regression.</param>
    /// <param name="tile">The products of the job's rows with the group's features.</param>
    /// <param name="column">The group's first column there.</param>
    /// <param name="group">The group.</param>
    /// <param name="own">Its own products.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Bound(Stem stem, ScanRegression regression, FoldTile tile, int column, InputGroup group, Block<T> own)
    {
        int width = group.Width;
        T condition = Factor(stem, tile.Training.Start + column, tile.Training.Stride, width, own);
        T weightSquares = Solve(stem, Features(tile.Training, regression.Target, column), width);
        T loss = regression.Stretches is null
            ? SquaredLoss(stem, regression, tile.HeldOut, column, width, own + group.Triangle)
            : PiecewiseLinearLoss(stem, regression, tile.HeldOut, column, width);
        return regression.Margin.Certify(loss, condition, own[2 * group.Triangle] + stem.Reach, weightSquares);
    }

    /// <summary>A row of a tile, from a group's first feature on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block<T> Features(in MatrixView<double> tile, int row, int column) => (tile.Row(row) + column).Cast<T>();

    /// <returns>κ by the pivots.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Factor(Stem stem, Block<double> products, nint stride, int width, Block<T> own)
    {
        nint count = stem.Count, length = count + width;
        Block<T> scaled = scaledRow, row = lower;
        T condition = stem.Condition;
        for (int feature = 0; feature < width; own += ++feature, row += length)
        {
            var ofStem = stem.Lower;
            for (nint i = 0; i < count; ofStem += ++i)
            {
                T entry = (products + stem.Rows[i] * stride).Cast<T>()[feature];
                for (nint k = 0; k < i; k++)
                {
                    entry = T.SubtractProduct(entry, ofStem[k], scaled[k]);
                }

                scaled[i] = entry;
                row[i] = entry * stem.InversePivots[i];
            }

            for (nint i = 0; i < feature; i++)
            {
                scaled[count + i] = Less(own[i], lower + i * length, scaled, count + i);
                row[count + i] = scaled[count + i] * inversePivots[i];
            }

            inversePivots[feature] = 1 / T.Max(Less(own[feature], row, scaled, count + feature), ScanMargin.LeastPivot);
            condition = ScanMargin.Grow(condition, inversePivots[feature]);
        }

        return condition;
    }

    /// <returns>‖w‖².</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Solve(Stem stem, Block<T> c, int width)
    {
        nint count = stem.Count, length = count + width;
        Block<T> reduced = scaledRow, w = weights;
        for (nint i = 0; i < count; i++)
        {
            reduced[i] = stem.ReducedTarget[i];
            w[i] = stem.ReducedTarget[i] * stem.InversePivots[i];
        }

        for (nint feature = 0; feature < width; feature++)
        {
            reduced[count + feature] = Less(c[feature], lower + feature * length, reduced, count + feature);
            w[count + feature] = reduced[count + feature] * inversePivots[feature];
        }

        T squares = 0;
        for (nint i = length - 1; i >= count; i--)
        {
            var row = lower + (i - count) * length;
            T weight = w[i];
            squares = T.AddProduct(squares, weight, weight);
            for (nint k = 0; k < i; k++)
            {
                w[k] = T.SubtractProduct(w[k], row[k], weight);
            }
        }

        for (int i = stem.Count - 1; i >= 0; i--)
        {
            var row = stem.Lower + Kernels<T>.At(i, 0);
            T weight = w[i];
            squares = T.AddProduct(squares, weight, weight);
            for (nint k = 0; k < i; k++)
            {
                w[k] = T.SubtractProduct(w[k], row[k], weight);
            }
        }

        return squares;
    }

    /// <summary>rᵀr − 2·wᵀVᵀr + wᵀVᵀV·w, from the lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T SquaredLoss(Stem stem, ScanRegression regression, in MatrixView<double> tile, int column, int width, Block<T> own)
    {
        int count = stem.Count;
        var (w, rows, ofStem) = (weights, stem.Rows, stem.Products.HeldOut);
        T loss = regression.HeldOutSquares;
        for (int i = 0; i < count; i++)
        {
            var products = ofStem.Row(rows[i]);
            T pull = ofStem[regression.Target, rows[i]];
            for (int k = 0; k < i; k++)
            {
                pull = T.SubtractProduct(pull, products[rows[k]], w[k]);
            }

            loss = T.AddProduct(loss, w[i], w[i] * products[rows[i]] - (pull + pull));
        }

        for (int feature = 0; feature < width; own += ++feature)
        {
            T pull = Less(Features(tile, regression.Target, column)[feature], own, w + count, feature);
            for (int k = 0; k < count; k++)
            {
                pull = T.SubtractProduct(pull, Features(tile, rows[k], column)[feature], w[k]);
            }

            T weight = w[count + feature];
            loss = T.AddProduct(loss, weight, weight * own[feature] - (pull + pull));
        }

        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T PiecewiseLinearLoss(Stem stem, ScanRegression regression, in MatrixView<double> tile, int column, int width)
    {
        T loss = 0;
        for (int row = 0; row < tile.Rows; row++)
        {
            var ofStem = stem.Products.HeldOut.Row(row);
            T residual = Less(ofStem[regression.Target], Features(tile, row, column), weights + stem.Count, width);
            for (int i = 0; i < stem.Count; i++)
            {
                residual = T.SubtractProduct(residual, ofStem[stem.Rows[i]], weights[i]);
            }

            loss = regression.AddRowLoss(loss, row, residual);
        }

        return loss;
    }

    /// <summary>start − x·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Less(T start, Block<T> x, Block<T> y, nint count)
    {
        for (nint k = 0; k < count; k++)
        {
            start = T.SubtractProduct(start, x[k], y[k]);
        }

        return start;
    }
}
