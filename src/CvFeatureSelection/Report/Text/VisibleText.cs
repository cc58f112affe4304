using System.Text;

namespace CvFeatureSelection;

/// <summary>Spells out the characters of users' text that a terminal or a browser would obey and not show.</summary>
internal static class VisibleText
{
    /// <param name="text">The text.</param>
    /// <param name="kept">Characters that stay as they are.</param>
    public static string Of(string text, string kept = "")
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var spelled = new StringBuilder();
        foreach (char letter in text)
        {
            if (!IsObeyed(letter) || kept.Contains(letter))
            {
                spelled.Append(letter);
            }
            else
            {
                spelled.Append(letter == '\n' ? @"\n" : Invariant($@"\u{(int)letter:x4}"));
            }
        }

        return spelled.ToString();
    }

    /// <summary>Controls, separators of lines, and the marks that reverse the direction of text.</summary>
    private static bool IsObeyed(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
