namespace CvFeatureSelection;

/// <summary>How a selector for two classes did on rows that played no part in its selection, tuning or training. Immutable.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class NestedCrossValidationResult<TLabel>
    where TLabel : notnull
{
    private readonly SelectionTally tally;

    internal NestedCrossValidationResult(string method, OuterFold<TLabel, SelectionResult<TLabel>>[] folds)
    {
        Method = method;
        Fits = folds.Select(fold => fold.Fit).ToReadOnly();
        HeldOutRows = folds.Select(fold => Array.AsReadOnly(fold.HeldOut)).ToReadOnly();
        tally = new(method, Fits[0].Model.FeatureNames, [.. Fits.Select(fit => fit.Mask)], Fits.Count(IsUnfinished));

        var predictions = Array.ConvertAll(folds, fold => fold.Fit.Model.Predict(fold.X));
        double[][] scores = Array.ConvertAll(folds, fold => fold.Fit.Model.DecisionFunction(fold.X));
        Auc = new(folds.Zip(scores, AucOf));
        Accuracy = new(folds.Select((fold, k) => Metrics.Accuracy(fold.Truth, predictions[k], fold.Weights)));
        BalancedAccuracy = new(folds.Select((fold, k) => Metrics.BalancedAccuracy(fold.Truth, predictions[k], fold.Weights)));
        LogLoss = new(folds.Select(LogLossOf));

        TLabel[] classes = [Fits[0].Model.NegativeLabel, Fits[0].Model.PositiveLabel];
        Predictions = HeldOutPredictions.OfClasses(folds, classes, predictions) with { Scores = [.. scores.SelectMany(ofFold => ofFold)] };
    }

    /// <summary>The method's name, such as CV-SVM.</summary>
    public string Method { get; }

    /// <summary>The area under the ROC curve. It is undefined in a fold that holds out only one class.</summary>
    public Estimate Auc { get; }

    /// <summary>The fraction of held-out rows predicted rightly.</summary>
    public Estimate Accuracy { get; }

    /// <summary>The accuracy within each class that a fold holds out, averaged over those classes.</summary>
    public Estimate BalancedAccuracy { get; }

    /// <summary>The mean of −ln(the probability given to a row's own class). It is undefined for models without probabilities.</summary>
    public Estimate LogLoss { get; }

    /// <summary>The number of features selected.</summary>
    public Estimate SelectedCount => tally.SelectedCount;

    /// <summary>For each feature, the fraction of the outer folds that selected it.</summary>
    public IReadOnlyList<double> SelectionFrequencies => tally.Frequencies;

    /// <summary>The selector's result on each outer fold's training rows, with its warnings and any certificate.</summary>
    public IReadOnlyList<SelectionResult<TLabel>> Fits { get; }

    /// <summary>The rows that each outer fold held out.</summary>
    public IReadOnlyList<IReadOnlyList<int>> HeldOutRows { get; }

    /// <summary>The time of all the fits together.</summary>
    public TimeSpan Elapsed => TimeSpan.FromTicks(Fits.Sum(fit => fit.Elapsed.Ticks));

    /// <summary>How many fits stopped short of a proof or of convergence.</summary>
    public int UnfinishedFits => tally.UnfinishedFits;

    internal HeldOutPredictions Predictions { get; }

    /// <summary>A summary for people: the scores, and how often each feature was chosen.</summary>
    public override string ToString() => tally.Summary($"AUC {Auc}, accuracy {Accuracy}");

    internal string[] Caveats() => tally.Caveats();

    private static bool IsUnfinished(SelectionResult<TLabel> fit) => fit switch
    {
        CvSelectionResult<TLabel> exact => exact.Status != SelectionStatus.Optimal,
        LogisticSelectionResult<TLabel> logistic => logistic.Status != SelectionStatus.Optimal,
        SvmSelectionResult<TLabel> iterative => !iterative.Converged,
        _ => false,
    };

    private static double AucOf(OuterFold<TLabel, SelectionResult<TLabel>> fold, double[] scores)
    {
        var model = fold.Fit.Model;
        bool hasBothClasses = fold.Truth.Distinct().Count() == 2;
        return hasBothClasses ? Metrics.Auc(fold.Truth, scores, model.PositiveLabel, fold.Weights) : double.NaN;
    }

    private static double LogLossOf(OuterFold<TLabel, SelectionResult<TLabel>> fold)
    {
        var model = fold.Fit.Model;
        if (!model.HasProbabilities)
        {
            return double.NaN;
        }

        double[][] probabilities = Array.ConvertAll(model.PredictProbability(fold.X), positive => new[] { 1 - positive, positive });
        return Metrics.LogLoss(fold.Truth, probabilities, [model.NegativeLabel, model.PositiveLabel], fold.Weights);
    }
}
