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
    public static FitEstimate Of(NestedCrossValidationResult<string> nested, TrainingData data)
    {
        var model = nested.Fits[0].Model;
        var folds = new OuterRows(nested.HeldOutRows, data);
        var predictions = folds.OfClasses([model.NegativeLabel, model.PositiveLabel], (fold, x) => nested.Fits[fold].Model.Predict(x)) with
        {
            Scores = folds.Join((fold, x) => nested.Fits[fold].Model.DecisionFunction(x)),
        };
        return new(
            [(Measure.Auc, nested.Auc), (Measure.Accuracy, nested.Accuracy), (Measure.BalancedAccuracy, nested.BalancedAccuracy)],
            predictions,
            [.. nested.Fits.Select(fit => fit.SelectedNames)],
            nested.UnfinishedFits);
    }

    public static FitEstimate Of<TLabel>(NestedMulticlassResult<TLabel> nested, TrainingData data)
        where TLabel : notnull
    {
        var folds = new OuterRows(nested.HeldOutRows, data);
        return new(
            [(Measure.Accuracy, nested.Accuracy), (Measure.BalancedAccuracy, nested.BalancedAccuracy), (Measure.LogLoss, nested.LogLoss)],
            folds.OfClasses(data.Classes, (fold, x) => Array.ConvertAll(nested.Fits[fold].Model.Predict(x), label => $"{label}")),
            [.. nested.Fits.Select(fit => fit.SelectedNames)],
            nested.UnfinishedFits);
    }

    public static FitEstimate Of(NestedRegressionResult nested, TrainingData data) => new(
        [
            (Measure.RSquared, nested.RSquared),
            (Measure.RootMeanSquaredError, nested.RootMeanSquaredError),
            (Measure.MeanAbsoluteError, nested.MeanAbsoluteError),
        ],
        new OuterRows(nested.HeldOutRows, data).OfNumbers((fold, x) => nested.Fits[fold].Model.Predict(x)),
        [.. nested.Fits.Select(fit => fit.SelectedNames)],
        nested.UnfinishedFits);

    /// <summary>The held-out rows of all outer folds, one fold after another.</summary>
    private sealed class OuterRows(IReadOnlyList<IReadOnlyList<int>> heldOut, TrainingData data)
    {
        public T[] Join<T>(Func<int, FeatureMatrix, T[]> predict) =>
            [.. heldOut.SelectMany((rows, fold) => predict(fold, data.X.Take([.. rows])))];

        public HeldOutPredictions OfClasses(string[] classes, Func<int, FeatureMatrix, string[]> predict) => new(data.LabelName)
        {
            Classes = classes,
            ActualLabels = Gather(data.Y),
            PredictedLabels = Join(predict),
            Weights = Gather(data.Weights),
        };

        public HeldOutPredictions OfNumbers(Func<int, FeatureMatrix, double[]> predict) =>
            new(data.LabelName) { ActualValues = Gather(data.Values), PredictedValues = Join(predict), Weights = Gather(data.Weights) };

        private T[] Gather<T>(T[]? ofRow) => ofRow is null ? [] : [.. heldOut.SelectMany(rows => rows).Select(row => ofRow[row])];
    }
}
