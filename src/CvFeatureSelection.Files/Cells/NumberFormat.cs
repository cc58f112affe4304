using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>What came of reading a cell as a number.</summary>
internal enum NumberVerdict
{
    Number,

    /// <summary>Such as 1,234, where nothing shows whether the comma is a decimal mark.</summary>
    Doubtful,

    /// <summary>A number with a unit, or with the other decimal mark.</summary>
    NotPlain,
    OutOfRange,
    Word,
}

/// <summary>How a file writes numbers.</summary>
/// <param name="Mark">The decimal mark: a point or a comma.</param>
/// <param name="GroupsThousands">Whether the other mark is known to group thousands, so that 1,234 or 1.234 is not in doubt.</param>
internal sealed partial record NumberFormat(char Mark, bool GroupsThousands)
{
    private const double Largest = 1e100;
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>The format of files whose numbers a program wrote.</summary>
    public static NumberFormat Point { get; } = new('.', GroupsThousands: false);

    /// <summary>Whether some cell shows the decimal mark, which is otherwise only the usual one for the delimiter.</summary>
    public bool IsMarkShown { get; init; }

    /// <summary>Takes the mark from the cells that can be read in only one way.</summary>
    public static NumberFormat Detect(IEnumerable<string> cells, char usualMark)
    {
        var usual = new NumberFormat(usualMark, GroupsThousands: true);
        var unusual = new NumberFormat(Other(usualMark), GroupsThousands: true);
        var forUsual = new List<string>();
        var forUnusual = new List<string>();
        foreach (string cell in cells)
        {
            bool readsAsUsual = usual.Read(cell, out _) == NumberVerdict.Number;
            bool readsAsUnusual = unusual.Read(cell, out _) == NumberVerdict.Number;
            if (readsAsUsual != readsAsUnusual)
            {
                (readsAsUsual ? forUsual : forUnusual).Add(cell);
            }
        }

        char mark = forUnusual.Count > forUsual.Count ? unusual.Mark : usualMark;
        var evidence = mark == usualMark ? forUsual : forUnusual;
        return new(mark, GroupsThousands: evidence.Exists(cell => cell.Contains(Other(mark)))) { IsMarkShown = evidence.Count > 0 };
    }

    /// <summary>Whether the cell was meant as a number, in any format, even with a currency or a per cent sign.</summary>
    public static bool LooksNumeric(string cell) =>
        cell.AsSpan().ContainsAnyInRange('0', '9') && (IsPlain(cell) || Numeric().IsMatch(cell));

    /// <summary>Whether the cell is like 1,234 or 1.234, whose one mark may be either.</summary>
    public static bool IsLoneGroup(string cell) => cell is [.., '.' or ',', _, _, _] && LoneGroup().IsMatch(cell);

    /// <summary>The cell's number, or NaN if it has none.</summary>
    public double ValueOf(string cell) => Read(cell, out double value) == NumberVerdict.Number ? value : double.NaN;

    public NumberVerdict Read(string cell, out double value)
    {
        if (!TryParse(cell, out value))
        {
            string text = Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(ToAscii));
            if (!text.AsSpan().ContainsAnyInRange('0', '9'))
            {
                return NumberVerdict.Word;
            }

            var groups = Grouped().Match(text);
            if (groups.Success && groups.Groups["separator"].ValueSpan[0] != Mark)
            {
                if (!GroupsThousands && LoneGroup().IsMatch(text))
                {
                    return NumberVerdict.Doubtful;
                }

                text = groups.Value.Replace(groups.Groups["separator"].Value, "", StringComparison.Ordinal) + text[groups.Length..];
            }

            if (!TryParse(text, out value))
            {
                return LooksNumeric(text) ? NumberVerdict.NotPlain : NumberVerdict.Word;
            }
        }

        return Math.Abs(value) <= Largest ? NumberVerdict.Number : NumberVerdict.OutOfRange;
    }

    /// <summary>Why a cell is no number, worded to follow it.</summary>
    public string Explain(string cell, OptionNames names) => Read(cell, out _) switch
    {
        NumberVerdict.Doubtful =>
            $"could be {cell.Replace(',', '.')} or {cell.Replace($"{Other(Mark)}", "", StringComparison.Ordinal)}. "
            + $"Pass {names.DecimalMark} to say whether the decimal mark is a point or a comma.",
        NumberVerdict.NotPlain =>
            $"is not a plain number with a decimal {(Mark == ',' ? "comma" : "point")}. Remove any unit, and use one decimal mark.",
        NumberVerdict.OutOfRange => "is not a finite number within ±1e100.",
        _ => "is not a number.",
    };

    /// <summary>Digits with at most one point: nearly every number, and much quicker to tell than by the pattern.</summary>
    private static bool IsPlain(string cell)
    {
        var afterWhole = cell.AsSpan().TrimStart('-').TrimStart("0123456789");
        return afterWhole.IsEmpty || (afterWhole[0] == '.' && !afterWhole[1..].ContainsAnyExceptInRange('0', '9'));
    }

    /// <summary>The typographer's minus, and the full-width digits and signs of East Asian keyboards.</summary>
    private static char ToAscii(char letter) => letter switch
    {
        '\u2212' => '-',
        (>= '０' and <= '９') or '．' or '－' or '＋' => (char)(letter - '０' + '0'),
        _ => letter,
    };

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<separator>[., '’])[0-9]{3}(\k<separator>[0-9]{3})*(?![0-9])")]
    private static partial Regex Grouped();

    [GeneratedRegex("^[-+]?[0-9]{1,3}[.,][0-9]{3}$")]
    private static partial Regex LoneGroup();

    [GeneratedRegex(@"^[-+−–('\p{Sc} ]*(?>\d+(,\d\d(?=,)|[., '’]\d{3}(?!\d))*([.,]\d*)?|[.,]\d+)([eE][-+−]?\d+)?[-%)\p{Sc} ]*$")]
    private static partial Regex Numeric();

    private bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, Mark == ',' ? DecimalComma : NumberFormatInfo.InvariantInfo, out value);
}
