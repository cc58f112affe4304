using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// The most that round-off can add to one regression's loss in a scan. It is measured for each subset, from the computed weights w:
/// <code>
///     12·η·κ·(‖V‖²·(‖w‖² + t) + ‖r‖² + W)
/// </code>
/// Here κ bounds ‖A⁻¹‖, by the pivots or by the least penalty. If η·κ is not small, the margin exceeds the whole computed loss.
/// docs/internals/search.md derives it.
/// </summary>
/// <param name="Factor">12·η.</param>
/// <param name="GreatestCondition">The κ that the least penalty gives every subset.</param>
/// <param name="TargetSquares">t.</param>
/// <param name="Constant">‖r‖² + W.</param>
internal readonly record struct ScanMargin(double Factor, double GreatestCondition, double TargetSquares, double Constant)
{
    /// <summary>A pivot is raised to this, which only happens where κ then makes the margin exceed the loss.</summary>
    public const double LeastPivot = Scalar.RoundOff;

    private const int RoundOffsInMargin = 12;

    /// <param name="problem">The problem.</param>
    /// <param name="plan">Its scan.</param>
    /// <param name="regressions">One fold's equations, for each target column.</param>
    public static ScanMargin[] OfFold(Problem problem, ScanPlan plan, FoldEquations<Scalar>[] regressions)
    {
        int mostFeatures = plan.Order.MostFeatures;
        var first = regressions[0];
        double displacement = 0, leastPenalty = 1;
        for (int slot = 1; slot <= first.Count; slot++)
        {
            displacement = Math.Max(displacement, first.Displacement(slot));
            leastPenalty = Math.Min(leastPenalty, first.PenaltyShare(slot));
        }

        // Plain sums over the rows get their worst case: those of wide data's products, and those of a piecewise linear loss.
        double summedRows = (plan.ReadsRows ? (double)mostFeatures * problem.Data.RowCount : 0)
            + (problem.Loss is SquaredLoss ? 0 : problem.Folds.HeldOut(first.Fold).Length);
        double roundOff = FoldFactor<Scalar>.RoundOffOf(mostFeatures, displacement) + summedRows * Scalar.RoundOff;

        var margins = new ScanMargin[regressions.Length];
        for (int target = 0; target < margins.Length; target++)
        {
            var regression = regressions[target];
            double constant = Reach(regression, FoldEquations<Scalar>.TargetSlot) + regression.HeldOutWeight;
            margins[target] = new(RoundOffsInMargin * roundOff, 1 / leastPenalty, regression.TargetSquares, constant);
        }

        return margins;
    }

    /// <summary>A slot's part of ‖V‖² or ‖r‖². It counts the distance from the column's origin too, since round-off does.</summary>
    public static double Reach(FoldEquations<Scalar> regression, int slot)
    {
        double mean = regression.Mean(slot).Sum * regression.Unit(slot);
        return regression.G(slot, slot).Sum + regression.HeldOutWeight * mean * mean;
    }

    /// <summary>
    /// κ after one more feature. The trace of the inverse grows by (1 + ‖A⁻¹a‖²) / pivot, and ‖A⁻¹a‖² ≤ κ·(1 − pivot).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Grow<T>(T condition, T inversePivot)
        where T : unmanaged, ILanes<T> => T.AddProduct(inversePivot, condition, inversePivot);

    /// <summary>
    /// A computed loss, less all that round-off may have added. If that is unknown it is NaN or −∞, which rule nothing out.
    /// </summary>
    /// <param name="loss">The computed loss.</param>
    /// <param name="condition">κ by the pivots.</param>
    /// <param name="reach">‖V‖².</param>
    /// <param name="weightSquares">‖w‖².</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Certify<T>(T loss, T condition, T reach, T weightSquares)
        where T : unmanaged, ILanes<T>
    {
        T magnitude = T.AddProduct(Constant, reach, weightSquares + TargetSquares);
        return T.SubtractProduct(loss, T.Min(condition, GreatestCondition) * Factor, magnitude);
    }
}
