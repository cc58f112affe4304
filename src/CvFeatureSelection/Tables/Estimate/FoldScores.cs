namespace CvFeatureSelection;

/// <summary>How well a model predicted one fold's rows. A measure that does not fit the task or the rows is NaN.</summary>
internal sealed record FoldScores(
    double Auc = double.NaN,
    double Accuracy = double.NaN,
    double BalancedAccuracy = double.NaN,
    double LogLoss = double.NaN,
    double RSquared = double.NaN,
    double RootMeanSquaredError = double.NaN,
    double MeanAbsoluteError = double.NaN)
{
    public static FoldScores Of(TrainingTable rows, TablePrediction predicted)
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
}
