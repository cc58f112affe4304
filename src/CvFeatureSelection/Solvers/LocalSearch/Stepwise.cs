namespace CvFeatureSelection;

/// <summary>The cheapest local search, for callers who need many: single adds and drops, and swaps only where they cost little.</summary>
internal static class Stepwise
{
    // Swaps take about ten times the work of the steps before them. They follow up to a few milliseconds of those.
    private const long MostWorkBeforeSwaps = 5_000_000;

    /// <summary>A good allowed subset, which the evaluator has not scored.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public static int[] Choose(Problem problem, Deadline deadline)
    {
        using var subset = new SweptSubset(new(problem) { Deadline = deadline }, problem.Loss, Precision.Double);
        var walk = new TabuSearch(subset, problem.Constraints.Cheapest()!);
        walk.SelectForward();
        walk.Descend();
        if (subset.Work <= MostWorkBeforeSwaps)
        {
            walk.Polish();
        }

        return walk.Best;
    }
}
