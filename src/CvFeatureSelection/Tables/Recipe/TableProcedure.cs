namespace CvFeatureSelection;

/// <summary>A table as a problem for the search.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="Design">How their columns became the problem's inputs.</param>
/// <param name="Problem">The problem, at the chosen γ.</param>
internal sealed record TableProblem(TrainingTable Rows, TableDesign Design, Problem Problem);

/// <summary>What the procedure made of some rows.</summary>
/// <param name="Posed">The problem.</param>
/// <param name="Findings">What the search found, with its certificate.</param>
/// <param name="Model">The model.</param>
internal sealed record TableOutcome(TableProblem Posed, Findings Findings, TableModel Model);

/// <summary>
/// The recipe: screen, encode, choose, select, calibrate. <see cref="Run"/> is all of it, as each outer fold of the honest
/// estimate repeats it. The fit of all rows takes the same steps one by one, so that it can report and share its time.
/// Both may then hand the outcome to <see cref="InteractionStep"/>.
/// </summary>
internal static class TableProcedure
{
    // The price of a compact model's column, in errors of one row: as in Akaike's criterion, a column of noise seldom pays it.
    private const double RowsPerColumnPrice = 2;

    // Fewer cells are screened before a second thread has started.
    private const long LeastParallelCells = 100_000;

    public static TableOutcome Run(TrainingTable rows, TableOptions options, Deadline deadline)
    {
        var screen = Screen(rows, options);
        deadline.ThrowIfDue();
        var posed = Pose(rows, screen.Kept, options, deadline);
        deadline.ThrowIfDue();
        var findings = Select(posed, options.Search, deadline);
        deadline.ThrowIfDue();
        return Complete(posed, findings, options);
    }

    public static ColumnScreen Screen(TrainingTable rows, TableOptions options) =>
        ColumnScreen.Of(rows.Candidates, (long)rows.RowCount * rows.Candidates.Length < LeastParallelCells ? 1 : options.Settings.Threads);

    /// <summary>Chooses the form and γ, encodes the rows, and deals the folds.</summary>
    public static TableProblem Pose(TrainingTable rows, ReadColumn[] columns, TableOptions options, Deadline deadline)
    {
        var choice = FormChoice.Make(rows, columns, options, deadline);
        var design = choice.Design;
        int repeats = TableLimits.Repeats(design, rows, options);
        var matrix = design.Encode([.. Enumerable.Range(0, rows.RowCount)], options.Settings.Threads);
        var problem = State(design, matrix, rows, options, repeats);
        double price = options.Compact ? RowsPerColumnPrice * choice.ErrorPerRow * repeats : 0;
        return new(rows, design, problem with { Gamma = choice.Gamma, Constraints = problem.Constraints with { Price = price } });
    }

    /// <summary>The problem of choosing whole columns by the squared loss, standardised.</summary>
    public static Problem State(TableDesign design, FeatureMatrix matrix, TrainingTable rows, TableOptions options, int repeats)
    {
        var settings = options.Settings with { SampleWeights = rows.Weights };
        var data = new Dataset(matrix, rows.Label.ToTarget(), settings);

        // An outer fold may have fewer columns to select from than the whole table has.
        var attainable = options with { MinColumns = Math.Min(options.MinColumns, design.Inputs.Length) };
        var constraints = attainable.Constrain(design.Inputs, [.. design.Encodings.Select(encoding => encoding.Column)]);
        return new(data, settings, Loss.Squared, constraints, rows.Folds.Deal(data, options.FoldCount, repeats, settings.Seed));
    }

    public static Findings Select(TableProblem posed, CvOptions search, Deadline deadline) =>
        SearchPlan.Run(posed.Problem with { Wanted = search.Alternatives }, search with { Gammas = [posed.Problem.Gamma] }, deadline);

    /// <summary>All that follows the search.</summary>
    public static TableOutcome Complete(TableProblem posed, Findings findings, TableOptions options) =>
        new(posed, findings, ModelOf(posed, findings.Best, options));

    /// <summary>The mean of the folds' models of a subset, calibrated on their held-out scores.</summary>
    public static TableModel ModelOf(TableProblem posed, SubsetEvaluation evaluation, TableOptions options)
    {
        var label = posed.Rows.Label;
        var (intercepts, terms) = posed.Design.Decode(evaluation.Average());
        if (!label.HasClasses)
        {
            return new(label.Name, intercepts, terms, decision: null, ModelNotes.None);
        }

        double[] baseRates = label.BaseRates(posed.Rows.Weights);
        var decision = terms.Count == 0
            ? ClassDecision.Uninformed(label, baseRates)
            : ClassDecision.Calibrated(label, baseRates, HeldOutScores(posed, evaluation));
        var model = new TableModel(label.Name, intercepts, terms, decision, ModelNotes.None);
        return options.BaseRateCut ? model.WithBaseRateCut() : model;
    }

    private static CalibrationData HeldOutScores(TableProblem posed, SubsetEvaluation evaluation)
    {
        // Survey weights are no counts of rows, and must not make the calibration surer than the rows allow.
        double meanWeight = posed.Rows.Weights?.Average() ?? 1;
        double[]? weights = posed.Rows.Weights?.Select(weight => weight / meanWeight).ToArray();
        return CvFit.HeldOutScores(posed.Problem, evaluation.Models) with { WeightOfRow = weights };
    }
}
