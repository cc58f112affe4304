namespace CvFeatureSelection;

/// <summary>
/// A design with the γ at which the model of all its columns has the least held-out squared error on a sample of the rows. That is the
/// leave-one-out error, unless the rows are weighted or related: one row left out would then let its group or the future in, so the
/// error is that of the table's own kind of folds.
/// </summary>
/// <param name="Sampled">The sample in that design, at that γ and with its error.</param>
/// <param name="Sample">The sample's rows.</param>
internal sealed record TunedDesign(TableProblem Sampled, int[] Sample)
{
    // From 0.001 to 1000, in half decades, for rows whose mean weight is 1.
    private static readonly double[] GammasOnFolds = [.. Enumerable.Range(-6, 13).Select(half => Math.Pow(10, half / 2.0))];

    public TableDesign Design => Sampled.Design;
    public Problem Problem => Sampled.Problem;
    public double ErrorPerRow => Sampled.ErrorPerRow;

    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public static TunedDesign Of(TableDesign design, TrainingTable rows, int[] sample, TableOptions options, Deadline deadline)
    {
        deadline.ThrowIfDue();
        var matrix = design.Encode(sample, options.Settings.Threads);
        var sampled = TableProblem.Of((rows with { Candidates = [] }).Take(sample), design, matrix, options, repeats: 1);
        var (gamma, errorPerRow) = Tune(sampled.Problem, sampled.Rows, deadline);
        return new(sampled with { Problem = sampled.Problem with { Gamma = gamma }, ErrorPerRow = errorPerRow }, sample);
    }

    /// <summary>Whether its error is less than another's by more than round-off.</summary>
    public bool Beats(TunedDesign other) => Ties.Ceiling(ErrorPerRow) < other.ErrorPerRow;

    /// <summary>The AUC of the model of all columns on its folds, or NaN if they hold out only one class.</summary>
    public double HeldOutAuc(Deadline deadline)
    {
        var heldOut = CvFit.HeldOutScores(Problem, Problem.Evaluate(Problem.Candidates, deadline).Models);
        int[] classes = heldOut.Classes();
        bool canRank = classes.Contains(0) && classes.Contains(1) && !heldOut.Scores[0].Contains(double.NaN);
        return canRank ? Metrics.Auc(classes, heldOut.Scores[0], positiveLabel: 1, heldOut.Shares()) : double.NaN;
    }

    /// <summary>For each target column, the leave-one-out residual of each row of the sample.</summary>
    public double[][] Residuals(Deadline deadline) =>
    [
        .. LeaveOneOut.Scores(Problem, deadline)
            .Select((scores, column) => scores.Select((score, i) => Problem.Data.Target[i, column] - score).ToArray()),
    ];

    private static (double Gamma, double ErrorPerRow) Tune(Problem problem, TrainingTable rows, Deadline deadline)
    {
        double meanWeight = rows.Weights?.Average() ?? 1;
        if (rows.Weights is null && rows.Folds.Relation == RowRelation.Independent)
        {
            var tuned = LeaveOneOut.Tune(problem, deadline);
            return (tuned.Gamma, tuned.Error / rows.RowCount);
        }

        double[] gammas = Array.ConvertAll(GammasOnFolds, gamma => gamma / meanWeight);
        double[] errors = problem.IsWide()
            ? Array.ConvertAll(LeaveOneOut.Errors(problem, gammas, deadline), error => error / rows.RowCount)
            : ErrorsOnFolds(problem, gammas, deadline);
        int best = Array.IndexOf(errors, errors.Min());
        return (gammas[best], errors[best]);
    }

    private static double[] ErrorsOnFolds(Problem problem, double[] gammas, Deadline deadline)
    {
        // With the moments at hand, each γ costs a solve and no further sums over the training rows.
        problem.Cache<Scalar>().All(deadline);
        return Array.ConvertAll(
            gammas, gamma => (problem with { Gamma = gamma }).Evaluate(problem.Candidates, deadline).Loss / problem.Folds.HeldOutPerRepeat);
    }
}
