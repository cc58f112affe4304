namespace CvFeatureSelection;

/// <summary>
/// The searches that one fit needs: one for each γ, and on request one for each size at the best γ. Each advance carries them on
/// from where they stand. They share its time, and whatever some leave goes to those that are unfinished.
/// </summary>
internal sealed class SearchPlan : IDisposable
{
    private readonly CvOptions options;
    private readonly RemoteSolver? remote;
    private readonly Search[] grid;
    private SizeSearches? sizes;

    // For the one-standard-error rule: the search up to the size that it chose.
    private Search? upToSmallest;

    // The deadline of the last advance, which tells why a search is unfinished.
    private Deadline lastDeadline;

    /// <summary>Chooses γ if need be, and opens the checkpoint. It searches nothing yet.</summary>
    /// <exception cref="ArgumentException">The problem is too large, or the options do not go together.</exception>
    /// <exception cref="InvalidDataException">The checkpoint is damaged, or is of another fit.</exception>
    public SearchPlan(Problem problem, CvOptions given, Deadline deadline)
    {
        Limits.Check(problem);
        if (given is { Solver: not BuiltInSolver } and ({ CheckpointFile: not null } or { WorkerPool: not null }))
        {
            throw new ArgumentException("Checkpoints and clusters work with the built-in search only, and not with Gurobi.");
        }

        var checkpoint = given.CheckpointFile is { } file
            ? Checkpoint.Open(file, FitFingerprint.Of(problem, given.Gammas), deadline)
            : null;
        double[] gammas = checkpoint is null ? Gammas(problem, given, deadline) : given.Gammas ?? [checkpoint.AutomaticGamma(problem)];
        remote = given.WorkerPool is { } pool ? new(pool, problem) : null;
        options = given with { Solver = remote ?? given.Solver, Checkpoint = checkpoint };
        grid = Array.ConvertAll(gammas, gamma => new Search(problem with { Gamma = gamma }, options, options.Progress));
        lastDeadline = deadline;
    }

    /// <summary>Whether another advance could get further.</summary>
    public bool IsUnfinished => grid.Concat(sizes?.Searches ?? []).Any(search => search.IsUnfinished);

    /// <summary>The search of the γ with the least objective so far; of those that tie, the first.</summary>
    public Search Leader
    {
        get
        {
            double least = grid.Min(search => search.State.Pool.LeastObjective);
            return grid.First(search => search.HasSubset && search.State.Pool.LeastObjective <= Ties.Ceiling(least));
        }
    }

    private bool WantsSizes => options.BestOfEachSize || options.OneStandardErrorRule;

    /// <summary>A whole plan in one advance.</summary>
    /// <inheritdoc cref="SearchPlan(Problem, CvOptions, Deadline)" path="/exception"/>
    public static Findings Run(Problem problem, CvOptions options, Deadline deadline)
    {
        using var plan = new SearchPlan(problem, options, deadline);
        plan.Advance(deadline);
        return plan.Conclude(deadline);
    }

    /// <summary>The values of γ that the options ask for.</summary>
    public static double[] Gammas(Problem problem, CvOptions options, Deadline deadline) =>
        options.Gammas ?? [LeaveOneOut.ChooseGamma(problem, deadline)];

    public void Dispose() => remote?.Dispose();

    /// <summary>Gives the search of a single γ an allowed subset to start from.</summary>
    public void StartFrom(SubsetEvaluation subset) => grid.Single().Include(subset);

    /// <summary>Searches until all that was asked for is proven, the solver gives up, or the deadline falls.</summary>
    public void Advance(Deadline deadline) => Advance(deadline, () =>
    {
        SearchGrid(deadline.Share(WantsSizes ? 2 : 1));
        if (WantsSizes)
        {
            SearchSizes(deadline);
        }

        if (options.OneStandardErrorRule && sizes!.SmallestWithinOneStandardError() is { } smallest)
        {
            upToSmallest = SearchUpTo(smallest.Best, deadline);
        }
    });

    /// <summary>
    /// Finds good subsets for all that was asked for, and tries the proof in this process for a fixed amount of work.
    /// A caller who asked for Gurobi gets Gurobi's proof, so there it tries none.
    /// </summary>
    public void AdvanceBriefly(long work, Deadline deadline) => Advance(deadline, () =>
    {
        var local = options.Solver switch
        {
            BuiltInSolver or RemoteSolver => new BuiltInSolver(),
            StandingSolver => options.Solver,
            _ => new LocalSearchSolver(),
        };
        foreach (var search in grid)
        {
            search.State.IsBrief = true;
            search.RunBriefly(local, Math.Min(work, options.WorkBudget ?? work), deadline);
            search.State.IsBrief = false;
            search.ContinueWith(options.Solver, options.WorkBudget);
        }

        if (WantsSizes)
        {
            SearchSizesLocally(deadline);
        }
    });

    /// <summary>Finds a good subset of each size from the best so far, without a proof. An advance starts the sizes with this.</summary>
    public void SearchSizesLocally(Deadline deadline) => SizesOfLeader().SearchLocally(deadline);

    /// <summary>What the advances have found, with its certificate.</summary>
    /// <param name="deadline">The time for the effects of single inputs, if they were asked for.</param>
    public Findings Conclude(Deadline deadline)
    {
        var findings = upToSmallest is null
            ? Findings.Of(Leader, grid, rankingRestsOn: grid, sizes, lastDeadline)
            : Findings.Of(upToSmallest, grid, rankingRestsOn: [.. grid, .. sizes!.Searches], sizes, lastDeadline);
        if (options.Checkpoint?.Failure is { } failure)
        {
            findings = findings.WithWarning(failure);
        }

        return options.FeatureEffects ? findings.WithEffects(deadline) : findings;
    }

    /// <summary>Runs each unfinished search for an even share of the time left, round after round, so that hard ones starve none.</summary>
    private static void ShareTime(IEnumerable<Search> searches, Deadline deadline)
    {
        var unfinished = searches.Where(search => search.IsUnfinished).ToList();
        while (unfinished.Count > 0 && !deadline.IsDue)
        {
            for (int i = 0; i < unfinished.Count && !deadline.IsDue; i++)
            {
                unfinished[i].Run(deadline.Share(unfinished.Count - i));
            }

            unfinished.RemoveAll(search => !search.IsUnfinished);
        }
    }

    /// <summary>The searches are saved however the advance ends, unless it is the checkpoint itself that fails.</summary>
    private void Advance(Deadline deadline, Action search)
    {
        lastDeadline = deadline;
        try
        {
            search();
        }
        catch (Exception failure) when (failure is not InvalidDataException)
        {
            options.Checkpoint?.Save();
            throw;
        }

        options.Checkpoint?.Save();
    }

    /// <summary>However early it is stopped, there is an allowed subset to show.</summary>
    private void SearchGrid(Deadline share)
    {
        ShareTime(grid, share);
        if (!grid[0].HasSubset)
        {
            grid[0].Run(share);
        }
    }

    /// <summary>The sizes share the time with the grid's unfinished searches. If those find a better γ, the sizes start again.</summary>
    private void SearchSizes(Deadline deadline)
    {
        SizeSearches current;
        do
        {
            current = SizesOfLeader();
            current.SearchLocally(deadline);
            ShareTime([.. current.Searches, .. grid], deadline);
            current.ExchangeSubsets();
        }
        while (Leader != current.Main);
    }

    private SizeSearches SizesOfLeader()
    {
        if (sizes is null || sizes.Main != Leader)
        {
            sizes = new(Leader, options);
        }

        return sizes;
    }

    /// <summary>Searches again up to the size that the rule chose, so that the bound, alternatives and history describe that.</summary>
    private Search SearchUpTo(SubsetEvaluation chosen, Deadline deadline)
    {
        var problem = Leader.Problem;
        var search = new Search(problem with { Constraints = problem.Constraints with { Max = chosen.Size } }, options);
        search.State.Deadline = deadline;
        search.Include(chosen);
        search.State.HasLocalOptimum = true;
        search.Run(deadline);
        return search;
    }
}
