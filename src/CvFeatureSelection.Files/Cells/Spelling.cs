namespace CvFeatureSelection.Files;

/// <summary>When two cells say the same.</summary>
internal static class Spelling
{
    /// <summary>What texts that differ only in letter case have in common. The capital of ß is SS.</summary>
    public static string Fold(string cell) => cell.Replace("ß", "ss", StringComparison.Ordinal).ToUpperInvariant();
}
