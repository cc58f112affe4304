namespace CvFeatureSelection;

/// <summary>The moments of every fold's training and held-out rows, from one pass over the data per repeat.</summary>
internal sealed class FoldMoments<T>
    where T : unmanaged, ILanes<T>
{
    public FoldMoments(Dataset data, Folds folds, int[] features, bool diagonalOnly, int threads, Deadline deadline)
    {
        Columns = new Columns(data, folds, features);
        long work = (long)data.RowCount * (features.Length + 1) * (diagonalOnly ? 4 : features.Length + 4);
        var none = new Moments<T>(features.Length + 1, diagonalOnly);
        foreach (int[][] blocks in folds.Repeats)
        {
            var parts = new Moments<T>[blocks.Length];
            Workers.For(
                blocks.Length, work < 2_000_000 ? 1 : threads, b => parts[b] = Moments<T>.Of(Columns, blocks[b], diagonalOnly, deadline));

            // A training set is the blocks before the held-out one, joined with those after it.
            var after = new Moments<T>[blocks.Length];
            after[^1] = none;
            for (int b = blocks.Length - 2; b >= 0; b--)
            {
                deadline.ThrowIfDue();
                after[b] = folds.Forward ? none : after[b + 1].Join(parts[b + 1]);
            }

            var before = folds.Forward ? parts[0] : none;
            for (int b = folds.FirstHeldOut; b < blocks.Length; b++)
            {
                deadline.ThrowIfDue();
                Training.Add(before.Join(after[b]));
                HeldOut.Add(parts[b]);
                before = before.Join(parts[b]);
            }

            All = before;
        }

        All ??= none;
    }

    public Columns Columns { get; }
    public List<Moments<T>> Training { get; } = [];
    public List<Moments<T>> HeldOut { get; } = [];
    public Moments<T> All { get; }
}
