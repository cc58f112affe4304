using System.Globalization;

namespace CvFeatureSelection;

/// <summary>
/// Finds the numbers by which surveys and old databases say "unknown": 99, 998 or 7777 above the real values, and −1 or −999 below
/// them. Each must be spelled like a code, repeat, and lie apart from the rest. No label is used.
/// </summary>
internal static class MissingCodes
{
    private const int GreatestDigit = 9;

    // The rest must be a scale, and not just a flag.
    private const int LeastOtherValues = 3;

    // −1 and 9 are on many a short scale, so beside them the rest must be longer, or must leave a gap.
    private const int LeastOtherValuesBesideMinusOne = 10;

    // A code lies this share of the rest's range away; or so many steps, with so many times the rows of the values next to it.
    private const double WideGap = 0.5, StepsApart = 3, SpikeRatio = 5;
    private const int Neighbours = 5, LeastRowsOfSmallCode = 5;

    /// <summary>The codes among a column's numbers, ascending; none if the caller has said that they are numbers.</summary>
    public static double[] Find(QuantityColumn column)
    {
        bool isOpen = column is { Reading: NumberReading, Candidate: { IsTrend: false, Treatment: not ColumnTreatment.Number } };
        if (!isOpen || !column.Varies || !(IsCode(column.Ranged.Least) || IsCode(column.Ranged.Greatest)))
        {
            return [];
        }

        var values = column.Sorted.CountBy(value => value).ToList();
        var low = values.TakeWhile(value => value.Key < 0 && IsCode(value.Key)).ToList();
        var rest = values[low.Count..];
        var high = HighCodes(rest, column.LeastRows);
        rest = rest[..^high.Count];
        bool hasLow = AreRepeated(low, column.LeastRows) && rest.Count >= LeastOtherValues && AreBelow(low[^1].Key, rest);
        return [.. (hasLow ? low : []).Concat(high).Select(code => code.Key)];
    }

    /// <summary>A measurement may well dip just below 0 in a few rows, each time to another number.</summary>
    private static bool AreRepeated(List<KeyValuePair<double, int>> low, int leastRows) =>
        low.Sum(code => code.Value) >= leastRows && low.Exists(code => code.Key < -GreatestDigit || code.Value >= LeastRowsOfSmallCode);

    private static bool AreBelow(double code, List<KeyValuePair<double, int>> rest)
    {
        double least = rest[0].Key, range = rest[^1].Key - least;
        return least >= 0
            ? code < -1 || least >= 1 || rest.Count >= LeastOtherValuesBesideMinusOne
            : code <= -GreatestDigit && least - code >= WideGap * range;
    }

    /// <summary>The longest run of codes at the top that lies apart from what is below it.</summary>
    private static List<KeyValuePair<double, int>> HighCodes(List<KeyValuePair<double, int>> values, int leastRows)
    {
        // A 6, 7 or 8 stands for "refused" and the like only beside a 9.
        if (values is [] || values[^1].Key < GreatestDigit)
        {
            return [];
        }

        int first = values.FindLastIndex(value => value.Key <= 0 || !IsCode(value.Key)) + 1;
        for (first = Math.Max(first, LeastOtherValues); first < values.Count; first++)
        {
            var codes = values[first..];
            var nearest = values[Math.Max(0, first - Neighbours)..first];
            double gap = codes[0].Key - nearest[^1].Key;
            double step = (nearest[^1].Key - nearest[0].Key) / (nearest.Count - 1);
            bool isSpike = codes.Max(code => code.Value) >= SpikeRatio * nearest.Average(value => value.Value);
            bool isFar = gap >= WideGap * (nearest[^1].Key - values[0].Key);
            if (codes.Sum(code => code.Value) >= leastRows && gap >= StepsApart * step && (isFar || isSpike))
            {
                return codes;
            }
        }

        return [];
    }

    /// <summary>Nines that end in 6 to 9, also with a point among them; sevens or eights alone; or from −1 to −9.</summary>
    private static bool IsCode(double value)
    {
        if (value is >= -GreatestDigit and <= -1 && double.IsInteger(value))
        {
            return true;
        }

        string digits = Math.Abs(value).ToString("0.####", CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal);
        bool isNines = digits[^1] >= '6' && !digits.AsSpan(..^1).ContainsAnyExcept('9');
        bool isRepeated = digits[0] is '7' or '8' && !digits.AsSpan().ContainsAnyExcept(digits[0]);
        return double.IsInteger(value) ? isNines || isRepeated : isNines && digits.Length > 2;
    }
}
