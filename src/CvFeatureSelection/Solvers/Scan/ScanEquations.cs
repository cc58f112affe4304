namespace CvFeatureSelection;

/// <summary>The folds' equations as a scan reads them, with what bounds their round-off. Threads share it.</summary>
internal sealed class ScanEquations
{
    private readonly FoldEquations<Scalar>[] equations;
    private readonly ScanRegression[][] regressions;
    private readonly Lazy<int[]>[] trainingRows;

    public ScanEquations(Problem problem, ScanPlan plan, Deadline deadline)
    {
        FoldMoments<Scalar> Diagonals() =>
            new(problem.Data, problem.Folds, problem.Candidates, diagonalOnly: true, problem.Settings.Threads, deadline);
        Problem = problem;
        TargetCount = problem.Data.Target.ColumnCount;
        HasProducts = !plan.ReadsRows;
        equations = HasProducts ? problem.Equations<Scalar>(deadline) : problem.Equations(Diagonals());
        trainingRows = [.. Enumerable.Range(0, problem.Folds.Count).Select(fold => new Lazy<int[]>(() => problem.Folds.Training(fold)))];
        regressions = new ScanRegression[problem.Folds.Count][];
        for (int fold = 0; fold < regressions.Length; fold++)
        {
            deadline.ThrowIfDue();
            var ofFold = equations[(fold * TargetCount)..((fold + 1) * TargetCount)];
            regressions[fold] = [.. ofFold.Zip(ScanMargin.OfFold(problem, plan, ofFold), Describe)];
        }
    }

    public Problem Problem { get; }
    public int TargetCount { get; }

    /// <summary>Whether the products of all features are stored, as they are unless the data are wide.</summary>
    public bool HasProducts { get; }

    /// <summary>One for each target column.</summary>
    public ScanRegression[] RegressionsOf(int fold) => regressions[fold];

    public FoldEquations<Scalar> Regression(int fold, int target) => equations[fold * TargetCount + target];

    /// <summary>The slot of the feature at a position. It is below 1 for a target or for padding.</summary>
    public int SlotOf(int position) => position - TargetCount + 1;

    public int[] TrainingRows(int fold) => trainingRows[fold].Value;

    private ScanRegression Describe(FoldEquations<Scalar> regression, ScanMargin margin)
    {
        var shape = LossKernel.For(Problem.Loss);
        double Stretch(int row) => Problem.Loss.Orientation(regression.Target(row)) * Problem.Data.Weight(row);
        double[]? stretches = shape.IsQuadratic ? null : Array.ConvertAll(Problem.Folds.HeldOut(regression.Fold), Stretch);
        const int Target = FoldEquations<Scalar>.TargetSlot;
        return new(regression.TargetColumn, margin, regression.G(Target, Target).Sum, stretches, shape.LeastSlope);
    }
}
