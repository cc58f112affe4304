namespace CvFeatureSelection;

/// <summary>What a table's fit is doing.</summary>
public enum TableStage
{
    /// <summary>It has screened the table. This comes once, before any search.</summary>
    Screened,

    /// <summary>It is searching for the best columns.</summary>
    Searching,

    /// <summary>It is repeating the procedure on the outer folds. An unproven search goes on afterwards.</summary>
    Estimating,

    /// <summary>It is searching for columns that matter together, as <see cref="TableSelector.WithInteractions"/> asked.</summary>
    FindingInteractions,

    /// <summary>It is turning the scores of the selected columns into the probabilities of the classes.</summary>
    Calibrating,

    /// <summary>It is making the default check for columns that matter only together.</summary>
    CheckingInteractions,

    /// <summary>It is finding the verdict on each column.</summary>
    Judging,

    /// <summary>It is trying ever more columns of a wide table on held-out rows, to choose their number and a shortlist.</summary>
    Shortlisting,

    /// <summary>It is trying links and pairs on the selected columns, as the auto recipe does.</summary>
    Refitting,
}

/// <summary>A table's fit at one moment.</summary>
public sealed record TableProgress
{
    internal TableProgress(TableScreening screening) => Screening = screening;

    /// <summary>What it is doing.</summary>
    public TableStage Stage { get; internal init; }

    /// <summary>The time since the fit began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>What was read, and what will be searched.</summary>
    public TableScreening Screening { get; }

    /// <summary>The best columns so far, in the table's order.</summary>
    public IReadOnlyList<string> SelectedColumns { get; internal init; } = [];

    /// <summary>The <see cref="Elapsed"/> time at which they were found.</summary>
    public TimeSpan SelectedAt { get; internal init; }

    /// <summary>Their criterion; infinite before the search.</summary>
    public double UpperBound { get; internal init; } = double.PositiveInfinity;

    /// <summary>No allowed set of columns has a lesser criterion.</summary>
    public double LowerBound { get; internal init; }

    /// <summary>The distance between the bounds, as a fraction of the upper one.</summary>
    public double Gap => double.IsFinite(UpperBound) ? SearchProgress.RelativeGap(UpperBound, LowerBound) : 1;

    /// <inheritdoc cref="SearchProgress.Outlook"/>
    public ProofOutlook Outlook { get; internal init; }

    /// <inheritdoc cref="SearchProgress.ScannedShare"/>
    public double? ScannedShare { get; internal init; }

    /// <summary>How many outer folds are done.</summary>
    public int OuterFoldsDone { get; internal init; }

    /// <summary>How many outer folds there are; 0 until the estimate starts.</summary>
    public int OuterFoldCount { get; internal init; }

    /// <summary>How many models the search for interactions has fitted.</summary>
    public int InteractionFits { get; internal init; }

    /// <summary>The greatest number of columns that has been tried for a wide table's shortlist.</summary>
    public int SizeTried { get; internal init; }

    /// <summary>One line with the time and the stage.</summary>
    public override string ToString() => Invariant($"{Elapsed.TotalSeconds:F3} s: ") + Stage switch
    {
        TableStage.Screened => Invariant($"{Screening.Columns.Count(column => column.IsCandidate)} columns to select from"),
        TableStage.Searching => Invariant($"{SelectedColumns.Count} columns, loss {UpperBound:G7}, gap {100 * Gap:F2}%"),
        TableStage.FindingInteractions => Invariant($"{InteractionFits} models tried for interactions"),
        TableStage.Shortlisting => Invariant($"sets of up to {SizeTried} columns tried"),
        TableStage.Calibrating => "calibrating the probabilities",
        TableStage.Refitting => "trying links and pairs",
        TableStage.Judging => "judging the columns",
        TableStage.CheckingInteractions => "checking for interactions",
        _ => Invariant($"{OuterFoldsDone} of {OuterFoldCount} outer folds"),
    };
}
