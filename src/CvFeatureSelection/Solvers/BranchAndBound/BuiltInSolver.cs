namespace CvFeatureSelection;

/// <summary>The default solver. It picks the method and the precision that the problem calls for.</summary>
internal sealed record BuiltInSolver : ISolver
{
    // Doubles do while their margin is within this share of one row's loss. A wider one would keep too many subsets alive.
    private const double WidestMarginInDoubles = 0.05;

    // A margin of this share of the whole loss prunes next to nothing.
    private const double UselessMargin = 0.1;

    /// <summary>How many nodes a dive may bound before the weakest nodes are split. Tests shrink it.</summary>
    public long DiveBudget { get; init; } = 96;

    public long QueueBytes { get; init; } = Limits.QueueBytes;
    public BoundObserver? Observer { get; init; }
    public TiedUse Tied { get; init; }

    /// <summary>The only hub to use, or null to choose. Tests force each.</summary>
    public TiedHub? Hub { get; init; }

    public ScanSwitches Scan { get; init; } = new();

    /// <summary>Whether a scan will start again from the root if the tree does not finish.</summary>
    public bool PrecedesScan { get; private init; }

    public SelectionStatus Solve(SearchState state)
    {
        var problem = state.Problem;
        var scan = ScanChoice.Plan(state, Scan);
        if (scan is null && problem.IsWide() && problem.Constraints.AreFew(Limits.Log2Enumerable, state.Deadline))
        {
            return Enumerate(state);
        }

        using var localSearch = new LocalSearch(state);
        localSearch.Begin();
        if (problem.IsWide() && scan is null && state.WorkBudget is null)
        {
            state.NoteOutlook(ProofOutlook.OutOfReach);
        }

        var status = scan is null ? SelectionStatus.Unproven : ProveByScan(state, scan, localSearch);
        if (status == SelectionStatus.Unproven && !problem.IsWide() && !state.IsOutOfWork && (scan is null || NeedsProof(state)))
        {
            status = Prove(state, localSearch);
        }

        if (status == SelectionStatus.Unproven && !state.HasNodesToSearch && !state.IsInDoubt)
        {
            state.NoteGapReached();
        }
        else if (status == SelectionStatus.Unproven)
        {
            SearchWithoutProof(state, localSearch);
        }

        return status;
    }

    private static bool NeedsProof(SearchState state) => state.HasNodesToSearch && !state.IsInDoubt;

    private static SelectionStatus Enumerate(SearchState state)
    {
        // The order is fixed, so a later run goes on where the last was stopped.
        foreach (int[] subset in state.Problem.Constraints.List(state.Deadline).Skip(state.Enumerated))
        {
            state.Offer(subset);
            state.Enumerated++;
            if (double.IsFinite(state.Goal) && state.IsOutOfWork)
            {
                return SelectionStatus.Unproven;
            }
        }

        state.CloseTree();
        return SelectionStatus.Optimal;
    }

    /// <summary>Runs local search until its gains end, or on wide data for all the time that the caller has granted.</summary>
    private static void SearchWithoutProof(SearchState state, LocalSearch localSearch)
    {
        bool usesAllTime = state.Problem.IsWide() && state.Problem.Settings.TimeLimit < TimeSpan.MaxValue && state.WorkBudget is null;
        while ((usesAllTime || localSearch.IsPromising) && !state.IsOutOfWork)
        {
            state.Deadline.ThrowIfDue();
            localSearch.RunRound();
        }

        // Whoever set a budget of work knows what ended the run, and may go on without one.
        if (!state.IsInDoubt && state.WorkBudget is null)
        {
            state.Warn(new(
                WarningKind.Unproven,
                new Wording("A proof is out of reach for a problem of this size, so the search stopped early with the best subset that ")
                    .Then("it found. To search for longer, set ").Then(Cure.TimeLimit).Then(".")));
        }
    }

    /// <summary>Doubles, if their margin is narrow enough to prune with.</summary>
    private static (Precision Precision, RoundOffMargin Margin) ChoosePrecision(SearchState state)
    {
        var problem = state.Problem;
        double best = state.Pool.LeastObjective;
        var plain = RoundOffMargin.Of(problem, problem.Equations<Scalar>(state.Deadline), state.Deadline);
        return plain.At(best) <= WidestMarginInDoubles * best / problem.Folds.HeldOutPerRepeat
            ? (Precision.Double, plain)
            : (Precision.DoubleDouble, RoundOffMargin.Of(problem, problem.Equations<DoubleDouble>(state.Deadline), state.Deadline));
    }

    /// <summary>The tree has its turn first, since it may take far less work.</summary>
    private SelectionStatus ProveByScan(SearchState state, ScanPlan scan, LocalSearch localSearch)
    {
        long? budget = state.WorkBudget;
        long turn = ScanChoice.TurnOfTree(state, scan);
        if (state.Work.Total < turn && !state.IsOutOfWork)
        {
            SelectionStatus status;
            state.WorkBudget = turn;
            try
            {
                status = (this with { PrecedesScan = true }).Prove(state, localSearch);
            }
            finally
            {
                state.WorkBudget = budget;
            }

            if (status != SelectionStatus.Unproven || !NeedsProof(state))
            {
                return status;
            }
        }

        return state.IsOutOfWork ? SelectionStatus.Unproven : new SubsetScan(state, scan, Observer).Run();
    }

    private SelectionStatus Prove(SearchState state, LocalSearch localSearch)
    {
        var (precision, margin) = ChoosePrecision(state);
        if (margin.PenaltyIsLost)
        {
            state.Doubt(new(
                WarningKind.NumericalTrouble,
                "Some columns are collinear, and so large that the penalty is lost in their round-off. Standardise, or lower gamma."));
        }

        double best = state.Pool.LeastObjective;
        bool canPrune = margin.At(best) <= UselessMargin * best || best == 0;
        if (!canPrune && !state.Problem.Constraints.AreFew(Limits.Log2Enumerable, state.Deadline))
        {
            state.Doubt(new(
                WarningKind.NumericalTrouble,
                "31 digits are too few to bound the loss: some columns are all but dependent, or held-out values lie far from the "
                + "training rows. Lower gamma, standardise, or clip the extreme values."));
            return SelectionStatus.Unproven;
        }

        return state.Problem.InLanes(precision, new BranchAndBound(state, margin, new(state, localSearch), this));
    }
}
