namespace CvFeatureSelection;

/// <summary>What the procedure made of some rows.</summary>
/// <param name="Encoded">The problem.</param>
/// <param name="Findings">What the search found, with its certificate.</param>
/// <param name="Model">The model.</param>
internal sealed record TableOutcome(TableProblem Encoded, Findings Findings, TableModel Model)
{
    /// <summary>What the final fit and the steps after it have to say.</summary>
    public SelectionWarning[] Warnings { get; private init; } = [];

    /// <summary>If the problem is a shortlist, the findings with the proof that holds only within it.</summary>
    public Findings? ShortlistFindings { get; init; }

    /// <summary>The final fit that gave the model; null if that is the mean of the search's own.</summary>
    public Refitted? Refit { get; init; }

    /// <summary>What was learnt of columns that matter only together, if they were looked for.</summary>
    public TableInteractions? Interactions { get; init; }

    /// <summary>How the search's answer was cut down to its confirmed columns, if that was asked for.</summary>
    public ConfirmedOnly? ConfirmedOnly { get; init; }

    /// <summary>If the model has a Gaussian term, the outcome before that was added.</summary>
    public TableOutcome? Additive { get; init; }

    public TableOutcome WithWarning(SelectionWarning? warning) => warning is null ? this : this with { Warnings = [.. Warnings, warning] };
}
