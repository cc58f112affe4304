namespace CvFeatureSelection;

/// <summary>A richer version of a column, which a test has found to explain a model's residuals.</summary>
/// <param name="Index">The column's place.</param>
/// <param name="Richer">The new version.</param>
/// <param name="Gain">Its <see cref="Evidence.NetGain"/>.</param>
internal sealed record Upgrade(int Index, EncodedColumn Richer, double Gain);

/// <summary>
/// Offers each column its richer versions. Of those that pass the test, it takes the one of greatest net gain, and is then offered
/// more. The level is shared among all offers, so a table that needs none gets one in about a hundred fits.
/// </summary>
internal static class Upgrades
{
    // The level of all tests together, by Bonferroni's rule.
    private const double Level = 0.01;

    // A date can take an hour, a weekday, a season and a finer curve.
    private const int MostOfColumn = 4;

    // A search takes a wider upgrade only if it explains this share of the residuals. The others wait for the final fit.
    private const int MostSlimFeatures = 32;
    private const double WideShare = 0.2;

    /// <summary>The columns with their upgrades; null if there is none. Where not all have room, the greatest gains come first.</summary>
    /// <param name="columns">The columns as they are.</param>
    /// <param name="found">Their upgrades.</param>
    /// <param name="room">How many features may be added.</param>
    public static EncodedColumn[]? Apply(EncodedColumn[] columns, Upgrade[] found, int room)
    {
        EncodedColumn[] upgraded = [.. columns];
        foreach (var (index, richer, _) in found.OrderByDescending(upgrade => upgrade.Gain))
        {
            int added = richer.Width - columns[index].Width;
            if (added <= room)
            {
                upgraded[index] = richer;
                room -= added;
            }
        }

        return upgraded.SequenceEqual(columns) ? null : upgraded;
    }

    /// <param name="columns">The columns as they are.</param>
    /// <param name="upgraders">What makes the offers.</param>
    /// <param name="test">The test of the residuals of a model of those columns.</param>
    /// <param name="threads">How many tests may run at once.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    /// <param name="isForSearch">Whether features are dear, since a search must carry them.</param>
    public static Upgrade[] Find(
        EncodedColumn[] columns, ColumnUpgrader[] upgraders, ScoreTest test, int threads, Deadline deadline, bool isForSearch = false)
    {
        EncodedColumn[] Offers(EncodedColumn column) => [.. upgraders.SelectMany(offer => offer(column))];
        var offers = new EncodedColumn[columns.Length][];
        Workers.For(columns.Length, threads, index =>
        {
            deadline.ThrowIfDue();
            offers[index] = Offers(columns[index]);
        });

        double level = Level / Math.Max(1, offers.Sum(ofColumn => ofColumn.Length));
        var found = new Upgrade[columns.Length];
        Workers.For(columns.Length, threads, index =>
        {
            var taken = new Upgrade(index, columns[index], Gain: 0);
            for (int step = 0; step < MostOfColumn && Best(taken, step == 0 ? offers[index] : Offers(taken.Richer)) is { } next; step++)
            {
                taken = next;
            }

            found[index] = taken;
        });
        return Array.FindAll(found, upgrade => upgrade.Gain > 0);

        Upgrade? Best(Upgrade present, EncodedColumn[] richer)
        {
            deadline.ThrowIfDue();
            var passed =
                from offer in richer
                let evidence = test.Run(present.Richer.Blocks, offer.Blocks.Except(present.Richer.Blocks), level)
                where evidence.PValue <= level && evidence.NetGain > 0
                let isSlim = offer.Width - present.Richer.Width <= MostSlimFeatures
                where !isForSearch || isSlim || evidence.NetGain >= WideShare * test.Unexplained
                select new Upgrade(present.Index, offer, present.Gain + evidence.NetGain);
            return passed.MaxBy(upgrade => upgrade.Gain);
        }
    }
}
