using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>When two cells say the same, and when one says nothing.</summary>
internal static class Spelling
{
    private const int LongestMissingMark = 4;

    /// <summary>Drops the differences that are hard to see: in spaces, and in how accents are composed.</summary>
    public static string Tidy(string cell)
    {
        if (!cell.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return cell;
        }

        var tidied = new StringBuilder(cell.Length);
        bool followsSpace = false;
        foreach (var letter in cell.EnumerateRunes())
        {
            if (Rune.IsWhiteSpace(letter))
            {
                followsSpace = tidied.Length > 0;
            }
            else if (!IsInvisible(letter))
            {
                tidied.Append(followsSpace ? " " : "").Append(letter);
                followsSpace = false;
            }
        }

        return tidied.Equals(cell.AsSpan()) ? cell.Normalize() : tidied.ToString().Normalize();
    }

    /// <summary>What texts that differ only in letter case have in common. The capital of ß is SS.</summary>
    public static string Fold(string cell) => cell.Replace("ß", "ss", StringComparison.Ordinal).ToUpperInvariant();

    /// <summary>Whether the cell is blank, or one of the marks that programs write for a missing value.</summary>
    public static bool IsMissing(string cell) =>
        cell.Length <= LongestMissingMark && Fold(cell) is "" or "NA" or "N/A" or "#N/A" or "<NA>" or "NAN" or "NULL" or "?" or ".";

    private static bool IsInvisible(Rune letter) => letter.Value is 0x200B or 0x200E or 0x200F or 0xFEFF or 0xFFFE;
}
