using System.Text;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool;

/// <summary>Keeps users' text from being obeyed. It is changed only where it could drive a terminal or run as a formula.</summary>
internal static partial class SafeText
{
    /// <summary>One line, with the characters spelled out that a terminal would obey.</summary>
    public static string ForTerminal(string text) => SpellOut(text, kept: "");

    /// <summary>
    /// A cell, with an apostrophe before whatever a spreadsheet would run. A number such as the label -1 is left as it is.
    /// </summary>
    public static string ForSpreadsheet(string cell)
    {
        string printable = SpellOut(cell, kept: "\n\t\u2028\u2029");
        return Number().IsMatch(printable) ? printable : FormulaStart().Replace(printable, "'$0");
    }

    /// <summary>Controls, separators of lines, and the marks that reverse the direction of text.</summary>
    private static bool IsObeyed(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string SpellOut(string text, string kept)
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
                spelled.Append(letter == '\n' ? @"\n" : $@"\u{(int)letter:x4}");
            }
        }

        return spelled.ToString();
    }

    [GeneratedRegex(@"\A[-+]?([0-9]+([.,][0-9]*)*|[.,][0-9]+)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();

    // A spreadsheet that expects another delimiter starts a cell after a semicolon, a tab or a line end. Signs alone compute nothing.
    [GeneratedRegex("""(?<=^|[;\t\n])(?>[^\S\t\n]|")*[-=+@＝＋－＠](?![-+]*\z)""")]
    private static partial Regex FormulaStart();
}
