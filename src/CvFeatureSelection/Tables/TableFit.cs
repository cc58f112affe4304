namespace CvFeatureSelection;

/// <summary>
/// One call of <see cref="TableSelector.Fit"/>, and how its time is shared. A short search comes first, which proves most tables
/// and leaves an answer to show if the caller cancels. The honest estimate comes next, and the rest goes to the proof.
/// Interactions are looked for as soon as the additive answer is final, and the proof leaves them time.
/// </summary>
internal sealed class TableFit
{
    private const string Method = "Table selection";

    /// <summary>The work of the first search: about a second on one core.</summary>
    private const long FirstSearchWork = 2_000_000_000;

    /// <summary>The most of the remaining time that the estimate may take while a search is still to come.</summary>
    private const double EstimateShare = 0.75;

    /// <summary>The time that is kept for the default check for interactions, which seldom needs all of it.</summary>
    private const double CheckSeconds = 2;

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

        // A choice of the encoding that was cut short is not the one that another run makes, so it must not meet the checkpoint.
        if (deadline.IsDue)
        {
            search = search with { CheckpointFile = null };
        }
    }

    /// <summary>The most of the remaining time that an additive search may take.</summary>
    private double ProofShare => options switch
    {
        { Interactions: true } => 0.4,
        { InteractionCheck: true } => Math.Max(0.9, 1 - CheckSeconds / deadline.Remaining.TotalSeconds),
        _ => 1,
    };

    public static TableSelectionResult Run(FeatureTable table, string label, TableOptions options, CancellationToken token)
    {
        SearchCode.PrecompilePerFoldSearch(options.Settings);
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
            var brief = search with
            {
                Solver = new BuiltInSolver(),
                WorkerPool = null,
                WorkBudget = FirstSearchWork,
                BestOfEachSize = false,
            };
            findings = TableProcedure.Select(posed, brief, Within(ProofShare));
            if (findings.Status != SelectionStatus.Optimal || search is not { Solver: BuiltInSolver, BestOfEachSize: false })
            {
                outer = OuterFolds.Run(posed, options, reporter, Within(EstimateShare));
                findings = SearchOn(findings);
            }
        }
        else
        {
            findings = TableProcedure.Select(posed, search, Within(ProofShare));
        }

        if (options.Search.FeatureEffects)
        {
            findings = SearchPlan.WithEffects(findings, deadline);
        }

        var additive = TableProcedure.Complete(posed, findings, options);
        var interactions = FindInteractions(additive);
        if (options.Estimate)
        {
            outer ??= OuterFolds.Run(posed, options, reporter, Within(share: 1));
        }

        return Conclude(screening, additive, interactions, outer);
    }

    private InteractionResult? FindInteractions(TableOutcome additive)
    {
        if (!options.Interactions)
        {
            return InteractionStep.Run(additive, options, Within(share: 1));
        }

        reporter.StartInteractions();
        return InteractionStep.Run(additive, options, Within(share: 1), reporter.FinishInteractionFit);
    }

    private TableSelectionResult Conclude(
        TableScreening screening, TableOutcome additive, InteractionResult? interactions, OuterFolds? outer)
    {
        SelectionWarning[] ofInteractions = interactions?.Warning is { } warning ? [warning] : [];
        IEnumerable<SelectionWarning> Warnings(TableOutcome outcome, OuterFolds? folds) =>
            [.. screening.Warnings, .. ofInteractions, .. OutcomeWarnings.Find(outcome, folds)];

        // The estimate of a procedure that looks for interactions says nothing of a model that did not get to.
        var additiveOuter = outer is { Estimate.Additive: { } estimate } ? outer with { Estimate = estimate } : outer;
        if (options.Interactions && interactions?.Account.Outcome == InteractionOutcome.Stopped)
        {
            additive = additive with { Findings = additive.Findings with { Status = deadline.Reason } };
            outer = additiveOuter;
        }

        if (interactions?.WithKernel is not { } withKernel)
        {
            return new(screening, additive, outer?.Estimate, Warnings(additive, outer), deadline) { Interactions = interactions?.Account };
        }

        return new(screening, withKernel, outer?.Estimate, Warnings(withKernel, outer), deadline)
        {
            Interactions = interactions.Account,
            Additive = new(screening, additive, additiveOuter?.Estimate, Warnings(additive, additiveOuter), deadline),
        };
    }

    /// <summary>The full search. If time runs out before it has caught up with the first, the first's answer stands.</summary>
    private Findings SearchOn(Findings first)
    {
        var full = TableProcedure.Select(posed, search, Within(ProofShare));
        bool wasStopped = full.Status is SelectionStatus.TimeLimit or SelectionStatus.Cancelled or SelectionStatus.NoWorkers;
        if (!wasStopped || first.Status == SelectionStatus.NumericalTrouble)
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
