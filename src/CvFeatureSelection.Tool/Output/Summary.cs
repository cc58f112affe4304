namespace CvFeatureSelection.Tool;

/// <summary>What the terminal and the report both say about a result.</summary>
internal static class Summary
{
    public static string Headline(FitOutcome fit, TrainingData data) =>
        $"{fit.Method} selected {fit.Features.Subset.Length} of {Phrases.Count(data.X.ColumnCount, "feature")} "
        + $"on {data.X.RowCount} rows" + (data.DroppedRows > 0 ? $" ({data.DroppedRows} dropped)." : ".");

    public static (string Name, string Value)[] Facts(object result) => result switch
    {
        ICvResult cv =>
        [
            ("Status", Explain(cv.Status)),
            ("Cross-validation loss", $"{cv.CrossValidationLoss:G7} ± {cv.StandardError:G3}"),
            ("Lower bound", $"{cv.LowerBound:G7} (gap {cv.Gap:0.##%})"),
            ("Folds", $"{cv.FoldLosses.Count}"),
            ("Gamma", $"{cv.Gamma:G4}"),
        ],
        LogisticSelectionResult<string> logistic =>
        [
            ("Status", Explain(logistic.Status)),
            ("Criterion", $"{logistic.Criterion:G7}"),
            ("Lower bound", $"{logistic.LowerBound:G7} (gap {logistic.Gap:0.##%})"),
        ],
        SvmSelectionResult<string> svm => [("Status", svm.Converged ? "Converged" : "Not converged"), ("C", $"{svm.C:G4}")],
        _ => [],
    };

    public static string Bounds(SearchProgress now) => now.ScannedShare is { } share
        ? $"loss {now.UpperBound:G6}, {Math.Floor(100 * share)}% of all subsets checked"
        : $"loss {now.UpperBound:G6}, lower bound {now.LowerBound:G6}, gap {now.Gap:0.##%}";

    public static string Rule(LinearModel<string> model) =>
        $"A score of 0 or more predicts '{model.PositiveLabel}', and below 0 '{model.NegativeLabel}'.";

    public static string Features(ScoredSubset subset) =>
        subset.SelectedNames.Count == 0 ? "(none)" : string.Join(", ", subset.SelectedNames);

    public static string Loss(ScoredSubset subset) => Loss(subset.CrossValidationLoss, subset.Status);

    public static string Loss(double loss, SelectionStatus status) =>
        $"{loss:G7}" + (status == SelectionStatus.Optimal ? "" : " (unproven)");

    private static string Explain(SelectionStatus status) => status switch
    {
        SelectionStatus.Optimal => $"{status} (proven)",
        SelectionStatus.NumericalTrouble => $"{status} (round-off left the proof in doubt)",
        _ => $"{status} (the best found so far)",
    };
}
