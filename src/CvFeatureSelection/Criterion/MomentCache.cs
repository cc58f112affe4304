namespace CvFeatureSelection;

/// <summary>Keeps the moments of all candidate features, so that one fit's searches and evaluations share a pass over the data.</summary>
internal sealed class MomentCache<T>(Dataset data, Folds folds, int[] candidates, int threads)
    where T : unmanaged, ILanes<T>
{
    private readonly Lock gate = new();
    private FoldMoments<T>? all;

    // The equations at the γ that was last asked for. A search and all its evaluations use the same.
    private FoldEquations<T>[]? equations;
    private double gammaOfEquations;

    public bool IsFilled => all is not null;

    public FoldMoments<T> All(Deadline deadline)
    {
        lock (gate)
        {
            return all ??= new(data, folds, candidates, diagonalOnly: false, threads, deadline);
        }
    }

    /// <summary>The problem's equations over all candidates. Callers share the array, and must not change it.</summary>
    public FoldEquations<T>[] Equations(Problem problem, Deadline deadline)
    {
        lock (gate)
        {
            if (equations is null || gammaOfEquations != problem.Gamma)
            {
                equations = problem.Equations(All(deadline));
                gammaOfEquations = problem.Gamma;
            }

            return equations;
        }
    }

    /// <summary>The moments of these features alone, which are not kept.</summary>
    public FoldMoments<T> Only(int[] features, Deadline deadline) => new(data, folds, features, diagonalOnly: false, threads, deadline);
}
