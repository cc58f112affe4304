namespace CvFeatureSelection;

/// <summary>
/// Tells a counter of days from one of rows. Both are consecutive whole numbers, and both can go with the label. But along days the
/// label drifts with noise about it, while along the rows of a sorted file it runs in order.
/// </summary>
internal static class CounterTrends
{
    // The correlation's t. It is far above any usual level, since neighbouring rows are seldom independent.
    private const double LeastEvidence = 6;

    // The label is sorted, as a whole or within blocks, if it turns this much less often than a shuffled one would.
    private const double MostSortedTurnShare = 0.25;

    // What programs call a column that had no name.
    private static readonly string[] UnnamedStarts = ["x", "v", "column", "unnamed", "...", "_"];

    /// <summary>The counters that screening has left out, though they carry a trend and are not named like an id.</summary>
    public static Candidate[] Find(ColumnScreen screen, TableLabel label) =>
    [
        .. from left in screen.LeftOut
           where left is { Kind: WarningKind.RowCounter, Candidate.Column.Kind: FeatureColumnKind.Number }
           where !RowCounters.IsIdName(left.Candidate.Name) && !IsUnnamed(left.Candidate.Name)
           where HasTrend(left.Candidate.Column.Numbers.ToArray(), label)
           select left.Candidate,
    ];

    /// <summary>Says that some counters stay.</summary>
    public static SelectionWarning Warning(Candidate[] counters) => new(
        WarningKind.RowCounter,
        $"Kept as a trend that goes on, since the label drifts along it: "
        + $"{string.Join(", ", counters.Select(counter => $"'{counter.Name}'"))}. "
        + "Exclude it if it only numbers the rows.",
        Array.ConvertAll(counters, counter => counter.Position));

    private static bool IsUnnamed(string name)
    {
        string stem = name.TrimEnd("0123456789 :_".ToCharArray());
        return stem == "" || UnnamedStarts.Contains(stem, StringComparer.OrdinalIgnoreCase);
    }

    private static bool HasTrend(double[] counter, TableLabel label)
    {
        double[] labels = [.. label.Values];
        Array.Sort(counter, labels);
        double[][] series = label.HasClasses
            ? [.. label.Classes.Select((_, index) => Array.ConvertAll(labels, value => value == index ? 1.0 : 0))]
            : [labels];
        return !IsSorted(labels) && series.Any(values => Drifts(counter, values));
    }

    /// <summary>Shuffled labels that differ from their neighbour fall as often as they rise.</summary>
    private static bool IsSorted(double[] labels)
    {
        int falls = labels.Skip(1).Where((label, before) => label < labels[before]).Count();
        int rises = labels.Skip(1).Where((label, before) => label > labels[before]).Count();
        double shareEqual = labels.CountBy(label => label).Sum(value => Math.Pow((double)value.Value / labels.Length, 2));
        return Math.Min(falls, rises) < MostSortedTurnShare * (1 - shareEqual) * labels.Length / 2;
    }

    private static bool Drifts(double[] counter, double[] values)
    {
        var (x, y) = (Spread.Of(counter), Spread.Of(values));
        double correlation = counter.Zip(values, (a, b) => (a - x.Mean) * (b - y.Mean)).Average() / (x.Deviation * y.Deviation);
        return Math.Abs(correlation) * Math.Sqrt(values.Length) > LeastEvidence * Math.Sqrt(Math.Max(0, 1 - correlation * correlation));
    }
}
