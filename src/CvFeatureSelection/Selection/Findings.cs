namespace CvFeatureSelection;

/// <summary>A subset, with the status of the search that gave it its rank.</summary>
internal sealed record RankedSubset(SubsetEvaluation Evaluation, SelectionStatus Status);

/// <summary>What the searches of one fit found, whatever the task. Every selector's result is made from this.</summary>
internal sealed record Findings
{
    /// <summary>The problem that was answered, at the chosen γ.</summary>
    public required Problem Problem { get; init; }

    /// <summary>Optimal only if all that was asked for is proven.</summary>
    public required SelectionStatus Status { get; init; }

    /// <summary>A bound on the objective, which is the loss and any price.</summary>
    public required double LowerBound { get; init; }

    /// <summary>The best subsets, best first. Their status is that of the ranking alone.</summary>
    public required RankedSubset[] Alternatives { get; init; }

    public required SearchProgress[] History { get; init; }

    /// <summary>What the searches have to say, without anything about the data.</summary>
    public required SelectionWarning[] SearchWarnings { get; init; }

    /// <summary>The best subset of each size that was reached, smallest first.</summary>
    public RankedSubset[] Sizes { get; init; } = [];

    /// <summary>The first of <see cref="Sizes"/> within one standard error of the best.</summary>
    public RankedSubset? Smallest { get; init; }

    /// <summary>For each of <see cref="Constraints.Inputs"/>, the rise in the loss when it alone is flipped; NaN if unknown.</summary>
    public double[] Effects { get; init; } = [];

    public SubsetEvaluation Best => Alternatives[0].Evaluation;

    /// <summary>The model for each target column: the mean of the folds' models, or one trained on all rows.</summary>
    public SubsetModel[] FinalModels(bool refit) => refit ? Problem.Refit(Best.Subset) : Best.Average();
}
