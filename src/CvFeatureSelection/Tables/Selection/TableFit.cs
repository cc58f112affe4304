namespace CvFeatureSelection;

/// <summary>
/// One call of <see cref="TableSelector.Fit"/>, and how its time is shared. A short search comes first, which proves most tables
/// and leaves an answer to show if the caller cancels. The honest estimate comes next, and the rest goes to the proof.
/// </summary>
internal sealed class TableFit
{
    private const string Method = "Table selection";

    /// <summary>The work of the first search: about a second on one core.</summary>
    private const long FirstSearchWork = 2_000_000_000;

    /// <summary>The most of the remaining time that the estimate may take while a search is still to come.</summary>
    private const double EstimateShare = 0.75;

    private readonly TableOptions options;
    private readonly Deadline deadline;
    private readonly TableProblem posed;
    private readonly TableReporter reporter;
    private readonly CvOptions search;

    // What follows a search passes over the rows about as often as posing the problem did, so the limit keeps that time back.
    private readonly TimeSpan reserve;

    private TableFit(ScreenedTable table, TableOptions options, Deadline deadline)
    {
        this.options = options;
        this.deadline = deadline;
        reporter = new(options.Progress, table.Account, deadline);
        var started = deadline.Elapsed;
        posed = TableProcedure.Pose(table.Rows, table.Columns, options, deadline);
        reserve = deadline.Elapsed - started;
        search = options.Search with { Progress = reporter.ForSearch(posed.Design), FeatureEffects = false };
    }

    public static TableSelectionResult Run(FeatureTable table, string label, TableOptions options, CancellationToken token)
    {
        var deadline = new Deadline(options.Settings.TimeLimit ?? TableOptions.DefaultTimeLimit, token);
        var screened = ScreenedTable.Of(table, label, options);
        var fit = new TableFit(screened, options, deadline);
        var logger = options.Settings.Logger;
        Log.Started(logger, Method, screened.Columns.Length, screened.Rows.RowCount, fit.posed.Problem.Folds.Count);

        var result = fit.Run(screened.Account);
        foreach (var warning in result.Warnings)
        {
            Log.Warning(logger, warning.Message);
        }

        Log.Finished(logger, result.Status, result.CrossValidationLoss, result.SelectedColumns.Count, result.LowerBound, result.Elapsed);
        return result;
    }

    private TableSelectionResult Run(TableScreening screening)
    {
        search.Solver.Check(posed.Problem);
        Findings findings;
        OuterFolds? outer = null;
        if (options.Estimate)
        {
            var brief = search with { Solver = new BuiltInSolver(), WorkBudget = FirstSearchWork, BestOfEachSize = false };
            var first = TableProcedure.Select(posed, brief, Within(share: 1));
            bool isFinal = first.Status == SelectionStatus.Optimal && search is { Solver: BuiltInSolver, BestOfEachSize: false };
            outer = OuterFolds.Run(posed, options, reporter, Within(isFinal ? 1 : EstimateShare));
            findings = isFinal ? first : SearchOn(first);
        }
        else
        {
            findings = TableProcedure.Select(posed, search, Within(share: 1));
        }

        if (options.Search.FeatureEffects)
        {
            findings = SearchPlan.WithEffects(findings, deadline);
        }

        var outcome = TableProcedure.Complete(posed, findings, options);
        var warnings = screening.Warnings.Concat(OutcomeWarnings.Find(outcome, outer));
        return new(screening, outcome, outer?.Estimate, warnings, deadline);
    }

    /// <summary>The full search. If time runs out before it has caught up with the first, the first's answer stands.</summary>
    private Findings SearchOn(Findings first)
    {
        var full = TableProcedure.Select(posed, search, Within(share: 1));
        if (full.Status is not (SelectionStatus.TimeLimit or SelectionStatus.Cancelled) || first.Status == SelectionStatus.NumericalTrouble)
        {
            return full;
        }

        var better = full.Best.Objective <= first.Best.Objective && full.Alternatives.Length >= first.Alternatives.Length ? full : first;
        return full with
        {
            Alternatives = better.Alternatives,
            LowerBound = Math.Min(Math.Max(first.LowerBound, full.LowerBound), better.Best.Objective),
        };
    }

    /// <summary>A deadline after a share of the time that remains before the reserve.</summary>
    private Deadline Within(double share)
    {
        var remaining = deadline.Remaining;
        if (options.Settings.TimeLimit == TimeSpan.MaxValue)
        {
            return deadline;
        }

        // Effects are scored after the search, and cost little beside it.
        const double EffectsShare = 0.1;
        var kept = reserve + (options.Search.FeatureEffects ? remaining * EffectsShare : TimeSpan.Zero);
        var usable = kept < remaining / 2 ? remaining - kept : remaining / 2;
        return new(usable * share, deadline.Token);
    }
}
