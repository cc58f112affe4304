namespace CvFeatureSelection;

/// <summary>A search for each size that a main search allows, but for the size whose best subset that has proven already.</summary>
internal sealed class SizeSearches
{
    public SizeSearches(Search main, CvOptions options)
    {
        Main = main;
        var constraints = main.Problem.Constraints;
        var searches = new List<Search>();

        // The sizes differ in one linear term, so each starts from the multipliers of the one that ran before it.
        options = options with { WarmStarts = new() };
        for (int size = constraints.Min; size <= constraints.Max; size++)
        {
            var exactly = constraints with { Min = size, Max = size };
            bool isProven = main.Status == SelectionStatus.Optimal && size == main.Best.Size;
            if (!isProven && exactly.Cheapest() is not null)
            {
                searches.Add(new(main.Problem with { Constraints = exactly, Wanted = 1 }, options));
            }
        }

        Searches = [.. searches];
    }

    public Search Main { get; }

    /// <summary>By ascending size.</summary>
    public Search[] Searches { get; }

    /// <summary>
    /// Gives the main search each size's best subset, and that size the main search's, which helps any that ended unproven.
    /// </summary>
    public void ExchangeSubsets()
    {
        foreach (var search in Searches.Where(search => search.HasSubset))
        {
            Main.Include(search.Best);
            if (search.Best.Size == Main.Best.Size)
            {
                search.Include(Main.Best);
            }
        }
    }

    /// <summary>The best subset of each size that has been searched at all, and of the main search's size, smallest first.</summary>
    public RankedSubset[] BestOfEach(SelectionStatus mainStatus, Func<Search, SelectionStatus> statusOf)
    {
        var searched = Searches.Where(search => search.HasSubset).Select(search => new RankedSubset(search.Best, statusOf(search)));
        var all = searched.Append(new(Main.Best, mainStatus));
        return [.. all.DistinctBy(size => size.Evaluation.Size).OrderBy(size => size.Evaluation.Size)];
    }
}
