namespace CvFeatureSelection;

/// <summary>
/// The one driver of a <see cref="Recipe"/>: encode, search, fit. It is an object, so that the fit of all rows can do other things
/// between two advances of its search. An outer fold of the honest estimate takes all the steps at once, with <see cref="Run"/>.
/// Every step that chooses anything by the label belongs here, so that the estimate repeats it.
/// </summary>
internal sealed class TableProcedure : IDisposable
{
    private readonly Recipe recipe;
    private readonly TableOptions options;
    private readonly TableReporter? reporter;

    /// <summary>Encodes the rows and plans their search.</summary>
    /// <exception cref="ArgumentException">The table is too large, or the solver cannot take it.</exception>
    public TableProcedure(Recipe recipe, TrainingTable rows, ReadColumn[] columns, StepContext context)
    {
        this.recipe = recipe;
        (options, reporter, var deadline) = context;
        Encoded = Encode(recipe, rows, columns, context);
        var search = options.Search with
        {
            Progress = reporter?.ForSearch(Encoded),
            Horizon = TableLimits.Horizon,
            GivesUpEarly = options.IsAuto,

            // A choice of the encoding that was cut short is not the one that another run makes, so it must not meet the checkpoint.
            CheckpointFile = deadline.IsDue ? null : options.Search.CheckpointFile,
        };
        bool stands = Encoded.Shortlisting is { IsSearched: false };
        Search = Encoded.PlanSearch(stands ? new() { Solver = new StandingSolver(), Progress = search.Progress } : search, deadline);
        if (Encoded.Shortlisting is { } shortlisting)
        {
            Search.StartFrom(Encoded.Problem.Evaluate(shortlisting.Start, Deadline.Never));
        }
    }

    public TableProblem Encoded { get; }

    /// <summary>The search, which must be advanced at least once before <see cref="Finish"/>.</summary>
    public SearchPlan Search { get; }

    /// <summary>The whole procedure, from the screening on.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell, so that the outcome would not be the procedure's.</exception>
    public static TableOutcome Run(Recipe recipe, TrainingTable rows, TableOptions options, Deadline deadline)
    {
        var screen = ColumnScreen.Of(rows.Candidates, options.Settings.Threads);
        deadline.ThrowIfDue();
        using var procedure = new TableProcedure(recipe, rows, screen.Kept, new(options, Reporter: null, deadline));
        deadline.ThrowIfDue();
        procedure.Search.Advance(deadline);
        deadline.ThrowIfDue();
        var outcome = procedure.Finish(deadline);
        deadline.ThrowIfDue();
        return outcome;
    }

    /// <summary>All that comes before the search: it chooses the form and γ, encodes the rows, and deals the folds.</summary>
    public static TableProblem Encode(Recipe recipe, TrainingTable rows, ReadColumn[] columns, StepContext context)
    {
        if (recipe.ForWideTables?.Invoke(rows, columns, recipe.Encoders, context) is { } shortlisted)
        {
            return shortlisted;
        }

        var options = context.Options;
        var (design, gamma, errorPerRow) = FormChoice.Make(rows, columns, recipe, options, context.Deadline);
        var matrix = design.Encode([.. Enumerable.Range(0, rows.RowCount)], options.Settings.Threads);
        var encoded = TableProblem.Of(rows, design, matrix, options, TableLimits.Repeats(design, rows, options));
        encoded = encoded with { Problem = encoded.Problem with { Gamma = gamma }, ErrorPerRow = errorPerRow };
        foreach (var step in recipe.BeforeSearch)
        {
            encoded = step(encoded, context);
        }

        return encoded;
    }

    public void Dispose() => Search.Dispose();

    /// <summary>All that follows the search. However late it is, there is a model.</summary>
    public TableOutcome Finish(Deadline deadline)
    {
        var findings = Search.Conclude(deadline);
        var confirmedOnly = options.ConfirmedOnly ? ConfirmedOnly.Of(Encoded, findings, options, deadline) : null;
        findings = confirmedOnly?.Findings ?? findings;
        if (Encoded.Rows.Label.HasClasses)
        {
            reporter?.Start(TableStage.Calibrating);
        }

        var fit = FinalFit.Of(Encoded, findings.Best, options, deadline);
        var outcome = new TableOutcome(Encoded, findings, fit.Model).WithWarning(fit.Warning);
        outcome = outcome.WithWarning(confirmedOnly?.Warning) with { ConfirmedOnly = confirmedOnly };
        if (!Encoded.HasAllColumns)
        {
            outcome = outcome with { Findings = findings.AmongMoreInputs(), ShortlistFindings = findings };
        }

        foreach (var step in recipe.AfterSearch)
        {
            outcome = step(outcome, new(options, reporter, deadline));
        }

        return outcome;
    }
}
