namespace CvFeatureSelection;

/// <summary>
/// The form and γ at which the model of all columns has the least held-out squared error. That is
/// the leave-one-out error, unless the rows are weighted or related: one row left out would then let its group or the future
/// in, so the error is that of the table's own kind of folds.
/// <para>
/// With a rare class, curves can lower that error just by bending a straight score towards its probability. Their flat part then
/// ranks most rows by noise. So there they must also rank the held-out rows better than the best straight form does.
/// </para>
/// </summary>
/// <param name="Design">The columns in the chosen form.</param>
/// <param name="Gamma">The chosen γ.</param>
/// <param name="ErrorPerRow">The error there, for each held-out row.</param>
internal sealed record FormChoice(TableDesign Design, double Gamma, double ErrorPerRow)
{
    // The best γ hardly changes with the number of rows, so a sample will do. On wide data the work grows with its cube.
    private const int MostRows = 50_000, MostRowsIfWide = 500;

    // From 0.001 to 1000, in half decades, for rows whose mean weight is 1.
    private static readonly double[] GammasOnFolds = [.. Enumerable.Range(-6, 13).Select(half => Math.Pow(10, half / 2.0))];

    /// <summary>If the deadline falls first, the best so far; and before any, the middle of the forms and of the grid.</summary>
    public static FormChoice Make(
        TrainingTable rows, ReadColumn[] columns, ColumnEncoder[] encoders, TableOptions options, Deadline deadline)
    {
        var detail = EncodingDetail.For(columns, encoders, rows.RowCount, allowsCurves: !options.Straight);
        TableForm[] forms = options.Straight ? [TableForm.AsGiven, TableForm.Clipped] : Enum.GetValues<TableForm>();
        var designs = Array.ConvertAll(forms, form => new TableDesign(columns, encoders, form, detail));
        TableLimits.Check(designs[0], rows, options);

        bool isWide = designs[0].Width > Limits.WidestProof;
        int[] sample = rows.Sample([.. Enumerable.Range(0, rows.RowCount)], isWide ? MostRowsIfWide : MostRows);
        var sampled = (rows with { Candidates = [] }).Take(sample);
        TunedForm? best = null;
        try
        {
            foreach (var design in designs.Where(design => design.DiffersFromSimpler && design.Width > 0))
            {
                deadline.ThrowIfDue();
                var matrix = design.Encode(sample, options.Settings.Threads);
                var problem = TableProblem.Of(sampled, design, matrix, options, repeats: 1).Problem;
                var tuned = new TunedForm(Tune(design, problem, sampled, deadline), problem);
                best = best is null || IsBetter(tuned, best, sampled, deadline) ? tuned : best;
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
        }

        return best?.Choice ?? new(designs[(int)TableForm.Clipped], 1 / (rows.Weights?.Average() ?? 1), ErrorPerRow: 0);
    }

    private static bool IsBetter(TunedForm tuned, TunedForm simpler, TrainingTable rows, Deadline deadline)
    {
        if (!(Ties.Ceiling(tuned.Choice.ErrorPerRow) < simpler.Choice.ErrorPerRow))
        {
            return false;
        }

        bool hasRareClass = rows.Label.Task == TableTask.Binary && RareClass.Find(rows.Label.BaseRates(rows.Weights)) is not null;
        bool mustRankBetter = hasRareClass && tuned.Choice.Design.Form == TableForm.Curved && !tuned.Problem.IsWide();
        return !mustRankBetter || !(HeldOutAuc(tuned, deadline) < HeldOutAuc(simpler, deadline));
    }

    /// <summary>The AUC of the model of all columns on its folds, or NaN if they hold out only one class.</summary>
    private static double HeldOutAuc(TunedForm tuned, Deadline deadline)
    {
        var problem = tuned.Problem with { Gamma = tuned.Choice.Gamma };
        var heldOut = CvFit.HeldOutScores(problem, problem.Evaluate(problem.Candidates, deadline).Models);
        int[] classes = heldOut.Classes();
        bool canRank = classes.Contains(0) && classes.Contains(1) && !heldOut.Scores[0].Contains(double.NaN);
        return canRank ? Metrics.Auc(classes, heldOut.Scores[0], positiveLabel: 1, heldOut.Shares()) : double.NaN;
    }

    private static FormChoice Tune(TableDesign design, Problem problem, TrainingTable rows, Deadline deadline)
    {
        double meanWeight = rows.Weights?.Average() ?? 1;
        if (rows.Weights is null && rows.Folds.Relation == RowRelation.Independent)
        {
            var tuned = LeaveOneOut.Tune(problem, deadline);
            return new(design, tuned.Gamma, tuned.Error / rows.RowCount);
        }

        double[] gammas = Array.ConvertAll(GammasOnFolds, gamma => gamma / meanWeight);
        double[] errors = problem.IsWide()
            ? Array.ConvertAll(LeaveOneOut.Errors(problem, gammas, deadline), error => error / rows.RowCount)
            : ErrorsOnFolds(problem, gammas, deadline);
        int best = Array.IndexOf(errors, errors.Min());
        return new(design, gammas[best], errors[best]);
    }

    private static double[] ErrorsOnFolds(Problem problem, double[] gammas, Deadline deadline)
    {
        // With the moments at hand, each γ costs a solve and no further sums over the training rows.
        problem.Cache<Scalar>().All(deadline);
        return Array.ConvertAll(
            gammas, gamma => (problem with { Gamma = gamma }).Evaluate(problem.Candidates, deadline).Loss / problem.Folds.HeldOutPerRepeat);
    }

    /// <summary>A form at its best γ, and the sampled rows in that form.</summary>
    private sealed record TunedForm(FormChoice Choice, Problem Problem);
}
