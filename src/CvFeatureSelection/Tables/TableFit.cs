namespace CvFeatureSelection;

/// <summary>
/// One call of <see cref="TableSelector.Fit"/>: the procedure on all rows, and its honest estimate. A brief advance of the search
/// comes first, which proves most tables and leaves an answer to show if the caller cancels. If that leaves the search unfinished,
/// the estimate comes next, and the search then goes on from where it stood.
/// </summary>
internal static class TableFit
{
    private const string Method = "Table selection";

    /// <summary>The work of the brief advance: about a second on one core.</summary>
    private const long BriefWork = 2_000_000_000;

    public static TableSelectionResult Run(Recipe recipe, FeatureTable table, string label, TableOptions options, CancellationToken token)
    {
        if (options is { ConfirmedOnly: true, Interactions: true })
        {
            throw new Wording("No test confirms the columns of a term for interactions, so ")
                .Then(Cure.ConfirmedOnly).Then(" cannot be combined with ").Then(Cure.Interactions).Then(".").ToError();
        }

        SearchCode.PrecompilePerFoldSearch(options.Settings);
        var deadline = new Deadline(options.Settings.TimeLimit ?? TableOptions.DefaultTimeLimit, token, options.Clock);
        var screened = ScreenedTable.Of(recipe, table, label, options);
        var reporter = new TableReporter(options.Progress, screened.Account, deadline);
        var screenedAt = deadline.Elapsed;
        using var procedure = new TableProcedure(recipe, screened.Rows, screened.Columns, new(options, reporter, deadline));
        var time = new TimeShares(deadline, encodingTime: deadline.Elapsed - screenedAt, options);
        var logger = options.Settings.Logger;
        Log.Started(logger, Method, screened.Columns.Length, screened.Rows.RowCount, procedure.Encoded.Problem.Folds.Count);

        OuterFolds? outer = null;
        if (options.Estimate)
        {
            procedure.Search.AdvanceBriefly(BriefWork, time.ForSearch());
            outer = procedure.Search.IsUnfinished ? RunOuterFolds(time.ForEstimateBeforeSearch()) : null;
        }

        procedure.Search.Advance(time.ForSearch());
        var outcome = procedure.Finish(time.ForTheRest());
        if (options.Estimate)
        {
            outer ??= RunOuterFolds(time.ForTheRest());
        }

        TableVerdicts? verdicts = null;
        if (options.WantsVerdicts)
        {
            reporter.Start(TableStage.Judging);
            verdicts = new(new(outcome.Additive ?? outcome, procedure.Search.Leader, options), time.ForVerdicts());
        }

        var result = Conclude(screened.Account, outcome, outer, verdicts, new(table, options), deadline);
        foreach (var warning in result.Warnings)
        {
            Log.Warning(logger, warning.Message);
        }

        Log.Finished(logger, result.Status, result.CrossValidationLoss, result.SelectedColumns.Count, result.LowerBound, result.Elapsed);
        return result;

        OuterFolds RunOuterFolds(Deadline share) => OuterFolds.Run(recipe, procedure.Encoded, options, reporter, share);
    }

    private static TableSelectionResult Conclude(
        TableScreening screening, TableOutcome outcome, OuterFolds? outer, TableVerdicts? verdicts, TrainingRecorder recorder,
        Deadline clock)
    {
        var additiveOuter = outer is { Estimate.Additive: { } estimate } ? outer with { Estimate = estimate } : outer;

        // The estimate of a procedure that looks for interactions says nothing of a model that did not get to.
        if (outcome.Interactions?.Outcome == InteractionOutcome.Stopped)
        {
            outer = additiveOuter;
        }

        var judgement = verdicts?.For(screening, outcome) ?? Judgement.None;
        SelectionWarning[] warnings =
            [.. screening.Warnings, .. outcome.Warnings, .. OutcomeWarnings.Find(outcome, outer), .. judgement.Warnings];
        return new(screening, recorder.Record(outcome, outer?.Estimate), outer?.Estimate, warnings, clock)
        {
            Judgement = judgement,
            Spending = BudgetSpending.Of(outcome, recorder.Options),
            Additive = outcome.Additive is null ? null : Conclude(screening, outcome.Additive, additiveOuter, verdicts, recorder, clock),
        };
    }
}
