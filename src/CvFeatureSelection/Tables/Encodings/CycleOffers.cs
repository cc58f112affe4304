namespace CvFeatureSelection;

/// <summary>Offers a date its hour, its weekday, and a smooth season.</summary>
internal static class CycleOffers
{
    // A cycle shows only in dates that come round again. A month may be missing from a year.
    private const double LeastDaysForWeekdays = 14, LeastDaysForSeasons = 330;

    // A wave and its first overtone; and waves down to two months.
    private static readonly int[] HarmonicCounts = [2, 6];

    public static IEnumerable<EncodedColumn> Offer(EncodedColumn present)
    {
        if (present.Column is not QuantityColumn { Reading: DateReading, Varies: true, Candidate.Direction: 0 } dates)
        {
            yield break;
        }

        double span = dates.Ranged.Greatest - dates.Ranged.Least;
        GridKind[] stepped = span >= LeastDaysForWeekdays ? [GridKind.Hours, GridKind.Weekdays] : [GridKind.Hours];
        var lacking = stepped.Where(kind => GridEncoding.Find(present, kind) is null);
        foreach (var axis in lacking.Select(kind => new CycleAxis(dates.Reading, kind)))
        {
            if (dates.Sorted.Any(date => axis.Locate(date) != axis.Locate(dates.Sorted[0])))
            {
                yield return present.With(GridEncoding.Indicators(dates, axis, axis.MissingNode), dates);
            }
        }

        if (span >= LeastDaysForSeasons && GridEncoding.Find(present, GridKind.Seasons) is null)
        {
            var seasons = new CycleAxis(dates.Reading, GridKind.Seasons);
            foreach (int count in HarmonicCounts)
            {
                yield return present.With(new GridEncoding(dates, seasons, node => Harmonics(node, count)), dates);
            }
        }
    }

    private static double[] Harmonics(int node, int count)
    {
        double angle = Math.Tau * node / CycleAxis.SeasonCount;
        return [.. Enumerable.Range(1, count).SelectMany(order => new[] { Math.Cos(order * angle), Math.Sin(order * angle) })];
    }
}
