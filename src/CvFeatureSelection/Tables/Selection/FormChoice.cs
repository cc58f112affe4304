namespace CvFeatureSelection;

/// <summary>
/// The third step of the recipe: the form and γ at which the model of all columns has the least held-out squared error. That is
/// the leave-one-out error, unless the rows are weighted or related: one row left out would then let its group or the future
/// in, so the error is that of the table's own kind of folds.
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
    public static FormChoice Make(TrainingTable rows, ReadColumn[] columns, TableOptions options, Deadline deadline)
    {
        var detail = EncodingDetail.For(columns, rows.RowCount, allowsCurves: !options.Straight);
        TableForm[] forms = options.Straight ? [TableForm.AsGiven, TableForm.Clipped] : Enum.GetValues<TableForm>();
        var designs = Array.ConvertAll(forms, form => new TableDesign(columns, form, detail));
        TableLimits.Check(designs[0], rows, options);

        bool isWide = designs[0].Width > Limits.WidestProof;
        int[] sample = rows.Sample([.. Enumerable.Range(0, rows.RowCount)], isWide ? MostRowsIfWide : MostRows);
        var sampled = (rows with { Candidates = [] }).Take(sample);
        FormChoice? best = null;
        try
        {
            foreach (var design in designs.Where(design => design.DiffersFromSimpler && design.Width > 0))
            {
                deadline.ThrowIfDue();
                var problem = TableProcedure.State(design, design.Encode(sample, options.Settings.Threads), sampled, options, repeats: 1);
                var choice = Tune(design, problem, sampled, deadline);
                best = best is null || Ties.Ceiling(choice.ErrorPerRow) < best.ErrorPerRow ? choice : best;
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
        }

        return best ?? new(designs[(int)TableForm.Clipped], 1 / (rows.Weights?.Average() ?? 1), ErrorPerRow: 0);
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
}
