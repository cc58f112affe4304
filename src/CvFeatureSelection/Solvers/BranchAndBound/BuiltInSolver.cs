namespace CvFeatureSelection;

/// <summary>The default solver. It picks the method and the number type that the problem's shape calls for.</summary>
internal sealed record BuiltInSolver : ISolver
{
    // Up to 2 to this power of subsets of wide data are simply scored.
    private const int Log2Enumerable = 14;

    /// <summary>It runs local search itself, mostly beside the proof.</summary>
    public bool WantsStart => false;

    /// <summary>How many nodes a dive may bound before the weakest nodes are split. Tests shrink it.</summary>
    public long DiveBudget { get; init; } = 96;

    public long FrontierBytes { get; init; } = Limits.FrontierBytes;
    public BoundObserver? Observer { get; init; }

    public SelectionStatus Solve(Problem problem, int[]? start, SearchState state)
    {
        if (problem.IsWide())
        {
            return problem.Constraints.Log2Count() <= Log2Enumerable ? Enumerate(problem, state) : Guess(problem, state);
        }

        using var scout = new HeuristicSchedule(problem, state);
        var status = problem.Lanes() switch
        {
            8 => Prove<Lanes512>(problem, state, scout),
            4 => Prove<Lanes256>(problem, state, scout),
            2 => Prove<Lanes128>(problem, state, scout),
            _ => Prove<Scalar>(problem, state, scout),
        };
        if (status != SelectionStatus.Unproven)
        {
            return status;
        }

        scout.Finish();
        return OutOfReach(state);
    }

    private SelectionStatus Prove<T>(Problem problem, SearchState state, HeuristicSchedule scout)
        where T : unmanaged, ILanes<T> =>
        BranchAndBound<T, Scalar>.Run(problem, state, scout, this)
        ?? BranchAndBound<DoubleDouble<T>, DoubleDouble>.Run(problem, state, scout, this)!.Value;

    private static SelectionStatus Enumerate(Problem problem, SearchState state)
    {
        var constraints = problem.Constraints;
        Extend(constraints.Required, 0, constraints.Groups.Sum(group => group.Length));
        return SelectionStatus.Optimal;

        void Extend(int[] subset, int firstGroup, int featuresLeft)
        {
            if (subset.Length >= constraints.Min)
            {
                state.Offer(subset);
            }

            for (int g = firstGroup; g < constraints.Groups.Length && subset.Length < constraints.Max; g++)
            {
                if (subset.Length + featuresLeft < constraints.Min)
                {
                    return;
                }

                featuresLeft -= constraints.Groups[g].Length;
                state.Deadline.ThrowIfDue();
                int[] larger = [.. subset.Concat(constraints.Groups[g]).Order()];
                if (larger.Length <= constraints.Max && constraints.Cost(larger) <= constraints.Budget)
                {
                    Extend(larger, g + 1, featuresLeft);
                }
            }
        }
    }

    /// <summary>Runs local search for the time that the caller has granted, or else until its gains end.</summary>
    private static SelectionStatus Guess(Problem problem, SearchState state)
    {
        bool granted = problem.Settings.TimeLimit < TimeSpan.MaxValue;
        foreach (var _ in LocalSearch.Rounds(problem, state).TakeWhile(promising => promising || granted))
        {
        }

        return OutOfReach(state);
    }

    private static SelectionStatus OutOfReach(SearchState state)
    {
        state.Warnings.Add(new(
            WarningKind.Unproven,
            "A proof is out of reach for a problem of this size, so the search stopped early with the best subset that it found. "
            + "Set a time limit to search for longer."));
        return SelectionStatus.Unproven;
    }
}
