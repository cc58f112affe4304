namespace CvFeatureSelection;

/// <summary>The moments of every fold's training and held-out rows, from one pass over the data per repeat.</summary>
internal sealed class FoldMoments<T>
    where T : unmanaged, ILanes<T>
{
    // A pass of fewer multiply-adds is over before a second thread has started.
    private const long LeastParallelWork = 2_000_000;

    // Reading and centring a value costs about as much as this many multiply-adds.
    private const int ReadingWork = 4;

    public FoldMoments(Dataset data, Folds folds, int[] features, bool diagonalOnly, int threads, Deadline deadline)
    {
        Columns = new Columns(data, folds, features);
        All = new Moments<T>(Columns, diagonalOnly);
        long work = (long)data.RowCount * Columns.Count * (ReadingWork + (diagonalOnly ? 0 : features.Length));
        foreach (int[][] blocks in folds.Repeats)
        {
            var parts = new Moments<T>[blocks.Length];
            Workers.For(
                blocks.Length, work < LeastParallelWork ? 1 : threads,
                b => parts[b] = Moments<T>.Of(Columns, blocks[b], diagonalOnly, deadline));
            All = AddRepeat(parts, folds, deadline);
        }
    }

    public Columns Columns { get; }
    public List<Moments<T>> Training { get; } = [];
    public List<Moments<T>> HeldOut { get; } = [];
    public Moments<T> All { get; }

    /// <summary>A training set is the blocks before the held-out one, joined with those after it.</summary>
    /// <returns>The moments of all the blocks.</returns>
    private Moments<T> AddRepeat(Moments<T>[] blocks, Folds folds, Deadline deadline)
    {
        var none = new Moments<T>(Columns, All.DiagonalOnly);
        var after = new Moments<T>[blocks.Length];
        after[^1] = none;
        for (int b = blocks.Length - 2; b >= 0; b--)
        {
            deadline.ThrowIfDue();
            after[b] = folds.Forward ? none : after[b + 1].Join(blocks[b + 1]);
        }

        var before = folds.Forward ? blocks[0] : none;
        for (int b = folds.FirstHeldOut; b < blocks.Length; b++)
        {
            deadline.ThrowIfDue();
            Training.Add(before.Join(after[b]));
            HeldOut.Add(blocks[b]);
            before = before.Join(blocks[b]);
        }

        return before;
    }
}
