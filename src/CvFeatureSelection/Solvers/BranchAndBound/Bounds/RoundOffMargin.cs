using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// The most that round-off can add to a bound or a loss anywhere in the tree, from each fold's <see cref="FoldFactor{T}"/> for
/// all candidates. With its η, κ and ℓ, the target's training squares t, and the held-out rows' weight W:
/// <code>
///     every loss          η·κ, relatively
///     squared             η·κ·(1 + ℓ²)·(t + rᵀr)
///     piecewise linear    η·κ·(1 + ℓ)·√W·(√t + √(rᵀr))
///     multipliers         4·η·κ·√(t·cᵀA⁻¹c)·max |λ_j|
/// </code>
/// docs/internals/search.md derives them.
/// </summary>
internal sealed class RoundOffMargin
{
    // It covers the last steps, which are in doubles at any precision: sums over the lanes, and the evaluator's sum over rows.
    private const double LeastRelative = 1e-12;

    private readonly double lossUnit;
    private double relative = LeastRelative, absolute;

    private RoundOffMargin(Problem problem)
    {
        lossUnit = problem.LossUnit;
        PerMultiplier = new double[problem.RegressionCount];
    }

    /// <summary>For each regression, what to take off its bound for each unit of the largest |λ_j|.</summary>
    public double[] PerMultiplier { get; }

    /// <summary>
    /// Whether the least penalty could decide weights. The margin then holds for these equations, but not for the caller's.
    /// </summary>
    public bool PenaltyIsLost { get; private set; }

    public static RoundOffMargin Of<T>(Problem problem, FoldEquations<T>[] regressions, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var margin = new RoundOffMargin(problem);
        int[] slots = [.. Enumerable.Range(1, problem.Candidates.Length)];
        int targets = problem.Data.Target.ColumnCount;
        for (int first = 0; first < regressions.Length; first += targets)
        {
            deadline.ThrowIfDue();
            margin.AddFold(problem, regressions.AsSpan(first, targets), first, slots, deadline);
        }

        return margin;
    }

    /// <summary>What is taken off a loss of this size, both in the caller's units. It may be infinite or NaN.</summary>
    public double At(double loss) => loss * relative + absolute * lossUnit;

    /// <summary>
    /// A computed bound or loss, less all that round-off may have added, in the caller's units. If that is unknown it is NaN
    /// or −∞, which prune nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Certify(double value) => (value - Math.Abs(value) * relative - absolute) * lossUnit;

    private void AddFold<T>(Problem problem, ReadOnlySpan<FoldEquations<T>> targets, int firstRegression, int[] slots, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var factor = new FoldFactor<T>(targets[0], slots, deadline);
        PenaltyIsLost |= factor.PenaltyIsLost;
        double perturbation = factor.RoundOff + (factor.PenaltyIsLost ? 0 : factor.PenaltyRaise);
        double amplified = perturbation * factor.Condition;
        double leverage = factor.Leverage();
        relative = Math.Max(relative, amplified);

        // A piecewise linear loss also sums over the held-out rows, and so does merging them.
        double withRowSums = amplified + Math.Sqrt(problem.Folds.HeldOut(targets[0].Fold).Length) * T.Epsilon * factor.Condition;
        for (int column = 0; column < targets.Length; column++)
        {
            var fold = targets[column];
            double training = fold.TargetSquares, heldOut = fold.G(0, 0).Sum;
            absolute += problem.Loss switch
            {
                SquaredLoss => amplified * (1 + leverage) * (training + heldOut),
                PiecewiseLinearLoss =>
                    withRowSums * (1 + Math.Sqrt(leverage)) * Math.Sqrt(fold.HeldOutWeight) * (Math.Sqrt(training) + Math.Sqrt(heldOut)),
                _ => throw problem.Loss.UnknownShape(),
            };

            double fit = Math.Abs(Vectorized.Dot<T>(factor.Solve(fold), Array.ConvertAll(slots, fold.C)).Sum);
            PerMultiplier[firstRegression + column] = 4 * amplified * Math.Sqrt(fit * training);
        }
    }
}
