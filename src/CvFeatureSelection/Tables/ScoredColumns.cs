namespace CvFeatureSelection;

/// <summary>A set of a table's columns with its cross-validation criterion.</summary>
public sealed class ScoredColumns
{
    internal ScoredColumns(RankedSubset subset, TableProblem encoded)
    {
        Columns = Array.AsReadOnly(encoded.Design.NamesOf(subset.Evaluation.Subset));
        CrossValidationLoss = subset.Evaluation.Objective;
        StandardError = subset.Evaluation.StandardError(encoded.Problem.Folds.PerRepeat);
        Status = subset.Status;
    }

    /// <summary>The columns, in the table's order.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <inheritdoc cref="TableSelectionResult.CrossValidationLoss"/>
    public double CrossValidationLoss { get; }

    /// <inheritdoc cref="TableSelectionResult.StandardError"/>
    public double StandardError { get; }

    /// <summary>How the search that ranked this set ended.</summary>
    public SelectionStatus Status { get; }

    /// <summary>The loss and the names.</summary>
    public override string ToString() => Invariant($"{CrossValidationLoss:G7} ± {StandardError:G3}: {{{string.Join(", ", Columns)}}}");
}
