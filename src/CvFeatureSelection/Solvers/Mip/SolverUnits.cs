namespace CvFeatureSelection;

/// <summary>The units of a mixed-integer model. A solver's tolerances are absolute, so what matters must be near 1.</summary>
internal sealed class SolverUnits
{
    // A closer fit than this share of the target's spread is counted in this share: the equations would outgrow the tolerances.
    private const double LeastSigma = 1e-4;

    // Quantities in this range are written as they are.
    private const double LeastPlain = 0.01, GreatestPlain = 1e4, LeastExponent = -300;

    public SolverUnits(Problem problem, Deadline deadline)
    {
        double heldOutWeight = problem.Cache<Scalar>().All(deadline).HeldOut.Sum(fold => fold.Weight.Sum);
        long heldOutRows = Enumerable.Range(0, problem.Folds.Count).Sum(fold => (long)problem.Folds.HeldOut(fold).Length);
        Sigma = problem.Data.Target.HasClasses ? 1 : HeldOutError(problem, heldOutWeight, deadline);
        double lossOfSigma = problem.Loss.Of(Sigma) * problem.LossUnit;
        TypicalLoss = lossOfSigma * heldOutWeight * problem.Data.Target.ColumnCount;
        Objective = PowerOfTenFor(lossOfSigma * heldOutWeight / heldOutRows);
        LossFactor = lossOfSigma / Objective;
    }

    /// <summary>
    /// The unit of the target, in that of the equations. For a number it is the held-out root-mean-square error of the model
    /// of all candidates, since subsets differ by shares of that and not of the target's spread.
    /// </summary>
    public double Sigma { get; }

    /// <summary>The criterion is the objective times this. It is 1 unless a row's loss is far from 1.</summary>
    public double Objective { get; }

    /// <summary>The objective's coefficient on a loss whose shortfalls are counted in <see cref="Sigma"/>.</summary>
    public double LossFactor { get; }

    /// <summary>The criterion if every shortfall is <see cref="Sigma"/>, as it is for classes when every row scores 0.</summary>
    public double TypicalLoss { get; }

    /// <summary>A unit for a quantity: 1, or a power of ten if it is far from 1.</summary>
    public static double PowerOfTenFor(double size) =>
        size is >= LeastPlain and <= GreatestPlain ? 1 : Math.Pow(10, Math.Max(LeastExponent, Math.Floor(Math.Log10(size))));

    private static double HeldOutError(Problem problem, double heldOutWeight, Deadline deadline)
    {
        var squared = problem with { Loss = Loss.Squared };
        double meanSquare = squared.Evaluate(problem.Candidates, deadline).Loss / squared.LossUnit / heldOutWeight;
        return Math.Clamp(Math.Sqrt(meanSquare), LeastSigma, 1);
    }
}
