namespace CvFeatureSelection;

/// <summary>A search for each size that a main search allows.</summary>
internal sealed class SizeSearches
{
    private readonly SortedDictionary<int, Search> searchOfSize = [];

    // The main search's best subset when local search last went through all the sizes.
    private int[]? walkedFrom;

    public SizeSearches(Search main, CvOptions options)
    {
        Main = main;
        var constraints = main.Problem.Constraints;

        // The sizes differ in one linear term, so each starts from the multipliers of the one that ran before it.
        options = options with { WarmStarts = new() };
        for (int size = constraints.Min; size <= constraints.Max; size++)
        {
            var exactly = constraints with { Min = size, Max = size };
            if (!IsProvenByMain(size) && exactly.Cheapest() is not null)
            {
                searchOfSize[size] = new(main.Problem with { Constraints = exactly, Wanted = 1 }, options);
            }
        }
    }

    public Search Main { get; }

    /// <summary>By ascending size, but for the size whose best subset the main search has proven.</summary>
    public Search[] Searches => [.. searchOfSize.Where(entry => !IsProvenByMain(entry.Key)).Select(entry => entry.Value)];

    /// <summary>Gives each size a subset that no swap improves, the smallest first, for as long as there is time.</summary>
    public void SearchLocally(Deadline deadline)
    {
        int[] selection = Main.Best.Subset;
        if (deadline.IsDue || walkedFrom?.SequenceEqual(selection) is true)
        {
            return;
        }

        Main.State.Deadline = deadline;
        try
        {
            foreach (var (size, subset) in SizePath.Walk(Main.State, selection))
            {
                if (searchOfSize.TryGetValue(size, out var search) && search.State.Problem.Constraints.Allows(subset))
                {
                    search.State.Deadline = deadline;
                    search.Include(search.Problem.Evaluate(subset, deadline));
                    search.State.HasLocalOptimum = true;
                }
            }

            walkedFrom = selection;
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            // The sizes that were not reached are left out of the findings.
        }
    }

    /// <summary>
    /// Gives the main search each size's best subset, and that size the main search's, which helps any that ended unproven.
    /// </summary>
    public void ExchangeSubsets()
    {
        foreach (var search in Searches.Where(search => search.HasSubset))
        {
            if (search.HasGoodSubsets)
            {
                Main.Include(search.Best);
            }

            if (search.Best.Size == Main.Best.Size)
            {
                search.Include(Main.Best);
            }
        }
    }

    /// <summary>For each size that was reached, the search that has its best subset; smallest first.</summary>
    public Search[] Reached() =>
    [
        .. Searches.Append(Main)
            .Where(search => search.HasGoodSubsets)
            .DistinctBy(search => search.Best.Size)
            .OrderBy(search => search.Best.Size),
    ];

    /// <summary>The first of <see cref="Reached"/> that is within one standard error of the best; null if none is.</summary>
    public Search? SmallestWithinOneStandardError()
    {
        var best = Main.Best;
        double limit = best.Objective + best.StandardError(Main.Problem.Folds.PerRepeat);
        return Array.Find(Reached(), search => search.Best.Objective <= limit || search.Best.Size == best.Size);
    }

    private bool IsProvenByMain(int size) => Main.Status == SelectionStatus.Optimal && size == Main.Best.Size;
}
