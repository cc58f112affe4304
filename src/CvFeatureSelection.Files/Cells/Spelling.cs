namespace CvFeatureSelection.Files;

/// <summary>When two cells say the same, and when one says nothing.</summary>
internal static class Spelling
{
    private const int LongestMissingMark = 4;

    /// <summary>What texts that differ only in letter case have in common. The capital of ß is SS.</summary>
    public static string Fold(string cell) => cell.Replace("ß", "ss", StringComparison.Ordinal).ToUpperInvariant();

    /// <summary>Whether the cell is blank, or one of the marks that programs write for a missing value.</summary>
    public static bool IsMissing(string cell) =>
        cell.Length <= LongestMissingMark && Fold(cell) is "" or "NA" or "N/A" or "#N/A" or "<NA>" or "NAN" or "NULL" or "?" or ".";
}
