namespace CvFeatureSelection;

/// <summary>Why a table's column is not in the model, in the order in which a reader wants to hear them.</summary>
internal enum LeftOutReason { OnlyTogether, NotConfirmed, NoGain, Limited, NotChosen, Screened, Ignored, Role }

internal static class LeftOutReasons
{
    // An effect within round-off is a tie, which fewer columns win.
    private const double Tie = 1e-9;

    /// <summary>The reason for each column but the label and the selected ones, in the table's order.</summary>
    public static (ScreenedColumn Column, LeftOutReason Reason)[] Find(TableScreening screening, TableOutcome outcome)
    {
        var findings = outcome.Findings;
        var design = outcome.Encoded.Design;
        var selected = design.NamesOf(findings.Best.Subset).ToHashSet();
        var searched = design.NamesOf(outcome.ConfirmedOnly?.Searched.Subset ?? []);
        var onlyTogether = outcome.Interactions is { Outcome: InteractionOutcome.Found } found ? found.Columns : [];
        var effectOfAdding = design.Inputs.Zip(findings.Effects).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        var unused = screening.Columns.Where(column => column.Use != ColumnUse.Label && !selected.Contains(column.Name));
        return [.. unused.Select(column => (column, ReasonFor(column)))];

        LeftOutReason ReasonFor(ScreenedColumn column) => column switch
        {
            { Use: ColumnUse.LeftOut } => LeftOutReason.Screened,
            { Use: ColumnUse.Excluded } => LeftOutReason.Ignored,
            { IsCandidate: false } => LeftOutReason.Role,
            _ when onlyTogether.Contains(column.Name) => LeftOutReason.OnlyTogether,
            _ when searched.Contains(column.Name) => LeftOutReason.NotConfirmed,
            _ => OfCandidate(effectOfAdding.GetValueOrDefault(column.Name, double.NaN), findings),
        };
    }

    private static LeftOutReason OfCandidate(double effectOfAdding, Findings findings)
    {
        if (effectOfAdding >= -Tie * findings.Best.Objective)
        {
            return LeftOutReason.NoGain;
        }

        // Beside a proven optimum, a column that would help can only have been kept out by a limit or the price.
        return double.IsNaN(effectOfAdding) || findings.Status != SelectionStatus.Optimal ? LeftOutReason.NotChosen : LeftOutReason.Limited;
    }
}
