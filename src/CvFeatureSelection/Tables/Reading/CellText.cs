using System.Text;

namespace CvFeatureSelection;

/// <summary>The spellings that people and programs give to the same cell.</summary>
internal static class CellText
{
    private const int LongestQuoted = 40, MostQuoted = 5;

    private static readonly string[] PlainMarks = ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "?", "."];
    private static readonly int LongestPlainMark = PlainMarks.Max(mark => mark.Length);
    private static readonly HashSet<string> PlainMissingMarks = new(PlainMarks, StringComparer.OrdinalIgnoreCase);

    // The marks of pandas' dates and of database dumps.
    private static readonly HashSet<string> MissingMarks = new([.. PlainMarks, "NaT", "\\N"], StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Truths =
        new(["true", "t", "yes", "y", "on", "+", "1", "1.0"], StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Falsehoods =
        new(["false", "f", "no", "n", "off", "-", "0", "0.0"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The texts that <see cref="IsMissing"/> knows, each in one letter case.</summary>
    public static IEnumerable<string> MissingSpellings => MissingMarks;

    /// <summary>Likewise, those that <see cref="ParseBoolean"/> knows.</summary>
    public static IEnumerable<string> BooleanSpellings => Truths.Concat(Falsehoods);

    /// <summary>Drops the differences that are hard to see: in white space, and in how accents are composed.</summary>
    public static string Tidy(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return text;
        }

        var tidy = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            bool isSpace = Rune.IsWhiteSpace(rune);
            bool isInvisible = rune.Value is 0x200B or 0x200E or 0x200F or 0xFEFF or 0xFFFE;
            if (isSpace && tidy.Length > 0 && tidy[^1] != ' ')
            {
                tidy.Append(' ');
            }
            else if (!isSpace && !isInvisible)
            {
                tidy.Append(rune);
            }
        }

        return tidy.ToString().TrimEnd(' ').Normalize();
    }

    /// <summary>Whether tidy text is blank, or one of the marks that programs write for a missing value.</summary>
    public static bool IsMissing(string text) => MissingMarks.Contains(text);

    /// <summary>
    /// The same without NaT and \N, which can be text. It serves where a file's layout is guessed, and for a matrix, which would
    /// lose the row.
    /// </summary>
    public static bool IsPlainlyMissing(string text) => text.Length <= LongestPlainMark && PlainMissingMarks.Contains(text);

    /// <summary>What tidy text says in any usual spelling of true and false, or null.</summary>
    public static bool? ParseBoolean(string text)
    {
        if (Truths.Contains(text))
        {
            return true;
        }

        return Falsehoods.Contains(text) ? false : null;
    }

    /// <summary>A cell as a message shows it.</summary>
    public static string Quote(string text)
    {
        if (text.Length <= LongestQuoted)
        {
            return $"'{text}'";
        }

        int length = char.IsHighSurrogate(text[LongestQuoted - 1]) ? LongestQuoted - 1 : LongestQuoted;
        return $"'{text[..length]}…'";
    }

    /// <summary>The first few of some texts, as a message shows them.</summary>
    public static string QuoteSome(IReadOnlyCollection<string> texts)
    {
        string some = string.Join(", ", texts.Take(MostQuoted).Select(Quote));
        return texts.Count > MostQuoted ? Invariant($"{some} and {texts.Count - MostQuoted} more") : some;
    }

    /// <summary>A count with its noun, such as "1 row" or "1,200 rows".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : Invariant($"{count:N0} {noun}s");
}
