namespace CvFeatureSelection;

/// <summary>A finished search of one problem.</summary>
internal sealed record SearchOutcome(Problem Problem, SearchState State, SelectionStatus Status)
{
    public SubsetEvaluation Best { get; } = State.Pool.Ranking().First();
    public double LowerBound { get; init; } = State.LowerBound;
    public IReadOnlyList<SelectionWarning> Warnings { get; init; } = State.Warnings;

    /// <summary>Runs local search, then the solver. However early it is stopped, there is an allowed subset to show.</summary>
    public static SearchOutcome Of(Problem problem, ISolver solver, Deadline deadline, IProgress<SearchProgress>? progress = null)
    {
        solver.Check(problem);
        var state = new SearchState(problem, deadline, progress);
        SelectionStatus status;
        try
        {
            var lean = problem with { Constraints = problem.Constraints.Without(problem.Data.IsConstant, problem.Wanted) };
            status = solver.Solve(lean, solver.WantsStart ? LocalSearch.Run(lean, state) : null, state);
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            status = deadline.Reason;
        }

        if (state.Pool.IsEmpty)
        {
            state.Offer(problem.Constraints.Cheapest()!, evenIfDue: true);
        }

        state.Finish(status);
        return new(problem, state, status);
    }

    /// <summary>This outcome as the answer to a question that rests on other searches too: proven only if they all are.</summary>
    public SearchOutcome RestingOn(IEnumerable<SearchOutcome> others) => this with
    {
        Warnings = [.. others.Prepend(this).SelectMany(outcome => outcome.Warnings).DistinctBy(warning => warning.Kind)],
        Status = others.Prepend(this).Select(outcome => outcome.Status).FirstOrDefault(status => status != SelectionStatus.Optimal),
    };

    /// <summary>This outcome after a subset found elsewhere, which can only improve on a search that ended without a proof.</summary>
    public SearchOutcome Including(SubsetEvaluation other)
    {
        if (other.Loss * (1 + SolutionPool.Tie) >= Best.Loss)
        {
            return this;
        }

        State.Offer(other.Subset, evenIfDue: true);
        return new(Problem, State, Status) { LowerBound = Math.Min(LowerBound, other.Loss), Warnings = Warnings };
    }

    public ScoredSubset Score(SubsetEvaluation evaluation) => new(evaluation, Problem, Status);
}
