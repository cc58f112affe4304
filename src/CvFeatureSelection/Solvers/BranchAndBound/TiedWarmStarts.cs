namespace CvFeatureSelection;

/// <summary>
/// The root multipliers of earlier runs: of the same search, or of searches that differ only in their limits or have more inputs.
/// Any multipliers give a true bound, so those that suit a problem badly cost only time.
/// </summary>
internal static class TiedWarmStarts
{
    public static void Keep(this WarmStartCache cache, TiedHub hub, TiedModel model, TiedStart start) =>
        cache.Keep(hub, new Entry(Layout(model), model.Blocks, start));

    /// <summary>Multipliers that fit a node of a model, if there are any.</summary>
    public static TiedStart? Find(this WarmStartCache cache, TiedHub hub, TiedModel model, Decision[] decisions)
    {
        var start = cache.Find(hub) is Entry entry && entry.Layout.SequenceEqual(Layout(model)) ? entry.For(model) : null;
        return start is not null && start.Covers(model.OpenBlocks(decisions)) ? start : null;
    }

    /// <summary>All but the blocks that decides where a multiplier is, and what range it has.</summary>
    private static double[] Layout(TiedModel model) => [.. model.Parts.SelectMany(part => new[] { part.Rows, part.LeastSlope })];

    private sealed record Entry(double[] Layout, TiedBlock[] Blocks, TiedStart Start)
    {
        /// <summary>The multipliers of those blocks that a model of the same parts has too, or null if it orders them otherwise.</summary>
        public TiedStart? For(TiedModel model)
        {
            int[] places = Array.ConvertAll(
                Start.Blocks, block => Array.FindIndex(model.Blocks, other => other.Slots.SequenceEqual(Blocks[block].Slots)));
            int[] shared = Array.FindAll(places, place => place >= 0);
            if (!shared.SequenceEqual(shared.Order()))
            {
                return null;
            }

            var values = new List<double>(Start.Values.Length);
            int next = 0;
            foreach (var part in model.Parts.Where(part => !part.IsTop))
            {
                var hub = model.Parts[part.Hub];
                foreach (var (block, place) in Start.Blocks.Zip(places))
                {
                    int size = Blocks[block].SizeIn(part.Kind) + Blocks[block].SizeIn(hub.Kind);
                    values.AddRange(Start.Values.AsSpan(next, place < 0 ? 0 : size * size));
                    next += size * size;
                }

                int rows = (part.Kind == PartKind.Lane ? part.Rows : 0) + hub.Rows;
                values.AddRange(Start.Values.AsSpan(next, rows));
                next += rows;
            }

            return new(shared, [.. values]);
        }
    }
}
