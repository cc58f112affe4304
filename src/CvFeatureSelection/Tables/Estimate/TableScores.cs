namespace CvFeatureSelection;

/// <summary>How well one kind of model predicted the outer folds' rows. A measure that does not fit the task is NaN.</summary>
public sealed class TableScores
{
    internal TableScores(IReadOnlyList<(TrainingTable Rows, TablePrediction Predicted)> folds)
    {
        var measured = folds.Select(fold => Measure(fold.Rows, fold.Predicted)).ToList();
        Auc = new(measured.Select(fold => fold.Auc));
        Accuracy = new(measured.Select(fold => fold.Accuracy));
        BalancedAccuracy = new(measured.Select(fold => fold.BalancedAccuracy));
        LogLoss = new(measured.Select(fold => fold.LogLoss));
        RSquared = new(measured.Select(fold => fold.RSquared));
        RootMeanSquaredError = new(measured.Select(fold => fold.RootMeanSquaredError));
        MeanAbsoluteError = new(measured.Select(fold => fold.MeanAbsoluteError));
        Score = folds[0].Rows.Label.Task switch
        {
            TableTask.Binary => Auc,
            TableTask.Multiclass => Accuracy,
            _ => RSquared,
        };
    }

    /// <summary>The measure that <see cref="HonestEstimate.Measure"/> names: the AUC, the accuracy or R², by the task.</summary>
    public Estimate Score { get; }

    /// <summary>The area under the ROC curve, of a binary task.</summary>
    public Estimate Auc { get; }

    /// <summary>The share of the rows whose class was predicted.</summary>
    public Estimate Accuracy { get; }

    /// <summary>The mean of that share over the classes.</summary>
    public Estimate BalancedAccuracy { get; }

    /// <summary>The mean of −ln of the probability given to the row's class.</summary>
    public Estimate LogLoss { get; }

    /// <summary>The share of a number's variance that was explained.</summary>
    public Estimate RSquared { get; }

    /// <summary>The root of the mean squared error of a number.</summary>
    public Estimate RootMeanSquaredError { get; }

    /// <summary>The mean absolute error of a number.</summary>
    public Estimate MeanAbsoluteError { get; }

    /// <summary>The <see cref="Score"/>.</summary>
    public override string ToString() => Score.ToString();

    private static FoldScores Measure(TrainingTable rows, TablePrediction predicted)
    {
        var label = rows.Label;
        bool varies = label.Values.AsSpan().ContainsAnyExcept(label.Values[0]);
        if (!label.HasClasses)
        {
            return new()
            {
                RSquared = varies ? Metrics.RSquared(label.Values, predicted.Values, rows.Weights) : double.NaN,
                RootMeanSquaredError = Metrics.RootMeanSquaredError(label.Values, predicted.Values, rows.Weights),
                MeanAbsoluteError = Metrics.MeanAbsoluteError(label.Values, predicted.Values, rows.Weights),
            };
        }

        string[] actual = label.ClassNameOfRow();
        bool hasAuc = varies && label.Task == TableTask.Binary;
        return new()
        {
            Auc = hasAuc ? Metrics.Auc(label.ClassOfRow(), predicted.ProbabilitiesOf(label.Classes[1]), 1, rows.Weights) : double.NaN,
            Accuracy = Metrics.Accuracy(actual, predicted.Labels, rows.Weights),
            BalancedAccuracy = Metrics.BalancedAccuracy(actual, predicted.Labels, rows.Weights),
            LogLoss = Metrics.LogLoss(actual, predicted.Probabilities, label.Classes, rows.Weights),
        };
    }

    private sealed record FoldScores(
        double Auc = double.NaN,
        double Accuracy = double.NaN,
        double BalancedAccuracy = double.NaN,
        double LogLoss = double.NaN,
        double RSquared = double.NaN,
        double RootMeanSquaredError = double.NaN,
        double MeanAbsoluteError = double.NaN);
}
