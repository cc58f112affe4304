using System.Globalization;
using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>A number as people write it, such as <c>-1.5e3</c>, <c>$1,200</c>, <c>(45.00)</c>, <c>12,5 %</c> or <c>63.5 kg</c>.</summary>
/// <param name="Value">The number, as it stands: a per cent sign does not divide it.</param>
/// <param name="Unit">Its currency and unit, or the empty string.</param>
internal readonly partial record struct NumberText(double Value, string Unit)
{
    /// <summary>Greater numbers could overflow when they are squared and summed, so they count as missing.</summary>
    public const double Largest = 1e100;

    // Whole numbers with more digits are keys, which a double would merge.
    private const int MostWholeDigits = 15;

    private const int LongestText = 64;

    /// <summary>Reads tidy text, or returns null.</summary>
    /// <param name="text">The text.</param>
    /// <param name="decimalComma">Whether the comma is the decimal mark, and the point may group thousands.</param>
    public static NumberText? Parse(string text, bool decimalComma)
    {
        if (!(decimalComma && text.Contains('.')) && ParsePlain(text) is { } plain)
        {
            return new(plain, "");
        }

        if (text.Length > LongestText || Decorated().Match(text) is not { Success: true } match)
        {
            return null;
        }

        string? digits = Ungroup(match.Groups["digits"].Value, decimalComma);
        if (digits is null || ParsePlain(digits + match.Groups["exponent"].Value) is not { } magnitude)
        {
            return null;
        }

        bool isNegative = match.Groups["bracket"].Success || match.Groups["sign"].Value is "-" or "−";
        return new(isNegative ? -magnitude : magnitude, match.Groups["currency"].Value + match.Groups["unit"].Value);
    }

    /// <summary>Reads a number as programs write it, or returns null.</summary>
    public static double? ParsePlain(string text)
    {
        var digits = text.AsSpan().TrimStart('-');
        bool isKey = digits.Length > MostWholeDigits && !digits.ContainsAnyExceptInRange('0', '9');
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && !isKey && Math.Abs(value) <= Largest ? value : null;
    }

    /// <summary>What the spellings of one unit have in common, such as those of "1 Year" and "2 years".</summary>
    public static string UnitKey(string unit)
    {
        const int LongestSymbol = 2;
        string key = unit.TrimEnd('.').ToUpperInvariant();
        return key.Length > LongestSymbol && key.EndsWith('S') ? key[..^1] : key;
    }

    /// <summary>The digits with a decimal point and no groups, or null if they are not grouped as numbers are.</summary>
    private static string? Ungroup(string digits, bool decimalComma)
    {
        string[] parts = digits.Split(decimalComma ? ',' : '.');
        string whole = parts[0];
        if (whole.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            if (!Grouped().IsMatch(whole))
            {
                return null;
            }

            whole = string.Concat(whole.Where(char.IsAsciiDigit));
        }

        return parts switch
        {
            [_] => whole,
            [_, var fraction] => $"{whole}.{fraction}",
            _ => null,
        };
    }

    // Letters before the digits make a code, such as A11, unless they name a currency.
    [GeneratedRegex("""
        ^(?<bracket>\()? (?<sign>[-+−])?
        ((?<currency>[A-Z]{0,3}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|Rs\.?)\ ?(?<sign>[-+−])?)?
        (?<digits>[.,]?[0-9]([0-9.,'’\ ]*[0-9])?) (?<exponent>[eE][-+]?[0-9]+)?
        \ ?(?<unit>[\p{L}\p{Sc}%‰°][\p{L}\p{Sc}°²³/.]{0,11}|[kcm]?m[23]|[kmµ]?g/m[23])?
        (?(bracket)\))$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Decorated();

    // Groups of three, or of two before the last, as in India.
    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?<mark>[.,'’ ])(([0-9]{3}\k<mark>)*|([0-9]{2}\k<mark>)*)[0-9]{3}$", RegexOptions.ExplicitCapture)]
    private static partial Regex Grouped();
}
