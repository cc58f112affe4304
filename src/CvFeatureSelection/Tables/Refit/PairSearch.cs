namespace CvFeatureSelection;

/// <summary>
/// Finds the pairs of a model's columns that act together. One scan tests every pair, coarse and fine. Those that pass are then taken
/// one at a time, the strongest first, and each must pass again against the model that has the earlier ones. Of m tests, the k-th pair
/// needs p ≤ 0.05·k / m, which is Benjamini and Hochberg's rule for the share of false discoveries.
/// </summary>
internal sealed class PairSearch
{
    /// <summary>Only so many of the most important columns can join a pair.</summary>
    public const int MostColumns = 10;

    // A model with more is no longer read.
    private const int MostPairs = 8;

    private const double FalseDiscoveryRate = 0.05;

    // The most features of a pair: the hours by the weekdays.
    private const int Widest = CycleAxis.HourCount * CycleAxis.WeekdayCount;

    // The sides that the scan tries: the first of each aspect, and the second.
    private const int ScannedFinenesses = 2;

    private readonly double firstLevel;
    private readonly int threads;
    private readonly Deadline deadline;
    private List<Aspects> open;
    private int takenCount;

    /// <param name="columns">The columns that may join a pair.</param>
    /// <param name="threads">How many tests may run at once.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    public PairSearch(IEnumerable<EncodedColumn> columns, int threads, Deadline deadline)
    {
        this.threads = threads;
        this.deadline = deadline;
        PairSide[][] aspects = [.. columns.SelectMany(PairSide.Of)];
        open = [.. aspects.SelectMany((first, index) => aspects.Skip(index + 1).Select(second => new Aspects(first, second)))];
        firstLevel = FalseDiscoveryRate / Math.Max(1, open.Sum(pair => pair.Scanned().Count()));
    }

    /// <summary>The next pair to add, of at most so many features; null if none passes.</summary>
    public PairBlock? Next(RowScores fitted, int room)
    {
        if (takenCount == MostPairs || open.Count == 0)
        {
            return null;
        }

        // A pair that would not even pass as the last is not tried again.
        var test = fitted.Test();
        var passed = new Tested[open.Count][];
        Workers.For(open.Count, threads, index => passed[index] = [.. Test(open[index], open[index].Scanned(), MostPairs)]);
        open = [.. open.Where((_, index) => passed[index].Length > 0)];

        var strongest = passed.SelectMany(ofPair => ofPair).Where(one => one.Evidence.PValue <= (takenCount + 1) * firstLevel).MaxBy(Gain);
        if (strongest is null)
        {
            return null;
        }

        takenCount++;
        open.Remove(strongest.Pair);
        return Test(strongest.Pair, strongest.Pair.All(), takenCount).MaxBy(Gain)!.Block.Centred();

        static double Gain(Tested one) => one.Evidence.NetGain;

        IEnumerable<Tested> Test(Aspects pair, IEnumerable<PairBlock> blocks, int rank)
        {
            deadline.ThrowIfDue();
            return
                from block in blocks
                where block.Width <= Math.Min(room, Widest)
                let evidence = test.Run([block.First.Block, block.Second.Block], [block], rank * firstLevel)
                where evidence.PValue <= rank * firstLevel && evidence.NetGain > 0
                select new Tested(pair, block, evidence);
        }
    }

    private sealed record Tested(Aspects Pair, PairBlock Block, Evidence Evidence);

    /// <summary>Two aspects of columns, each from its coarsest side to its finest.</summary>
    private sealed record Aspects(PairSide[] First, PairSide[] Second)
    {
        public IEnumerable<PairBlock> Scanned() => Enumerable.Range(0, Math.Min(ScannedFinenesses, Math.Max(First.Length, Second.Length)))
            .Select(fineness => new PairBlock(First[Math.Min(fineness, First.Length - 1)], Second[Math.Min(fineness, Second.Length - 1)]));

        public IEnumerable<PairBlock> All() => First.SelectMany(first => Second.Select(second => new PairBlock(first, second)));
    }
}
