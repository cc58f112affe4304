namespace CvFeatureSelection;

/// <summary>A measure of how well a model predicts, as the terminal and the report name it.</summary>
/// <param name="Key">Its key in JSON.</param>
/// <param name="Name">Its name.</param>
/// <param name="Meaning">What it says, for a reader who does not know it.</param>
/// <param name="Of">Its value among a table's scores.</param>
internal sealed record Measure(string Key, string Name, string Meaning, Func<TableScores, Estimate> Of)
{
    public static readonly Measure Auc =
        new("auc", "AUC", "how often a positive row outscores a negative one", scores => scores.Auc);

    public static readonly Measure Accuracy = new("accuracy", "Accuracy", "the share of rows predicted right", scores => scores.Accuracy);

    public static readonly Measure BalancedAccuracy =
        new("balancedAccuracy", "Balanced accuracy", "the same, with all classes counting equally", scores => scores.BalancedAccuracy);

    public static readonly Measure LogLoss =
        new("logLoss", "Log loss", "the error of the probabilities; less is better", scores => scores.LogLoss);

    public static readonly Measure RSquared =
        new("rSquared", "R²", "the share of the variance that is explained", scores => scores.RSquared);

    public static readonly Measure RootMeanSquaredError =
        new(
            "rootMeanSquaredError",
            "Root mean squared error",
            "large misses count more",
            scores => scores.RootMeanSquaredError)
        {
            HasUnits = true,
        };

    public static readonly Measure MeanAbsoluteError =
        new("meanAbsoluteError", "Mean absolute error", "the average miss, in the label's units", scores => scores.MeanAbsoluteError)
        {
            HasUnits = true,
        };

    private bool HasUnits { get; init; }

    /// <summary>The measures that fit a task, the main one first.</summary>
    public static Measure[] For(TableTask task) => task switch
    {
        TableTask.Binary => [Auc, Accuracy, BalancedAccuracy, LogLoss],
        TableTask.Multiclass => [Accuracy, BalancedAccuracy, LogLoss],
        _ => [RSquared, RootMeanSquaredError, MeanAbsoluteError],
    };

    public string Spell(double value) => HasUnits ? Numerals.Beside(value, value) : Numerals.Measure(value);

    /// <summary>Its value among a model's scores, and the standard error if there is one.</summary>
    public string Spell(ModelScores scores) => Spell(scores.ByKey[Key]);

    /// <summary>What follows a score that rests on fewer folds than were planned, such as " (2 of 5 folds)"; otherwise empty.</summary>
    public static string Partial(Estimate estimate, int plannedFolds) =>
        estimate.DefinedCount < plannedFolds ? $" ({estimate.DefinedCount} of {plannedFolds} folds)" : "";

    /// <summary>The mean over the folds, its standard error if there is one, and whether folds are lacking.</summary>
    public string SpellInFull(Estimate estimate, int plannedFolds) =>
        Spell(new Measurement(estimate.Mean, estimate.StandardError)) + Partial(estimate, plannedFolds);

    private string Spell(Measurement measured)
    {
        var (value, standardError) = measured;
        string error = HasUnits ? Numerals.Beside(standardError, value) : Numerals.Measure(standardError);
        return Spell(value) + (double.IsFinite(standardError) ? $" ± {error}" : "");
    }
}
