namespace CvFeatureSelection;

/// <summary>
/// Finds a good subset quickly: forward selection, then rounds of tabu search, with each gain polished by swaps. Its running
/// sums only propose; the evaluator scores. It works in doubles until it meets a subset that is too ill-conditioned for them.
/// </summary>
internal sealed class LocalSearch : IDisposable
{
    // The most steps in a round: on wide data each new feature costs a pass over the rows.
    private const int MostSteps = 100, MostWideSteps = 20;

    // Rounds stay promising for at most this much work without a gain.
    private const double MostIdleWork = 1e8;

    private readonly SearchState state;
    private readonly Loss loss;
    private Precision precision = Precision.Double;
    private Walk? walk;

    public LocalSearch(SearchState state)
        : this(state, state.Problem.Loss)
    {
    }

    private LocalSearch(SearchState state, Loss loss)
    {
        this.state = state;
        this.loss = loss;
    }

    /// <summary>Whether the last gain is so recent that another round is worth its work.</summary>
    public bool IsPromising => walk is null || walk.Search.Steps - walk.GainedAt + 1 < walk.Patience;

    /// <summary>What <see cref="RunRound"/> last returned.</summary>
    public long LastRoundWork { get; private set; }

    private Problem Problem => state.Problem;

    /// <summary>Searches until gains end. The pool is then not empty.</summary>
    public static void Run(SearchState state)
    {
        using var search = new LocalSearch(state);
        while (search.IsPromising)
        {
            search.RunRound();
        }
    }

    public void Dispose() => walk?.Subset.Dispose();

    /// <summary>
    /// Runs forward selection the first time, and later a round of tabu search. It offers what it gains, even if it is stopped.
    /// </summary>
    /// <returns>Its work, apart from the evaluator's.</returns>
    public long RunRound()
    {
        long work = Advance();
        if (walk!.Subset.LostPrecision && precision == Precision.Double)
        {
            Dispose();
            walk = null;
            precision = Precision.DoubleDouble;
            work += Advance();
        }

        state.Work.Add(work);
        LastRoundWork = work;
        return work;
    }

    /// <summary>The first round of a search's run. If an earlier run has left a local optimum, it only takes that up.</summary>
    public void Begin()
    {
        if (!state.HasLocalOptimum || state.Pool.IsEmpty || state.FirstRoundWork == 0)
        {
            state.FirstRoundWork = RunRound();
            return;
        }

        walk = StartWalk();
        walk.Search.Resume(state.Pool.Best.Objective);
        walk.Offered = state.Pool.Best.Objective;
        LastRoundWork = state.FirstRoundWork;
    }

    /// <summary>Improves an allowed subset, after the first round. Offers the result and its neighbours, where they are wanted.</summary>
    /// <returns>Its work, apart from the evaluator's.</returns>
    public long Improve(int[] subset)
    {
        var current = walk!.Subset;
        long workBefore = current.Work;
        var side = new TabuSearch(current, subset);
        side.Descend();

        // At a limit, only swaps are left.
        if (side.BestObjective < state.Pool.TieFloor || current.Constraints.HasCeiling || current.Constraints.Min > 0)
        {
            side.Polish();
        }

        OfferIfWanted(side.Best, side.BestObjective);
        bool isBest = walk.Search.Adopt(side);
        OfferRunnersUp(side, withSwaps: isBest);
        if (isBest)
        {
            walk.Offered = side.BestObjective;
            walk.GainedAt = walk.Search.Steps;
        }

        state.Work.Add(current.Work - workBefore);
        return current.Work - workBefore;
    }

    /// <summary>If several subsets are wanted, offers the neighbours of a walk's best, so that a stop leaves none that is poor.</summary>
    private void OfferRunnersUp(TabuSearch search, bool withSwaps)
    {
        if (Problem.Wanted == 1)
        {
            return;
        }

        var neighbours = search.Neighbours().Concat(withSwaps ? search.BestSwaps(Problem.Wanted) : []);
        foreach (var (neighbour, objective) in neighbours.OrderBy(found => found.Objective))
        {
            OfferIfWanted(neighbour, objective);
        }
    }

    private void OfferIfWanted(int[] subset, double objective)
    {
        if (objective < state.Pool.TieFloor && !state.Pool.Contains(subset) && Problem.Constraints.Allows(subset))
        {
            state.Offer(subset);
        }
    }

    private long Advance()
    {
        bool isFirst = walk is null;
        walk ??= StartWalk();
        long workBefore = walk.Subset.Work;
        try
        {
            if (isFirst)
            {
                walk.Search.SelectForward();
            }
            else
            {
                walk.Search.Wander(Math.Min(2 * Problem.Constraints.Free.Length, Problem.IsWide() ? MostWideSteps : MostSteps));
            }

            if (walk.HasGained)
            {
                walk.Search.Polish();
                Offer(walk, evenIfDue: false);
                OfferRunnersUp(walk.Search, withSwaps: true);
                state.HasLocalOptimum = true;
            }
        }
        catch (OperationCanceledException) when (state.Deadline.IsDue && walk.HasGained)
        {
            Offer(walk, evenIfDue: true);
            throw;
        }

        return walk.Subset.Work - workBefore;
    }

    private void Offer(Walk gained, bool evenIfDue)
    {
        state.Offer(gained.Search.Best, evenIfDue);
        gained.Offered = gained.Search.BestObjective;
        gained.GainedAt = gained.Search.Steps;
    }

    private Walk StartWalk()
    {
        // On tall data a round of the squared loss, which needs no rows, first finds a subset to merge the rows around.
        if (loss != Loss.Squared && Problem.IsTall() && state.Pool.IsEmpty)
        {
            using var quadratic = new LocalSearch(state, Loss.Squared);
            quadratic.RunRound();
        }

        var subset = new SweptSubset(state, loss, precision);
        int[] start = state.Pool.IsEmpty ? Problem.Constraints.Cheapest()! : state.Pool.Best.Subset;

        // Patience grows with the tree that a better start would shrink, up to a fixed amount of work.
        double columnWork = Problem.IsWide() ? Problem.Data.RowCount / 6.0 * Problem.RegressionCount : 2.0 * subset.ColumnWork;
        double stepWork = subset.Constraints.SlotCount * columnWork;
        double patience = Math.Min(Math.Pow(2, Problem.Constraints.Log2Count() / 4), MostIdleWork / stepWork);
        return new(subset, new TabuSearch(subset, start), patience);
    }

    /// <summary>A tabu search in one precision, and how many steps it may go without a gain.</summary>
    private sealed record Walk(SweptSubset Subset, TabuSearch Search, double Patience)
    {
        /// <summary>The objective of the subset that was offered last; NaN before the first.</summary>
        public double Offered { get; set; } = double.NaN;

        public long GainedAt { get; set; }

        public bool HasGained => !Search.BestObjective.Equals(Offered);
    }
}
