namespace CvFeatureSelection;

/// <summary>The result of <see cref="CvMulticlassSelector"/>. Losses are summed over the classes' scores.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class CvMulticlassResult<TLabel> : CvTaskResult<MulticlassModel<TLabel>>
    where TLabel : notnull
{
    // A column of weights for more classes would not fit a line.
    private const int MostClassesShown = 8;

    internal CvMulticlassResult(CvFit fit, TLabel[] classes)
        : base(fit, Calibrated(Array.AsReadOnly(classes), fit.HeldOutScores()))
    {
    }

    /// <summary>A summary for people: the outcome, the selected features with their weights for each class, and any warnings.</summary>
    public override string ToString()
    {
        string[] shown = [.. Model.Classes.Take(MostClassesShown).Select(label => Labels<TLabel>.Name(label))];
        var table = ResultSummary.WeightTable(Model.Features, [.. Model.Weights.Take(shown.Length)], Model.Biases, shown);
        string which = shown.Length < Model.Classes.Count ? Invariant($"the first {shown.Length} of {Model.Classes.Count}") : "the";
        return Summary([.. table, $"These weights give {which} classes' scores. From all scores, the model finds the likeliest."]);
    }

    /// <summary>All models of a fit share one calibration, which is fitted on first use.</summary>
    private static Func<LinearScore[], MulticlassModel<TLabel>> Calibrated(IReadOnlyList<TLabel> classes, CalibrationData heldOut)
    {
        var softmax = Defer(heldOut);
        return scores => new(classes, scores, softmax, ModelNotes.None);
    }

    private static Lazy<Softmax> Defer(CalibrationData heldOut) => new(() => MultinomialCalibration.Fit(heldOut));
}
