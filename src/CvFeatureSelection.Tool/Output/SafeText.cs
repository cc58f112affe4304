using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool;

/// <summary>Keeps users' text from being obeyed. It is changed only where it could drive a terminal or run as a formula.</summary>
internal static partial class SafeText
{
    /// <summary>One line, with the characters spelled out that a terminal would obey.</summary>
    public static string ForTerminal(string text) => VisibleText.Of(text);

    /// <summary>
    /// A cell, with an apostrophe before whatever a spreadsheet would run. A number such as -1, -1.3% or -$5 is left as it is.
    /// </summary>
    public static string ForSpreadsheet(string cell)
    {
        string printable = VisibleText.Of(cell, kept: "\n\t\u2028\u2029");
        return FormulaStart().IsMatch(printable) && !IsNumber(printable) ? FormulaStart().Replace(printable, "'$0") : printable;
    }

    /// <summary>Whatever is read as a number. A unit is only a few letters and signs, which call nothing.</summary>
    private static bool IsNumber(string cell)
    {
        string tidy = CellText.Tidy(cell);
        return Number().IsMatch(tidy) || NumberFormat.Point.Read(tidy, out _) == NumberVerdict.Number
            || (NumberText.Parse(tidy, decimalComma: false) ?? NumberText.Parse(tidy, decimalComma: true)) is not null;
    }

    [GeneratedRegex(@"\A[-+]?([0-9]+([.,][0-9]*)*|[.,][0-9]+)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();

    // A spreadsheet that expects another delimiter starts a cell after a semicolon, a tab or a line end. Signs alone compute nothing.
    [GeneratedRegex("""(?<=^|[;\t\n])(?>[^\S\t\n]|")*[-=+@＝＋－＠](?![-+]*\z)""")]
    private static partial Regex FormulaStart();
}
