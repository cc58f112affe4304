using System.Globalization;

namespace CvFeatureSelection.Files;

/// <summary>How cells spell the dates, times and Booleans of formats that have their own.</summary>
internal static class TypedText
{
    private const string Day = "yyyy-MM-dd";
    private const string Moment = "yyyy-MM-dd HH:mm:ss.FFFFFFF";
    private static readonly string[] DateFormats = [Day, Moment];

    public static string Of(bool truth) => truth ? bool.TrueString : bool.FalseString;

    public static string Of(DateTime date) => date.ToString(date.TimeOfDay == TimeSpan.Zero ? Day : Moment, CultureInfo.InvariantCulture);

    public static string Of(TimeOnly time) => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    public static bool? ToBoolean(string text) => bool.TryParse(text, out bool truth) ? truth : null;

    public static DateTime? ToDate(string text) =>
        DateTime.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;
}
