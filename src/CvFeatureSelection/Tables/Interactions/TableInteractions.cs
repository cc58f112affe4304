namespace CvFeatureSelection;

/// <summary>What came of looking for columns that matter only together.</summary>
public enum InteractionOutcome
{
    /// <summary>No Gaussian term surely helps, or by enough to matter. That is no proof that there are no interactions.</summary>
    NoneFound,

    /// <summary>The default check found some. The model is additive, and a warning says what it misses.</summary>
    Found,

    /// <summary>The model has a Gaussian term.</summary>
    Added,

    /// <summary>The table has too few rows or columns to tell, or the additive model is too large.</summary>
    Skipped,

    /// <summary>Time ran out, or the fit was cancelled, before there was an answer. The model is additive.</summary>
    Stopped,
}

/// <summary>What a table's fit learnt of columns that matter only together.</summary>
public sealed class TableInteractions
{
    internal TableInteractions(InteractionOutcome outcome, string summary)
    {
        Outcome = outcome;
        Summary = summary;
    }

    /// <summary>What came of it.</summary>
    public InteractionOutcome Outcome { get; }

    /// <summary>The outcome, with its reason or its gain and anything that was skipped, in words.</summary>
    public string Summary { get; }

    /// <summary>The columns that matter together, in the table's order. Empty unless some were found or added.</summary>
    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>The strongest pairs among them, strongest first. Empty if no two stand out without the others.</summary>
    public IReadOnlyList<InteractionPair> Pairs { get; internal init; } = [];

    /// <summary>The additive model's AUC, accuracy or R² on the inner folds. NaN unless <see cref="Columns"/> has some.</summary>
    public double AdditiveScore { get; internal init; } = double.NaN;

    /// <summary>The same with the Gaussian term. Both were tuned on those folds, so both are optimistic.</summary>
    public double Score { get; internal init; } = double.NaN;

    /// <summary>The number of rows on which the columns were scanned and the models compared.</summary>
    public int RowCount { get; internal init; }

    /// <summary>The candidates that were not looked at, since the scan takes at most 500.</summary>
    public IReadOnlyList<string> SkippedColumns { get; internal init; } = [];

    /// <summary>The <see cref="Summary"/>.</summary>
    public override string ToString() => Summary;
}
