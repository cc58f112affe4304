namespace CvFeatureSelection;

/// <summary>The result of <see cref="CvMulticlassSelector"/>. Losses are summed over the classes' scores.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class CvMulticlassResult<TLabel> : CvTaskResult<MulticlassModel<TLabel>>
    where TLabel : notnull
{
    // A column of weights for more classes would not fit a line.
    private const int MostClassesShown = 8;

    internal CvMulticlassResult(CvFit fit, TLabel[] classes)
        : base(fit, Calibrated(fit, Array.AsReadOnly(classes)))
    {
    }

    /// <summary>A summary for people: the outcome, the selected features with their weights for each class, and any warnings.</summary>
    public override string ToString()
    {
        string[] shown = [.. Model.Classes.Take(MostClassesShown).Select(label => Labels<TLabel>.Name(label))];
        var table = ResultSummary.WeightTable(Model.Features, [.. Model.Weights.Take(shown.Length)], Model.Biases, shown);
        string which = shown.Length < Model.Classes.Count ? Invariant($"the first {shown.Length} of {Model.Classes.Count}") : "the";
        return Summary([.. table, $"These weights give {which} classes' scores. A calibration turns them into probabilities."]);
    }

    /// <summary>All models of a fit share one calibration, which is fitted on first use.</summary>
    private static Func<LinearScore[], MulticlassModel<TLabel>> Calibrated(CvFit fit, IReadOnlyList<TLabel> classes)
    {
        var timeLeft = fit.Clock.IsDue ? TimeSpan.Zero : fit.Clock.Remaining;
        var calibration = new DeferredCalibration(fit.HeldOutScores(), timeLeft, fit.Findings.Problem.Settings.Logger);
        var decisionWeights = Array.AsReadOnly(DecisionWeights(fit.Findings.Problem.Data));
        return scores => new(classes, decisionWeights, scores, calibration, ModelNotes.None);
    }

    /// <summary>The factor by which each class was balanced, which the probabilities leave out; 0 if it has no weight.</summary>
    private static double[] DecisionWeights(Dataset data)
    {
        double[] factors = new double[data.Target.ClassNames.Count];
        for (int i = 0; i < data.RowCount; i++)
        {
            if (data.SampleWeight(i) > 0)
            {
                factors[data.Target.ClassOf(i)] = data.Weight(i) / data.SampleWeight(i);
            }
        }

        return factors;
    }
}
