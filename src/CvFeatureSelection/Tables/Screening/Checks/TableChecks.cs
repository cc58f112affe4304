namespace CvFeatureSelection;

/// <summary>Looks for one thing that is legal in a table but probably not what the caller meant. Messages count rows from 1.</summary>
internal delegate IEnumerable<SelectionWarning> TableCheck(ScreenedRows rows);

/// <summary>The checks that every table gets.</summary>
internal static class TableChecks
{
    private const int MostNamed = 8;

    // The gravest come first.
    private static readonly TableCheck[] All =
    [
        LabelLeakCheck.Run,
        FormulaLeakCheck.Run,
        PresenceLeakCheck.Run,
        RepeatedSubjectsCheck.Run,
        TimeOrderCheck.Run,
        RepeatedRowsCheck.Run,
        RareClassCheck.Run,
        LabelCheck.Run,
        MissingCodesCheck.Run,
        ExtremeValuesCheck.Run,
        UnreadableCellsCheck.Run,
        AmbiguousDatesCheck.Run,
        SimilarCategoriesCheck.Run,
        UnusedColumnsCheck.Run,
    ];

    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows) => All.SelectMany(check => check(rows));

    /// <summary>The first few items, as a message lists them.</summary>
    public static string Some(IReadOnlyCollection<string> items, string separator = ", ") =>
        string.Join(separator, items.Take(MostNamed)) + (items.Count > MostNamed ? Invariant($" and {items.Count - MostNamed} more") : "");

    public static int[] Positions(params IEnumerable<ReadColumn> columns) => [.. columns.Select(column => column.Candidate.Position)];
}
