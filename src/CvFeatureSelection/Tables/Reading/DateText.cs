using System.Globalization;
using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>Which comes first in a date such as 03/04/2024.</summary>
internal enum DayOrder { Unknown, DayFirst, MonthFirst }

/// <summary>Reads dates and times as days since 1970-01-01, and a time without a date as a fraction of a day.</summary>
internal static partial class DateText
{
    private const int LongestText = 48;

    // A date with an offset is taken in UTC and any other as it stands, so that the machine's time zone plays no part.
    private const DateTimeStyles Styles =
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;

    private static readonly DateTimeFormatInfo DayFirstFormat = DateTimeFormatInfo.ReadOnly(new() { ShortDatePattern = "dd/MM/yyyy" });

    public static double Days(DateTime date) => (date.Ticks - DateTime.UnixEpoch.Ticks) / (double)TimeSpan.TicksPerDay;

    /// <summary>The date of a number of days, held to the dates that there are.</summary>
    public static DateTime Date(double days) =>
        DateTime.UnixEpoch.AddDays(Math.Clamp(days, Days(DateTime.MinValue), Days(DateTime.MaxValue.Date)));

    /// <summary>A date as finely as is of use among others that span so many days.</summary>
    public static string Spell(double days, double range) =>
        Date(days).ToString(range switch { <= 2 => "HH:mm", <= 365 => "yyyy-MM-dd", _ => "yyyy-MM" }, CultureInfo.InvariantCulture);

    /// <summary>Reads tidy text, or returns null. If the order is unknown, so is a date that the two orders read differently.</summary>
    public static double? Parse(string text, DayOrder order)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        if (Time().IsMatch(text))
        {
            return Read(text, DateTimeFormatInfo.InvariantInfo)?.TimeOfDay.TotalDays;
        }

        DateTime? date = null;
        if (YearFirstOrNamedMonth().IsMatch(text))
        {
            date = Read(text, DateTimeFormatInfo.InvariantInfo);
        }
        else if (YearLast().IsMatch(text))
        {
            date = ReadYearLast(text, order);
        }

        return date is { } known ? Days(known) : null;
    }

    /// <summary>Whether tidy text looks like a date for which the order of day and month matters.</summary>
    public static bool EndsInYear(string text) => YearLast().IsMatch(text);

    private static DateTime? ReadYearLast(string text, DayOrder order)
    {
        var dayFirst = order == DayOrder.MonthFirst ? null : Read(text, DayFirstFormat);
        var monthFirst = order == DayOrder.DayFirst ? null : Read(text, DateTimeFormatInfo.InvariantInfo);
        bool disagree = dayFirst is not null && monthFirst is not null && dayFirst != monthFirst;
        return disagree ? null : dayFirst ?? monthFirst;
    }

    private static DateTime? Read(string text, DateTimeFormatInfo format)
    {
        string zoned = text.EndsWith(" UTC", StringComparison.Ordinal) ? text[..^" UTC".Length] : text;
        return DateTime.TryParse(zoned, format, Styles, out var date) ? date : null;
    }

    // The framework alone would take a range such as 10-14, or a version such as 1.2.3, for a date.
    [GeneratedRegex("""
        ^[0-9]{4}(-[0-9]{2}$|[-/.][0-9]{1,2}[-/.][0-9]{1,2}($|[T\ ]))
        |^([a-z]{3,9},?\ )?([0-9]{1,2}[-\ ])?
            (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?[-\ ]([0-9]{1,2},?\ )?[0-9]{4}($|,?\ )
        |^[0-9]{1,2}-[a-z]{3}-[0-9]{2}($|\ )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex YearFirstOrNamedMonth();

    [GeneratedRegex(@"^[0-9]{1,2}(?<mark>[-/.])[0-9]{1,2}\k<mark>([0-9]{4}|[0-9]{2})($|,? )", RegexOptions.ExplicitCapture)]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?( ?[AaPp][Mm])?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Time();
}
