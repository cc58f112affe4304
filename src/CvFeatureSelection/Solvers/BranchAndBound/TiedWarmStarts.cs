namespace CvFeatureSelection;

/// <summary>
/// The root multipliers of earlier runs: of the same search, or of searches that differ only in their limits. Any
/// multipliers give a true bound, so those that suit a problem badly cost only time.
/// </summary>
internal static class TiedWarmStarts
{
    public static bool Contains(this WarmStartCache cache, TiedHub hub) => cache.Find(hub) is not null;

    public static void Keep(this WarmStartCache cache, TiedHub hub, TiedModel model, TiedStart start) =>
        cache.Keep(hub, new Entry(Layout(model), start));

    /// <summary>Multipliers that fit a node of a model, if there are any.</summary>
    public static TiedStart? Find(this WarmStartCache cache, TiedHub hub, TiedModel model, Decision[] decisions)
    {
        var entry = cache.Find(hub) as Entry;
        bool fits = entry is not null && entry.Layout.SequenceEqual(Layout(model)) && entry.Start.Covers(model.OpenBlocks(decisions));
        return fits ? entry!.Start : null;
    }

    /// <summary>All that decides where a multiplier is, and what range it has.</summary>
    private static double[] Layout(TiedModel model) =>
    [
        model.Blocks.Length,
        .. model.Blocks.Select(block => block.Slots.Length),
        .. model.Parts.SelectMany(part => new[] { part.Rows, part.LeastSlope }),
    ];

    private sealed record Entry(double[] Layout, TiedStart Start);
}
