namespace CvFeatureSelection.Tool;

/// <summary>A stop left a selection without any column. That is no answer, so the command saves nothing that would pass for one.</summary>
/// <param name="stop">What ended the search.</param>
internal sealed class EmptyAnswerException(SelectionStatus stop) : Exception(Explain(stop))
{
    public bool WasInterrupted => stop == SelectionStatus.Cancelled;

    /// <summary>Null if columns were selected, or if none were for another reason than a stop.</summary>
    public static EmptyAnswerException? Of(TableSelectionResult result)
    {
        // A proof among additive models says nothing of the interactions that were asked for.
        bool isSettled = result.Gap == 0 && result.Interactions is not { Outcome: InteractionOutcome.Stopped };
        bool foundNone = result.SelectedColumns.Count == 0 && !result.LeftOut.Any(left => left.Reason == LeftOutReason.NotConfirmed);
        return foundNone && !isSettled ? Of(result.Status) : null;
    }

    /// <inheritdoc cref="Of(TableSelectionResult)"/>
    public static EmptyAnswerException? Of(FitOutcome fit, CancellationToken cancellation) => fit.Result switch
    {
        _ when fit.Features.Subset.Length > 0 => null,
        ICvResult { Gap: not 0 } cv => Of(cv.Status),
        LogisticSelectionResult<string> logistic => Of(logistic.Status),
        SvmSelectionResult<string> { WasStopped: true } =>
            new(cancellation.IsCancellationRequested ? SelectionStatus.Cancelled : SelectionStatus.TimeLimit),
        _ => null,
    };

    private static EmptyAnswerException? Of(SelectionStatus status) =>
        status is SelectionStatus.TimeLimit or SelectionStatus.Cancelled or SelectionStatus.SolverLimit ? new(status) : null;

    private static string Explain(SelectionStatus stop)
    {
        var (cause, cure) = stop switch
        {
            SelectionStatus.Cancelled => ("The search was interrupted", ""),
            SelectionStatus.TimeLimit => ("Time ran out", " Raise --time-limit."),
            _ => ("The solver reached a limit", " Raise that limit."),
        };
        return $"{cause} before any column was found that helps, though some may. No model, table or report was written.{cure}";
    }
}
