namespace CvFeatureSelection;

/// <summary>What the terminal and the report both say about the verdicts.</summary>
internal static class VerdictWording
{
    public const string Caveat = "A verdict is about prediction, not cause, and says nothing of columns that matter only together.";

    public static string Name(Verdict verdict) => verdict switch
    {
        Verdict.NoRoom => "No room",
        Verdict.NoEvidence => "No evidence",
        _ => verdict.ToString(),
    };

    public static string Meaning(Verdict verdict) => verdict switch
    {
        Verdict.Needed => "its help is more than luck, and no other columns make up for it",
        Verdict.Replaceable => "its help is more than luck, but other columns could do its work",
        Verdict.Tentative => "kept, but its help may be luck",
        Verdict.NoRoom => "would help, but the limits leave no room",
        Verdict.Redundant => "related to the label, but adds too little to the kept columns",
        Verdict.NoEvidence => "not shown to be related to the label",
        _ => "never a candidate",
    };

    /// <summary>The verdicts of the kept columns, the most important column first.</summary>
    public static IEnumerable<(KeptColumn Column, ColumnVerdict Verdict)> OfKept(TableSelectionResult result) =>
        result.KeptColumns.Join(result.Verdicts, column => column.Name, verdict => verdict.Name, (column, verdict) => (column, verdict));

    /// <summary>The candidates that were not kept, by their verdict, and within that the strongest first.</summary>
    public static IEnumerable<IGrouping<Verdict, ColumnVerdict>> OfLeftOut(TableSelectionResult result) => result.Verdicts
        .Where(column => column.Verdict is Verdict.NoRoom or Verdict.Redundant or Verdict.NoEvidence)
        .OrderBy(column => (column.Verdict, column.Verdict == Verdict.NoEvidence ? 0 : column.PValue))
        .GroupBy(column => column.Verdict);

    public static string PValue(double pValue) => pValue < 1e-6 ? "<1e-6" : Numerals.Short(pValue, digits: 2);

    /// <summary>Such as "40%", or "40% (96%)" where the columns that share its credit add to that.</summary>
    public static string Frequency(ColumnVerdict column) => Numerals.Percent(column.Frequency)
        + (column.SharedFrequency > column.Frequency ? $" ({Numerals.Percent(column.SharedFrequency)})" : "");

    /// <summary>What the frequencies rest on.</summary>
    public static string Resamples(TableSelectionResult result)
    {
        if (result.ResampleCount == 0)
        {
            return "There were too few rows, or too little time, to choose again on resamples.";
        }

        bool isShared = result.Verdicts.Any(column => column.Verdict <= Verdict.Tentative && column.SharedFrequency > column.Frequency);
        return $"Chosen: in how many of {Numerals.Count(result.ResampleCount, "resample")}, each of half the rows"
            + (isShared ? "; in brackets, with its near copies." : ".");
    }

    /// <summary>Why some columns are needed without a proof; empty if none is.</summary>
    public static string Unproven(TableSelectionResult result, CureSpelling spell)
    {
        if (!result.Verdicts.Any(column => column is { Verdict: Verdict.Needed, IsProven: false }))
        {
            return "";
        }

        return "Unproven: no replacement was found, but one may exist. " + result switch
        {
            { Additive: not null } => "No proof covers the term for interactions.",
            { Judgement.CanProve: false } => "There are too many columns for a proof.",
            _ => $"A longer {spell(Cure.TimeLimit)} may settle it.",
        };
    }
}
