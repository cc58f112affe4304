using System.Globalization;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Files;

/// <summary>How one file writes numbers.</summary>
/// <param name="Mark">The decimal mark: a point or a comma.</param>
/// <param name="GroupsThousands">Whether the other of the two is known to group thousands, so that 1,234 is not in doubt.</param>
internal sealed partial record NumberFormat(char Mark, bool GroupsThousands)
{
    private const double Largest = 1e100;
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>Takes the mark from the cells that can be read in only one way.</summary>
    public static NumberFormat Detect(IEnumerable<string> cells, char usualMark)
    {
        NumberFormat point = new('.', true), comma = new(',', true);
        var telling = cells.Select(cell => (Cell: cell, Point: point.Parse(cell, out _) is null, Comma: comma.Parse(cell, out _) is null))
            .Where(reading => reading.Point != reading.Comma)
            .ToLookup(reading => reading.Point ? '.' : ',', reading => reading.Cell);
        char mark = telling[Other(usualMark)].Count() > telling[usualMark].Count() ? Other(usualMark) : usualMark;
        return new(mark, telling[mark].Any(cell => cell.Contains(Other(mark))));
    }

    /// <summary>Whether the cell was meant as a number, in any format, even with a currency or a per cent sign.</summary>
    public static bool LooksNumeric(ReadOnlySpan<char> cell) => IsPlain(cell.TrimStart('-')) || Numeric().IsMatch(cell);

    /// <returns>Null, or what is wrong with the cell, worded to follow it.</returns>
    public string? Parse(ReadOnlySpan<char> cell, out double value)
    {
        var format = Mark == ',' ? DecimalComma : NumberFormatInfo.InvariantInfo;
        if (!double.TryParse(cell, NumberStyles.Float, format, out value))
        {
            string text = cell.ToString().Replace('\u2212', '-');
            if (Grouped().Match(text) is { Success: true } match
                && match.Groups["separator"].Value is [char separator] && separator != Mark)
            {
                if (!GroupsThousands && Doubtful().IsMatch(text))
                {
                    return $"could be {text.Replace(separator, '.')} or {text.Replace($"{separator}", "")}. "
                        + "Pass --decimal point or --decimal comma.";
                }

                text = match.Value.Replace($"{separator}", "") + text[match.Length..];
            }

            if (!double.TryParse(text, NumberStyles.Float, format, out value))
            {
                return !LooksNumeric(text) ? "is not a number."
                    : $"is not a plain number with a decimal {(Mark == ',' ? "comma" : "point")}. "
                        + "Remove any unit, and use one decimal mark.";
            }
        }

        return Math.Abs(value) <= Largest ? null : "is not a finite number within ±1e100.";
    }

    /// <summary>Digits with at most one point: nearly every cell of a large file, and much quicker to tell than by the pattern.</summary>
    private static bool IsPlain(ReadOnlySpan<char> cell) => cell.IndexOfAnyExceptInRange('0', '9') is var other
        && (other < 0 ? !cell.IsEmpty : other > 0 && cell[other] == '.' && !cell[(other + 1)..].ContainsAnyExceptInRange('0', '9'));

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<separator>[., '’])[0-9]{3}(\k<separator>[0-9]{3})*(?![0-9])")]
    private static partial Regex Grouped();

    [GeneratedRegex("^[-+]?[0-9]{1,3}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^[-+−–('\p{Sc} ]*(?>\d+(,\d\d(?=,)|[., '’]\d{3}(?!\d))*([.,]\d*)?|[.,]\d+)([eE][-+−]?\d+)?[-%)\p{Sc} ]*$")]
    private static partial Regex Numeric();
}
