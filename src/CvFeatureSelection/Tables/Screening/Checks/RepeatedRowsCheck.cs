namespace CvFeatureSelection;

/// <summary>Warns of rows that repeat others more often than chance explains.</summary>
internal static class RepeatedRowsCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        if (rows.Copies is not { } copies)
        {
            yield break;
        }

        string consequence = rows.CopiesShareFolds
            ? "Copies share a fold here, so that no model can recall a held-out row."
            : "Where the folds that were asked for part two copies, a model can recall a held-out row.";
        int original = copies.OriginalOfRow[copies.FirstCopy];
        yield return new(
            WarningKind.RepeatedRows,
            Invariant($"{copies.Count:N0} rows repeat another in every column used, as row {rows.NumberOf(copies.FirstCopy)} ")
            + Invariant($"repeats row {rows.NumberOf(original)}, which chance does not explain. {consequence}"));
    }
}
