namespace CvFeatureSelection;

/// <summary>What every cross-validation selector returns beside its model, whatever the task: the subset and its certificate.</summary>
public interface ICvResult
{
    /// <summary>The method's name, such as CV-SVM.</summary>
    string Method { get; }

    /// <summary>For each feature, whether it is selected.</summary>
    IReadOnlyList<bool> Mask { get; }

    /// <summary>The selected features' zero-based indices, ascending.</summary>
    IReadOnlyList<int> SelectedIndices { get; }

    /// <summary>The selected features' names, in the same order.</summary>
    IReadOnlyList<string> SelectedNames { get; }

    /// <summary>What the caller should know about the data or the result.</summary>
    IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <summary>How long the fit took.</summary>
    TimeSpan Elapsed { get; }

    /// <summary>
    /// The criterion: the loss summed over the held-out rows of all folds. Having been minimised, it is an optimistic
    /// estimate of the loss on new rows.
    /// </summary>
    double CrossValidationLoss { get; }

    /// <summary>The standard error of the criterion, from the spread between folds.</summary>
    double StandardError { get; }

    /// <summary>
    /// No allowed subset has a lesser criterion, beyond the tolerance of the proof: a relative 1e-9, within which losses tie,
    /// for the built-in search, and 1e-6 through Gurobi.
    /// </summary>
    double LowerBound { get; }

    /// <summary>
    /// The distance from the lower bound to the criterion, as a fraction of the criterion; 0 when proven to that tolerance.
    /// </summary>
    double Gap { get; }

    /// <summary>Why the search ended.</summary>
    SelectionStatus Status { get; }

    /// <summary>The γ of the models: the one given, or the one chosen.</summary>
    double Gamma { get; }

    /// <summary>Each fold's part of the criterion.</summary>
    IReadOnlyList<double> FoldLosses { get; }

    /// <summary>The rows that each fold held out.</summary>
    IReadOnlyList<IReadOnlyList<int>> HeldOutRows { get; }

    /// <summary>Both bounds over time, for the search that gave this result.</summary>
    IReadOnlyList<SearchProgress> History { get; }

    /// <summary>The best subsets, best first: the selected one, and as many more as <c>WithAlternatives</c> asked for.</summary>
    IReadOnlyList<ScoredSubset> Alternatives { get; }

    /// <summary>The best subset of each allowed size, smallest first. Empty without <c>WithBestOfEachSize</c>.</summary>
    IReadOnlyList<ScoredSubset> BestOfEachSize { get; }

    /// <summary>The first of <see cref="BestOfEachSize"/> within one standard error of the best; null if that is empty.</summary>
    ScoredSubset? SmallestWithinOneStandardError { get; }

    /// <summary>
    /// For each feature, how much the criterion rises when it alone is added or dropped, whatever the constraints; NaN
    /// where time ran out, or round-off leaves it in doubt. Empty without <c>WithFeatureEffects</c>.
    /// </summary>
    IReadOnlyList<double> FeatureEffects { get; }

    /// <summary>Copies the selected columns of each row.</summary>
    /// <exception cref="ArgumentException">The rows do not have the columns that were fitted.</exception>
    double[][] Transform(FeatureMatrix x);
}
