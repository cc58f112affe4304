namespace CvFeatureSelection;

/// <summary>What a <see cref="SelectionWarning"/> is about.</summary>
public enum WarningKind
{
    /// <summary>Some columns are constant.</summary>
    ConstantColumn,

    /// <summary>Some columns are equal.</summary>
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
}

/// <summary>Something about the data or the result that the caller should know.</summary>
public sealed class SelectionWarning
{
    internal SelectionWarning(WarningKind kind, string message, int[]? features = null) =>
        (Kind, Message, Features) = (kind, message, Array.AsReadOnly(features ?? []));

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>The cause, and what to do, in words.</summary>
    public string Message { get; }

    /// <summary>The columns concerned, if any.</summary>
    public IReadOnlyList<int> Features { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
