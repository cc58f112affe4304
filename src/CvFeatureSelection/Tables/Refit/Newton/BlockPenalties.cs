using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>
/// A penalty for each block, by restricted maximum likelihood. A block's coefficients are taken for draws of one variance τ², which
/// their squares and effective degrees of freedom estimate, and its penalty is the dispersion over τ² (Schall, 1991). So a strong
/// column goes nearly unshrunk, while hundreds of weak categories are shrunk hard, where one γ would have to suit both.
/// </summary>
internal static class BlockPenalties
{
    /// <summary>A block's penalty before anything is known, in rows.</summary>
    public const double Start = 10;

    // Each τ² is drawn towards the blocks' geometric mean, with this weight in degrees of freedom. Without it a weak block would vanish.
    private const double PriorFreedom = 1;

    // The least penalty for each row, which keeps the equations of dependent features solvable.
    private const double LeastPerRow = 1e-9;

    // The least for classes, whose scores would grow for ever where the features separate them.
    private const double LeastOfClasses = 0.03;

    /// <summary>The penalties that a fit calls for. Repeated fits and updates converge.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="freedoms">Each feature's effective degrees of freedom in it.</param>
    /// <param name="rowCount">Its rows.</param>
    public static double[] Update(BlockFit fit, double[] freedoms, int rowCount)
    {
        double targetCount = (double)rowCount * fit.Family.ScoreCount;
        double correction = fit.Family.HasDispersion ? targetCount / Math.Max(1, targetCount - freedoms.Sum()) : 1;
        double dispersion = correction * fit.Fitted.Dispersion;
        if (!(dispersion > 0))
        {
            return fit.Penalties;
        }

        double usualVariance = dispersion / Math.Exp(fit.Penalties.Average(Math.Log));
        double least = fit.Family.HasDispersion ? LeastPerRow * rowCount : LeastOfClasses;
        double Penalty(Range range, int block)
        {
            double variance = (SquaredLength(fit, block) + PriorFreedom * usualVariance) / (freedoms[range].Sum() + PriorFreedom);
            return Math.Max(least, dispersion / variance);
        }

        return [.. fit.Features.Ranges.Select(Penalty)];
    }

    /// <summary>The squares of a block's coefficients, summed over the scores.</summary>
    public static double SquaredLength(BlockFit fit, int block) =>
        fit.Coefficients.Sum(ofScore => TensorPrimitives.SumOfSquares<double>(ofScore.AsSpan(fit.Features.Ranges[block])));

    /// <summary>Each feature's penalty. The constant has the least.</summary>
    public static double[] OfFeatures(BlockRow features, double[] penalties, int rowCount)
    {
        double least = LeastPerRow * rowCount;
        return [least, .. features.Blocks.SelectMany((block, index) => Enumerable.Repeat(Math.Max(least, penalties[index]), block.Width))];
    }
}
