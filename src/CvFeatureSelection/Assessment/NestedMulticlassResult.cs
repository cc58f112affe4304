namespace CvFeatureSelection;

/// <summary>How a selector for many classes did on rows that played no part in its selection, tuning or training. Immutable.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class NestedMulticlassResult<TLabel> : NestedTaskResult<CvMulticlassResult<TLabel>>
    where TLabel : notnull
{
    internal NestedMulticlassResult(OuterFold<TLabel, CvMulticlassResult<TLabel>>[] folds)
        : base(
            folds.Select(fold => fold.Fit),
            folds.Select(fold => fold.HeldOut),
            folds[0].X.Names,
            isUnconverged: fit => fit.Model.CalibrationWarning is not null)
    {
        var predictions = Array.ConvertAll(folds, fold => fold.Fit.Model.Predict(fold.X));
        Accuracy = new(folds.Select((fold, k) => Metrics.Accuracy(fold.Truth, predictions[k], fold.Weights)));
        BalancedAccuracy = new(folds.Select((fold, k) => Metrics.BalancedAccuracy(fold.Truth, predictions[k], fold.Weights)));
        LogLoss = new(folds.Select(LogLossOf));
        RowsOfUnseenClasses = folds.Sum(fold => fold.Truth.Count(label => !fold.Fit.Model.Classes.Contains(label)));
        Predictions = HeldOutPredictions.OfClasses(folds, Fits.SelectMany(fit => fit.Model.Classes).Distinct(), predictions);
    }

    /// <inheritdoc cref="NestedCrossValidationResult{TLabel}.Accuracy"/>
    public Estimate Accuracy { get; }

    /// <inheritdoc cref="NestedCrossValidationResult{TLabel}.BalancedAccuracy"/>
    public Estimate BalancedAccuracy { get; }

    /// <summary>The mean of −ln(the probability given to a row's own class), leaving out <see cref="RowsOfUnseenClasses"/>.</summary>
    public Estimate LogLoss { get; }

    /// <summary>
    /// How many held-out rows were of a class that their fold's training rows lacked. They count as mistakes, but have no
    /// probability to be scored by.
    /// </summary>
    public int RowsOfUnseenClasses { get; }

    internal HeldOutPredictions Predictions { get; }

    /// <summary>A summary for people: the scores, and how often each feature was chosen.</summary>
    public override string ToString()
    {
        string[] caveats = RowsOfUnseenClasses == 0
            ? []
            : [Invariant($"Held-out rows of a class unseen in training: {RowsOfUnseenClasses}. They are mistakes, and have no log loss.")];
        return Tally.Summary($"accuracy {Accuracy}, balanced accuracy {BalancedAccuracy}, log loss {LogLoss}", caveats);
    }

    private static double LogLossOf(OuterFold<TLabel, CvMulticlassResult<TLabel>> fold)
    {
        var model = fold.Fit.Model;
        double[] weights = [.. fold.Truth.Zip(fold.Weights, (label, weight) => model.Classes.Contains(label) ? weight : 0)];
        return weights.Sum() > 0 ? Metrics.LogLoss(fold.Truth, model.PredictProbability(fold.X), model.Classes, weights) : double.NaN;
    }
}
