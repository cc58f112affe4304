namespace CvFeatureSelection;

/// <summary>Names what the model cannot use: members that became no column, columns that were left out, and required constants.</summary>
internal static class UnusedColumnsCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        SelectionWarning?[] warnings =
        [
            Skipped(rows.SkippedMembers),
            LeftOut(rows.Screen, WarningKind.RowCounter, "since they name the rows and cannot predict new ones"),
            LeftOut(rows.Screen, WarningKind.DuplicateColumns, "since they add nothing"),
            LeftOut(rows.Screen, WarningKind.ConstantColumn, "since there is nothing to learn from them"),
            KeptConstants(rows.Screen),
        ];
        return warnings.OfType<SelectionWarning>();
    }

    private static SelectionWarning? Skipped(IReadOnlyList<string> names) => names.Count == 0 ? null : new(
        WarningKind.SkippedColumns,
        "Not searched, since they hold no plain number, text, Boolean or date: "
        + $"{TableChecks.Some([.. names.Select(name => $"'{name}'")])}. "
        + "If they may matter, give each value that they hold a column of its own.");

    private static SelectionWarning? LeftOut(ColumnScreen screen, WarningKind kind, string why)
    {
        var columns = Array.FindAll(screen.LeftOut, left => left.Kind == kind);
        string[] named = Array.ConvertAll(columns, left => $"'{left.Candidate.Name}' ({left.Reason})");
        var concerned = columns.SelectMany(left => new[] { left.Original, left.Candidate }).OfType<Candidate>();
        int[] positions = [.. concerned.Select(column => column.Position).Distinct()];
        return columns.Length == 0 ? null : new(kind, $"Columns left out, {why}: {TableChecks.Some(named)}.", positions);
    }

    private static SelectionWarning? KeptConstants(ColumnScreen screen)
    {
        var columns = Array.FindAll(screen.Kept, column => column.Sameness is not null);
        string[] named = Array.ConvertAll(columns, column => $"'{column.Name}' ({column.Sameness})");
        return columns.Length == 0 ? null : new(
            WarningKind.ConstantColumn,
            $"Kept on request, but of no use to the model: {TableChecks.Some(named)}.",
            TableChecks.Positions(columns));
    }
}
