using CvFeatureSelection.Data;
using CvFeatureSelection.Numerics;

namespace CvFeatureSelection.Criterion;

/// <summary>Keeps the moments of all candidate features, so that one fit's searches and evaluations share a pass over the data.</summary>
internal sealed class MomentCache<T>(Dataset data, Folds folds, int[] candidates, int threads)
    where T : unmanaged, ILanes<T>
{
    private readonly Lock gate = new();
    private FoldMoments<T>? all;

    public FoldMoments<T> All(Deadline deadline)
    {
        lock (gate)
        {
            return all ??= new(data, folds, candidates, diagonalOnly: false, threads, deadline);
        }
    }

    /// <summary>The kept moments if they cover the features, or else new ones for these features alone.</summary>
    public FoldMoments<T> Covering(int[] features, Deadline deadline) =>
        all is { } kept && Array.TrueForAll(features, j => Array.BinarySearch(candidates, j) >= 0)
            ? kept
            : new(data, folds, features, diagonalOnly: false, threads, deadline);
}
