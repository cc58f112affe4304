namespace CvFeatureSelection;

/// <summary>Adds, drops or else swaps one column at a time, while that improves on the best logistic fit.</summary>
internal sealed class StepwiseSearch(Design design, LogisticIncumbent incumbent, LogisticWorkers workers, Deadline deadline)
{
    public void Run()
    {
        bool improved = true;
        while (improved && !deadline.IsDue)
        {
            improved = TryNeighbours(LogisticNode.Of(incumbent.Best.Columns, incumbent.Best.V));
        }
    }

    /// <returns>Whether one of them is the new best.</returns>
    private bool TryNeighbours(LogisticNode best)
    {
        int[] outside = [.. Enumerable.Range(0, design.Columns.Length).Except(best.Columns)];
        LogisticNode[] smaller = [.. Enumerable.Range(1, best.Columns.Length - 1).Select(best.Without)];
        bool improved = Try([.. smaller, .. outside.Select(best.With)]);

        // Swaps are many, so they come last, and for one leaving column at a time.
        for (int k = smaller.Length - 1; k >= 0 && !improved; k--)
        {
            improved = Try([.. outside.Select(smaller[k].With)]);
        }

        return improved;
    }

    private bool Try(LogisticNode[] subsets)
    {
        bool improved = false;
        foreach (var fit in workers.Map(subsets, FitIfOfInterest).OfType<LogisticFit>())
        {
            improved |= incumbent.Offer(fit);
        }

        return improved;
    }

    private LogisticFit? FitIfOfInterest(Logistic solver, LogisticNode subset)
    {
        double cutoff = incumbent.DevianceCutoff(subset.Columns.Length);
        try
        {
            return cutoff < 0 || deadline.IsDue ? null : solver.Fit(subset.Columns, subset.Start, needed: cutoff, useless: cutoff);
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return null;
        }
    }
}
