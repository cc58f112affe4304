using MathNet.Numerics.Statistics;

namespace CvFeatureSelection;

/// <summary>How well one kind of model predicted the outer folds' rows. A measure that does not fit the task is NaN.</summary>
public sealed class TableScores
{
    internal TableScores(IReadOnlyList<(TrainingTable Rows, TablePrediction Predicted)> folds, bool isPartial, int foldsPerDeal)
    {
        var measured = folds.Select(fold => FoldScores.Of(fold.Rows, fold.Predicted)).ToList();
        var bootstraps = isPartial ? folds.Select(fold => new FoldBootstrap(fold.Rows, fold.Predicted)).ToList() : null;
        Estimate Gather(Func<FoldScores, double> measure, bool isShare = false) => OfFolds(measure, isShare).OverDeals(foldsPerDeal);
        Estimate OfFolds(Func<FoldScores, double> measure, bool isShare) => bootstraps is null
            ? new(measured.Select(measure))
            : new(measured.Select(measure), bootstraps.Select(fold => fold.Deviation(measure, isShare)).Where(double.IsFinite).Mean());

        Auc = Gather(fold => fold.Auc, isShare: true);
        Accuracy = Gather(fold => fold.Accuracy, isShare: true);
        BalancedAccuracy = Gather(fold => fold.BalancedAccuracy, isShare: true);
        LogLoss = Gather(fold => fold.LogLoss);
        RSquared = Gather(fold => fold.RSquared);
        RootMeanSquaredError = Gather(fold => fold.RootMeanSquaredError);
        MeanAbsoluteError = Gather(fold => fold.MeanAbsoluteError);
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
}
