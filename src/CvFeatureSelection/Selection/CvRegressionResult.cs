namespace CvFeatureSelection;

/// <summary>The result of <see cref="CvRegressionSelector"/>. Losses are in the target's units, or their square.</summary>
public sealed class CvRegressionResult : CvTaskResult<RegressionModel>
{
    internal CvRegressionResult(CvFit fit)
        : base(fit, scores => new(scores[0], ModelNotes.None))
    {
    }

    /// <summary>A summary for people: the outcome, the selected features with their weights, and any warnings.</summary>
    public override string ToString() => Summary(ResultSummary.WeightTable(Model.Features, [Model.Weights], [Model.Bias]));
}
