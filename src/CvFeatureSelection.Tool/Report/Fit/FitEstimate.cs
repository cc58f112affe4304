namespace CvFeatureSelection.Tool;

/// <summary>A nested cross-validation of any task, as the report of <c>fit</c> shows it.</summary>
/// <param name="Measures">The measures, the main one first.</param>
/// <param name="Predictions">What was predicted for the outer folds' rows.</param>
/// <param name="SelectedByFold">The features that each outer fold selected.</param>
/// <param name="UnfinishedFits">How many of their fits ended unproven or unconverged.</param>
internal sealed record FitEstimate(
    (Measure Measure, Estimate Estimate)[] Measures,
    HeldOutPredictions Predictions,
    IReadOnlyList<string>[] SelectedByFold,
    int UnfinishedFits)
{
    public int FoldCount => SelectedByFold.Length;

    public static FitEstimate Of(NestedCrossValidationResult<string> nested) => new(
        [(Measure.Auc, nested.Auc), (Measure.Accuracy, nested.Accuracy), (Measure.BalancedAccuracy, nested.BalancedAccuracy)],
        nested.Predictions,
        [.. nested.Fits.Select(fit => fit.SelectedNames)],
        nested.UnfinishedFits);

    /// <param name="nested">The result.</param>
    /// <param name="classes">All classes, in the order in which to show them.</param>
    public static FitEstimate Of<TLabel>(NestedMulticlassResult<TLabel> nested, string[] classes)
        where TLabel : notnull => new(
        [(Measure.Accuracy, nested.Accuracy), (Measure.BalancedAccuracy, nested.BalancedAccuracy), (Measure.LogLoss, nested.LogLoss)],
        nested.Predictions with { Classes = classes },
        [.. nested.Fits.Select(fit => fit.SelectedNames)],
        nested.UnfinishedFits);

    public static FitEstimate Of(NestedRegressionResult nested) => new(
        [
            (Measure.RSquared, nested.RSquared),
            (Measure.RootMeanSquaredError, nested.RootMeanSquaredError),
            (Measure.MeanAbsoluteError, nested.MeanAbsoluteError),
        ],
        nested.Predictions,
        [.. nested.Fits.Select(fit => fit.SelectedNames)],
        nested.UnfinishedFits);
}
