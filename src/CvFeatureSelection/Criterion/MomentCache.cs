namespace CvFeatureSelection;

/// <summary>Keeps the moments of all candidate features, so that one fit's searches and evaluations share a pass over the data.</summary>
internal sealed class MomentCache<T>(Dataset data, Folds folds, int[] candidates, int threads)
    where T : unmanaged, ILanes<T>
{
    private readonly Lock gate = new();
    private FoldMoments<T>? all;

    public bool IsFilled => all is not null;

    public FoldMoments<T> All(Deadline deadline)
    {
        lock (gate)
        {
            return all ??= new(data, folds, candidates, diagonalOnly: false, threads, deadline);
        }
    }

    /// <summary>The moments of these features alone, which are not kept.</summary>
    public FoldMoments<T> Only(int[] features, Deadline deadline) => new(data, folds, features, diagonalOnly: false, threads, deadline);
}
