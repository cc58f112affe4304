namespace CvFeatureSelection;

/// <summary>The step between the search and the final fit that cuts a selection down to its confirmed columns.</summary>
/// <param name="Findings">The findings for the columns that stay. If any went, they claim no optimum.</param>
/// <param name="Searched">The search's own answer.</param>
/// <param name="Confirmation">Its tests, or null if a stop came first, and the selection is unchanged.</param>
internal sealed record ConfirmedOnly(Findings Findings, SubsetEvaluation Searched, Confirmation? Confirmation)
{
    public bool HasDropped => Findings.Best != Searched;

    /// <summary>Whether the search's own answer was proven best.</summary>
    public bool WasProven { get; private init; }

    public SelectionWarning? Warning => Confirmation is not null ? null : new(
        WarningKind.Unproven, "The fit was stopped before its columns were tested, so it keeps some that may not be confirmed.");

    /// <summary>Required columns stay too, as do the strongest of the others while the least number of columns needs them.</summary>
    public static ConfirmedOnly Of(TableProblem encoded, Findings findings, TableOptions options, Deadline deadline)
    {
        if (Confirmation.Of(encoded, findings.Best.Subset, deadline) is not { } confirmation)
        {
            return new(findings.StoppedBy(deadline), findings.Best, Confirmation: null);
        }

        var design = encoded.Design;
        var selected = design.EncodingsOf(findings.Best.Subset);
        var sure = Array.FindAll(selected, column => column.Column.Candidate.IsRequired || confirmation.Confirmed.Contains(column));
        var strongestOthers = selected.Except(sure).OrderBy(column => confirmation.PValues[column]);
        EncodedColumn[] staying = [.. sure, .. strongestOthers.Take(options.MinColumns - sure.Length)];
        if (staying.Length == selected.Length)
        {
            return new(findings, findings.Best, confirmation);
        }

        int[] subset = Input.SubsetOf(design.Inputs.Where((_, j) => staying.Contains(design.Encodings[j])));
        return new(findings.NarrowedTo(encoded.Problem.Evaluate(subset, Deadline.Never), deadline), findings.Best, confirmation)
        {
            WasProven = findings.Alternatives[0].Status == SelectionStatus.Optimal,
        };
    }
}
