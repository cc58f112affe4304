using System.Globalization;
using System.Text;

namespace CvFeatureSelection;

/// <summary>Cuts tidy text into words or tags, in lower case.</summary>
internal static class WordText
{
    private static readonly char[] TagSeparators = [';', '|', ','];

    // What programs write around a list and its items, as in ["pool", "gym"].
    private static readonly char[] TagWrapping = [' ', '[', ']', '{', '}', '"', '\''];

    /// <summary>The different words or tags of a text, in the order in which they first stand.</summary>
    public static IEnumerable<string> Split(string text, bool intoTags)
    {
        string lower = text.ToLowerInvariant();
        return (intoTags ? Tags(lower) : Words(lower)).Distinct();
    }

    private static IEnumerable<string> Tags(string text) =>
        text.Split(TagSeparators).Select(tag => tag.Trim(TagWrapping)).Where(tag => tag != "");

    /// <summary>Runs of letters, digits and their marks. Chinese and Japanese have no spaces, so there each sign is a word.</summary>
    private static IEnumerable<string> Words(string text)
    {
        var word = new StringBuilder();
        foreach (var rune in $"{text} ".EnumerateRunes())
        {
            bool isOfWord = Rune.IsLetterOrDigit(rune) || IsMark(rune);
            bool standsAlone = isOfWord && rune.Value is >= 0x3040 and <= 0x9FFF;
            if (isOfWord && !standsAlone)
            {
                word.Append(rune.ToString());
                continue;
            }

            if (word.Length > 0)
            {
                yield return word.ToString();
                word.Clear();
            }

            if (standsAlone)
            {
                yield return rune.ToString();
            }
        }
    }

    private static bool IsMark(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
