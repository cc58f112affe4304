using System.Globalization;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>
/// Reads dates by a pattern of Java's, as Weka does: a field may lack its leading zero, and what the pattern omits is as in 1970.
/// </summary>
internal sealed partial class ArffDate
{
    public const string DefaultPattern = "yyyy-MM-dd'T'HH:mm:ss";

    private const DateTimeStyles AsWritten = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;

    private readonly string dotNetPattern;
    private readonly string omittedYear;
    private readonly bool isTimeAlone;

    public ArffDate(string pattern)
    {
        Pattern = pattern;
        string letters = string.Concat(Token().Matches(pattern).Select(token => token.Groups["field"].Value));
        bool hasYear = letters.AsSpan().ContainsAny('y', 'Y');
        isTimeAlone = !hasYear && !letters.AsSpan().ContainsAny('M', 'd');

        // .NET would take the year, and even the day, from the machine's clock.
        omittedYear = hasYear ? "" : " 1970";
        dotNetPattern = Token().Replace(pattern, Translate) + (hasYear ? "" : " yyyy");
    }

    public string Pattern { get; }

    /// <summary>The cell of the date that Weka stores as 0.</summary>
    public string Zero => Spell(DateTime.UnixEpoch);

    /// <summary>The value as a cell, or null if it does not fit the pattern.</summary>
    public string? Spell(string value)
    {
        try
        {
            bool fits = DateTime.TryParseExact(value + omittedYear, dotNetPattern, CultureInfo.InvariantCulture, AsWritten, out var date);
            return fits ? Spell(date) : null;
        }
        catch (FormatException)
        {
            // The pattern itself makes no sense.
            return null;
        }
    }

    private string Spell(DateTime date) => isTimeAlone ? TypedText.Of(TimeOnly.FromDateTime(date)) : TypedText.Of(date);

    private string Translate(Match token)
    {
        const int ShortName = 3;
        string text = token.Value;
        if (!token.Groups["field"].Success)
        {
            string literal = text switch { "''" => "'", ['\'', .. var quoted, '\''] => quoted, _ => text };
            return string.Concat(literal.Select(letter => $"\\{letter}"));
        }

        // Only its width ends a field that another follows at once, as in yyyyMMdd.
        int end = token.Index + token.Length;
        bool isFixed = end < Pattern.Length && char.IsAsciiLetter(Pattern[end]);
        return text[0] switch
        {
            'y' or 'Y' => text.Length == 2 ? "yy" : "yyyy",
            'M' or 'd' or 'H' or 'h' or 'm' or 's' => isFixed || text.Length >= ShortName ? text : text[..1],
            'S' => new string('f', text.Length),
            'E' => text.Length > ShortName ? "dddd" : "ddd",
            'a' => "tt",
            'X' or 'Z' or 'z' => "K",
            _ => $"'{text}'",
        };
    }

    [GeneratedRegex(@"(?<field>([A-Za-z])\1*)|'[^']*'|.", RegexOptions.Singleline)]
    private static partial Regex Token();
}
