namespace CvFeatureSelection;

/// <summary>One problem's search. It can be stopped, and run again from where it stood.</summary>
internal sealed class Search
{
    private ISolver solver;

    /// <exception cref="ArgumentException">The solver cannot take the problem.</exception>
    public Search(Problem problem, CvOptions options, IProgress<SearchProgress>? progress = null)
    {
        solver = options.Solver;
        solver.Check(problem);
        Problem = problem;
        var withoutIdle = problem with { Constraints = problem.Constraints.Without(problem.Data.IsConstant, problem.Wanted) };
        State = new(withoutIdle, progress)
        {
            WorkBudget = options.WorkBudget,
            GapTolerance = options.GapTolerance,
            Goal = options.Goal,
            Horizon = options.Horizon,
            GivesUpEarly = options.GivesUpEarly,
            IsSaved = options.Checkpoint is not null,
            WarmStarts = options.WarmStarts ?? new(),
        };
        options.Checkpoint?.Attach(State);
        if (State.IsExhausted)
        {
            Status = State.Finish(SelectionStatus.Optimal);
            IsUnfinished = false;
        }
    }

    public Problem Problem { get; }
    public SearchState State { get; }

    /// <summary>How the last run ended, which may have been an earlier fit's.</summary>
    public SelectionStatus Status { get; private set; } = SelectionStatus.Unproven;

    /// <summary>Whether only time has been lacking, so that another run could get further.</summary>
    public bool IsUnfinished { get; private set; } = true;

    /// <summary>Whether there is a subset to show, as there is after any run.</summary>
    public bool HasSubset => !State.Pool.IsEmpty;

    /// <summary>Whether its subsets are worth showing. A bound or the end of a run comes only after local search.</summary>
    public bool HasGoodSubsets => HasSubset && (State.HasLocalOptimum || State.LowerBound > 0 || !IsUnfinished);

    public SubsetEvaluation Best => State.Pool.Best;

    /// <summary>Has later runs use another solver, or another budget. They carry on from the same pool, open nodes and bound.</summary>
    /// <param name="next">The solver.</param>
    /// <param name="workBudget">The work, with that of the runs so far, after which they stop; null for no such limit.</param>
    /// <exception cref="ArgumentException">The solver cannot take the problem.</exception>
    public void ContinueWith(ISolver next, long? workBudget = null)
    {
        next.Check(Problem);
        solver = next;
        State.WorkBudget = workBudget;
        State.BeginRun();
        IsUnfinished = Status != SelectionStatus.Optimal;
    }

    /// <summary>Carries the search on. A finished proof stays finished, whatever the deadline, the tolerance or the solver.</summary>
    public void Run(Deadline deadline)
    {
        State.Deadline = deadline;
        var claimed = State.IsExhausted ? SelectionStatus.Optimal : Solve(deadline);
        if (!HasSubset)
        {
            State.Offer(Problem.Constraints.Cheapest()!, evenIfDue: true);
        }

        Status = State.Finish(claimed);
        IsUnfinished = Status is SelectionStatus.TimeLimit or SelectionStatus.Cancelled && deadline.IsDue;
    }

    /// <summary>
    /// Runs for a fixed amount of work, before a longer run. That will move on to a tighter bound if there is one, which branches far
    /// better than it finishes a weaker bound's nodes. So then the subsets and the lower bound are kept, but not the branching.
    /// </summary>
    public void RunBriefly(ISolver local, long work, Deadline deadline)
    {
        ContinueWith(local, work);
        var given = State.OpenNodes;
        Run(deadline);
        if (State.IsOutOfWork && State.HasNodesToSearch && State.MayStartAgain)
        {
            State.OpenNodes = given;
        }
    }

    /// <summary>Takes an allowed subset that another search has found at the same γ. One that beats the bound refutes it.</summary>
    public void Include(SubsetEvaluation found)
    {
        State.Add(found);
        if (State.IsInDoubt && !IsUnfinished)
        {
            Status = SelectionStatus.NumericalTrouble;
        }
    }

    private SelectionStatus Solve(Deadline deadline)
    {
        try
        {
            deadline.ThrowIfDue();
            State.BeginRun();
            return solver.Solve(State);
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return State.IsExhausted ? SelectionStatus.Optimal : deadline.Reason;
        }
    }
}
