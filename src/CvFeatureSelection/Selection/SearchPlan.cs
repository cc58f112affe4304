namespace CvFeatureSelection;

/// <summary>
/// The searches that one call of <c>Fit</c> needs: one for each γ, and on request one for each size at the best γ. They share
/// its time limit, and whatever time some leave goes to those that are unfinished.
/// </summary>
internal sealed class SearchPlan
{
    private readonly CvOptions options;
    private readonly Deadline deadline;
    private readonly Search[] grid;

    private SearchPlan(Problem problem, CvOptions options, Deadline deadline)
    {
        this.options = options;
        this.deadline = deadline;
        double[] gammas = Gammas(problem, options, deadline);
        grid = Array.ConvertAll(gammas, gamma => new Search(problem with { Gamma = gamma }, options, options.Progress));
    }

    /// <summary>The search of the γ with the least objective so far; of those that tie, the first.</summary>
    private Search Leader
    {
        get
        {
            double least = grid.Min(search => search.State.Pool.LeastObjective);
            return grid.First(search => search.HasSubset && search.State.Pool.LeastObjective <= Ties.Ceiling(least));
        }
    }

    /// <exception cref="ArgumentException">The problem is too large, or the options do not go together.</exception>
    /// <exception cref="InvalidDataException">The checkpoint is damaged, or is of another fit.</exception>
    public static Findings Run(Problem problem, CvOptions options, Deadline deadline)
    {
        Limits.Check(problem);
        if (options is { Solver: not BuiltInSolver } and ({ CheckpointFile: not null } or { WorkerPool: not null }))
        {
            throw new ArgumentException("Checkpoints and clusters work with the built-in search only, and not with Gurobi.");
        }

        using var remote = options.WorkerPool is { } pool ? new RemoteSolver(pool, problem) : null;
        options = options with { Solver = remote ?? options.Solver };
        return options.CheckpointFile is { } file
            ? RunWithCheckpoint(problem, options, file, deadline)
            : new SearchPlan(problem, options, deadline).Run();
    }

    /// <summary>The values of γ that the options ask for.</summary>
    public static double[] Gammas(Problem problem, CvOptions options, Deadline deadline) =>
        options.Gammas ?? [LeaveOneOut.ChooseGamma(problem, deadline)];

    /// <summary>The searches are saved however the fit ends, unless it is the checkpoint itself that fails.</summary>
    private static Findings RunWithCheckpoint(Problem problem, CvOptions options, CheckpointOptions file, Deadline deadline)
    {
        var checkpoint = Checkpoint.Open(file, FitFingerprint.Of(problem, options.Gammas), deadline);
        double[] gammas = options.Gammas ?? [checkpoint.AutomaticGamma(problem)];
        Findings findings;
        try
        {
            findings = new SearchPlan(problem, options with { Gammas = gammas, Checkpoint = checkpoint }, deadline).Run();
        }
        catch (Exception failure) when (failure is not InvalidDataException)
        {
            checkpoint.Save();
            throw;
        }

        checkpoint.Save();
        return checkpoint.Failure is { } warning ? findings with { SearchWarnings = [.. findings.SearchWarnings, warning] } : findings;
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

    private Findings Run()
    {
        bool wantsSizes = options.BestOfEachSize || options.OneStandardErrorRule;
        SearchGrid(deadline.Share(wantsSizes ? 2 : 1));
        var findings = wantsSizes ? SearchSizes() : Describe(Leader, rankingRestsOn: grid, answerRestsOn: []);
        return options.FeatureEffects ? WithEffects(findings, deadline) : findings;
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

    /// <summary>
    /// The sizes share the time with the grid's unfinished searches. If those find a better γ, the sizes start again there.
    /// </summary>
    private Findings SearchSizes()
    {
        SizeSearches sizes;
        do
        {
            sizes = new SizeSearches(Leader, options);
            ShareTime([.. sizes.Searches, .. grid], deadline);
            sizes.ExchangeSubsets();
        }
        while (Leader != sizes.Main);

        var bestOfEach = sizes.BestOfEach(StatusOf([sizes.Main, .. grid]), search => StatusOf([search]));
        var best = sizes.Main.Best;
        double limit = best.Objective + best.StandardError(sizes.Main.Problem.Folds.PerRepeat);
        var smallest = bestOfEach.First(size => size.Evaluation.Objective <= limit || size.Evaluation.Size == best.Size);
        var findings = options.OneStandardErrorRule
            ? Describe(SearchUpTo(smallest.Evaluation, sizes.Main.Problem), rankingRestsOn: [.. grid, .. sizes.Searches], answerRestsOn: [])
            : Describe(sizes.Main, rankingRestsOn: grid, answerRestsOn: sizes.Searches);
        return findings with { Sizes = bestOfEach, Smallest = smallest };
    }

    /// <summary>
    /// Searches again up to the size that the rule chose, so that the bound, alternatives and history describe that choice.
    /// </summary>
    private Search SearchUpTo(SubsetEvaluation chosen, Problem problem)
    {
        var search = new Search(problem with { Constraints = problem.Constraints with { Max = chosen.Size } }, options);
        search.State.Deadline = deadline;
        search.Include(chosen);
        search.Run(deadline);
        return search;
    }

    /// <param name="answer">The search whose subsets are the answer.</param>
    /// <param name="rankingRestsOn">The searches without whose proof other subsets might be the right ones.</param>
    /// <param name="answerRestsOn">The further searches that the caller asked for.</param>
    private Findings Describe(Search answer, Search[] rankingRestsOn, Search[] answerRestsOn)
    {
        Search[] all = [answer, .. rankingRestsOn, .. answerRestsOn];
        var rankingStatus = StatusOf([answer, .. rankingRestsOn]);
        bool boundsAllGammas = grid.Contains(answer) && rankingStatus != SelectionStatus.Optimal;
        return new()
        {
            Problem = answer.Problem,
            Status = StatusOf(all),
            LowerBound = boundsAllGammas ? grid.Min(search => search.State.LowerBound) : answer.State.LowerBound,
            Alternatives = [.. answer.State.Pool.Ranking().Select(subset => new RankedSubset(subset, rankingStatus))],
            History = answer.State.History.ToArray(),
            SearchWarnings = [.. all.SelectMany(search => search.State.Warnings).DistinctBy(warning => warning.Kind)],
        };
    }

    /// <summary>The status of an answer that rests on some searches: proven only if they all are.</summary>
    private SelectionStatus StatusOf(Search[] searches)
    {
        if (searches.Any(search => search.IsUnfinished))
        {
            return deadline.Reason;
        }

        return searches.FirstOrDefault(search => search.Status != SelectionStatus.Optimal)?.Status ?? SelectionStatus.Optimal;
    }

    /// <summary>The findings with the effect of flipping each input.</summary>
    public static Findings WithEffects(Findings findings, Deadline deadline)
    {
        var best = findings.Best;
        var inputs = findings.Problem.Constraints.Inputs;
        double[] effects = [.. inputs.Select(_ => double.NaN)];
        try
        {
            foreach (var (index, input) in inputs.Index())
            {
                deadline.ThrowIfDue();
                var columns = input.IsIn(best.Subset) ? best.Subset.Except(input.Columns) : best.Subset.Concat(input.Columns);
                var flipped = findings.Problem.Evaluate([.. columns.Order()], deadline);
                effects[index] = flipped.IsInDoubt ? double.NaN : flipped.Loss - best.Loss;
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return findings with { Effects = effects, Status = deadline.Reason };
        }

        return findings with { Effects = effects };
    }
}
