namespace CvFeatureSelection;

/// <summary>What a <see cref="SelectionWarning"/> is about.</summary>
public enum WarningKind
{
    /// <summary>Some columns are constant.</summary>
    ConstantColumn,

    /// <summary>Some columns are equal, or differ only in their units.</summary>
    DuplicateColumns,

    /// <summary>Columns differ so much in scale that the penalty depends on their units.</summary>
    UnequalScales,

    /// <summary>No feature was selected.</summary>
    EmptySubset,

    /// <summary>So many subsets are searched for so few rows that the criterion means little.</summary>
    TooFewRows,

    /// <summary>The search ended without a proof, for a reason that the status alone does not give.</summary>
    Unproven,

    /// <summary>Round-off affects the result.</summary>
    NumericalTrouble,

    /// <summary>An iterative fit reached its limit of iterations.</summary>
    NotConverged,

    /// <summary>A hyperplane separates the classes, so the likelihood has no maximum.</summary>
    SeparatedClasses,

    /// <summary>A class is so rare that it is seldom the likeliest, and a hinge loss may ignore it.</summary>
    RareClass,

    /// <summary>A column only numbers or names the rows.</summary>
    RowCounter,

    /// <summary>A few cells lie far from all others of their column.</summary>
    ExtremeValues,

    /// <summary>A column gives the label away.</summary>
    LabelLeak,

    /// <summary>Rows are copies of others, more often than chance explains.</summary>
    RepeatedRows,

    /// <summary>Some cells of a table's column of numbers or dates hold something else, and count as missing.</summary>
    UnreadableCells,

    /// <summary>A table's dates can be read with the day first or with the month first.</summary>
    AmbiguousDates,

    /// <summary>Some rows of a table have no label, and were left out.</summary>
    MissingLabels,

    /// <summary>Rows to be scored have categories that the model has no effect of their own for.</summary>
    UnseenCategories,

    /// <summary>The honest estimate of a table's model rests on fewer outer folds than planned, or on none.</summary>
    IncompleteEstimate,

    /// <summary>On unseen rows, a table's model does not clearly beat the trivial guess.</summary>
    NoBetterThanGuessing,

    /// <summary>Some of a table's columns matter together, in a way that its additive model cannot use.</summary>
    Interactions,

    /// <summary>The search for interactions that was asked for was stopped, skipped some columns, or could not run.</summary>
    IncompleteInteractions,

    /// <summary>The checkpoint could not be brought up to date.</summary>
    CheckpointNotSaved,

    /// <summary>Two categories of a table's column or label look like one that was spelled in two ways.</summary>
    SimilarCategories,

    /// <summary>Some members of a table's records, or fields of its query, hold no plain value and so became no column.</summary>
    SkippedColumns,

    /// <summary>A number such as 99 or −999 seems to stand for a missing value.</summary>
    MissingCodes,

    /// <summary>The auto recipe would make use of something that the default recipe cannot.</summary>
    AutoRecipeAdvised,

    /// <summary>Rows seem to belong to the same subjects or batches, so a score on shuffled folds promises too much.</summary>
    RepeatedSubjects,

    /// <summary>The rows seem to be in time order, so a score on shuffled folds promises too much.</summary>
    TimeOrder,

    /// <summary>Rows of totals or averages were left out.</summary>
    SummaryRow,

    /// <summary>In the model a column acts against the direction that it has alone.</summary>
    ReversedEffect,

    /// <summary>A column of the rows to be scored is unlike the one that the model was fitted to.</summary>
    Drift,

    /// <summary>Other samples of the rows would mostly lead to other columns.</summary>
    UnstableChoice,

    /// <summary>On labelled rows, a model scores clearly below its honest estimate.</summary>
    WorseThanPromised,

    /// <summary>A model was evaluated on the very rows that it was fitted to.</summary>
    TrainingRows,

    /// <summary>The rows to be evaluated lack the column of weights or of groups that training had.</summary>
    AbsentRole,

    /// <summary>A stop left some of a table's columns untested, so their verdicts say too little.</summary>
    IncompleteVerdicts,
}

/// <summary>Something about the data or the result that the caller should know.</summary>
public sealed class SelectionWarning
{
    internal SelectionWarning(WarningKind kind, string message, int[]? features = null)
        : this(kind, new Wording(message), features)
    {
    }

    internal SelectionWarning(WarningKind kind, Wording wording, int[]? features = null)
    {
        Kind = kind;
        Wording = wording;
        Message = wording.ToString();
        Features = Array.AsReadOnly(features ?? []);
    }

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>The cause, and what to do, in words.</summary>
    public string Message { get; }

    /// <summary>The positions of the columns concerned, if any, in the matrix or table that was given.</summary>
    public IReadOnlyList<int> Features { get; }

    internal Wording Wording { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
