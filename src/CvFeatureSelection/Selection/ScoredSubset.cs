namespace CvFeatureSelection;

/// <summary>A feature subset with its cross-validation criterion.</summary>
public sealed class ScoredSubset
{
    internal ScoredSubset(RankedSubset ranked, Problem problem)
    {
        var evaluation = ranked.Evaluation;
        SelectedIndices = Array.AsReadOnly(evaluation.Subset);
        SelectedNames = evaluation.Subset.Select(j => problem.Data.X.Names[j]).ToReadOnly();
        CrossValidationLoss = evaluation.Loss;
        StandardError = evaluation.StandardError(problem.Folds.PerRepeat);
        FoldLosses = Array.AsReadOnly(evaluation.FoldLosses);
        Status = ranked.Status;
    }

    /// <summary>The features' zero-based indices, ascending.</summary>
    public IReadOnlyList<int> SelectedIndices { get; }

    /// <summary>The features' names, in the same order.</summary>
    public IReadOnlyList<string> SelectedNames { get; }

    /// <summary>The loss summed over the held-out rows of all folds.</summary>
    public double CrossValidationLoss { get; }

    /// <summary>The standard error of that sum, from the spread between folds.</summary>
    public double StandardError { get; }

    /// <summary>Each fold's part of the sum.</summary>
    public IReadOnlyList<double> FoldLosses { get; }

    /// <summary>
    /// How the search that ranked this subset ended. If there was none it is <see cref="SelectionStatus.Unproven"/>, or
    /// <see cref="SelectionStatus.NumericalTrouble"/> where round-off leaves the loss in doubt.
    /// </summary>
    public SelectionStatus Status { get; }

    /// <summary>The loss and the names.</summary>
    public override string ToString() =>
        Invariant($"{CrossValidationLoss:G7} ± {StandardError:G3}: {{{string.Join(", ", SelectedNames)}}}");
}
