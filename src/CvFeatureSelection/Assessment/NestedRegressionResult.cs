namespace CvFeatureSelection;

/// <summary>How a regression selector did on rows that played no part in its selection, tuning or training. Immutable.</summary>
public sealed class NestedRegressionResult : NestedTaskResult<CvRegressionResult>
{
    internal NestedRegressionResult(OuterFold<double, CvRegressionResult>[] folds)
        : base(folds.Select(fold => fold.Fit), folds.Select(fold => fold.HeldOut), folds[0].X.Names)
    {
        double[][] predictions = Array.ConvertAll(folds, fold => fold.Fit.Model.Predict(fold.X));
        RSquared = new(folds.Select((fold, k) => Metrics.RSquared(fold.Truth, predictions[k], fold.Weights)));
        RootMeanSquaredError = new(folds.Select((fold, k) => Metrics.RootMeanSquaredError(fold.Truth, predictions[k], fold.Weights)));
        MeanAbsoluteError = new(folds.Select((fold, k) => Metrics.MeanAbsoluteError(fold.Truth, predictions[k], fold.Weights)));
        Predictions = HeldOutPredictions.OfNumbers(folds, predictions);
    }

    /// <summary>R² about each fold's own held-out mean. It is undefined in a fold whose values are all the same.</summary>
    public Estimate RSquared { get; }

    /// <summary>The root of the mean squared error, in the target's units.</summary>
    public Estimate RootMeanSquaredError { get; }

    /// <summary>The mean absolute error, in the target's units.</summary>
    public Estimate MeanAbsoluteError { get; }

    internal HeldOutPredictions Predictions { get; }

    /// <summary>A summary for people: the scores, and how often each feature was chosen.</summary>
    public override string ToString() =>
        Tally.Summary($"R² {RSquared}, RMSE {RootMeanSquaredError.ToString("G4")}, MAE {MeanAbsoluteError.ToString("G4")}");
}
