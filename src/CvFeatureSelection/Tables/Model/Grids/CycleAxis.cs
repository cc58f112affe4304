using System.Globalization;

namespace CvFeatureSelection;

/// <summary>
/// The hour, the weekday or the season of a date, by arithmetic on its days since 1970-01-01, which any language can repeat.
/// </summary>
internal sealed class CycleAxis(QuantityReading reading, GridKind cycle) : GridAxis(cycle, CountOf(cycle))
{
    public const int HourCount = 24, WeekdayCount = 7, SeasonCount = 24;

    /// <summary>The days of a mean Gregorian year.</summary>
    public const double Year = 365.2425;

    /// <summary>Added to the days, so that round-off cannot put 17:00 into the hour before. It is 86 microseconds.</summary>
    public const double Nudge = 1e-9;

    /// <summary>1970-01-01 was a Thursday.</summary>
    public const int FirstWeekday = 3;

    internal override ColumnReading Reading => reading;

    private protected override GridPlace Place(double value)
    {
        switch (Kind)
        {
            case GridKind.Hours:
                return GridPlace.At(Wrap(Math.Floor((value + Nudge) * HourCount)));
            case GridKind.Weekdays:
                return GridPlace.At(Wrap(Math.Floor(value + Nudge) + FirstWeekday));
            default:
                double seasons = value / Year * SeasonCount;
                double whole = Math.Floor(seasons);
                return new(Wrap(whole), Wrap(whole + 1), seasons - whole);
        }
    }

    private protected override IEnumerable<string> Names() => Enumerable.Range(0, MissingNode).Select(node => Kind switch
    {
        GridKind.Hours => Invariant($"{node:00}:00"),
        GridKind.Weekdays => ((DayOfWeek)((node + 1) % WeekdayCount)).ToString(),
        _ => DateText.Date(node * Year / SeasonCount).ToString("d MMM", CultureInfo.InvariantCulture),
    });

    private static int CountOf(GridKind cycle) => cycle switch
    {
        GridKind.Hours => HourCount,
        GridKind.Weekdays => WeekdayCount,
        _ => SeasonCount,
    };

    /// <summary>The node of a whole number of steps, which is negative before 1970.</summary>
    private int Wrap(double steps) => (int)((steps % MissingNode + MissingNode) % MissingNode);
}
