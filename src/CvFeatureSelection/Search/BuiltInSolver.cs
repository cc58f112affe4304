using CvFeatureSelection.Criterion;
using CvFeatureSelection.Numerics;
using CvFeatureSelection.Solving;

namespace CvFeatureSelection.Search;

/// <summary>The default solver. It picks the method and the number type that the problem's shape calls for.</summary>
internal sealed record BuiltInSolver : ISolver
{
    // Up to 2 to this power of subsets of wide data are simply scored.
    private const int Log2Enumerable = 14;

    public bool WantsStart => true;

    /// <summary>How many nodes a dive may bound before the weakest nodes are split. Tests shrink it.</summary>
    public long DiveBudget { get; init; } = 2048;

    public long FrontierBytes { get; init; } = Limits.FrontierBytes;
    public BoundObserver? Observer { get; init; }

    public SelectionStatus Solve(Problem problem, int[]? start, SearchState state)
    {
        if (problem.IsWide())
        {
            return problem.Constraints.Log2Count() <= Log2Enumerable ? Enumerate(problem, state) : Persist(problem, start, state);
        }

        var status = problem.Lanes() switch
        {
            8 => Prove<Lanes512>(problem, state),
            4 => Prove<Lanes256>(problem, state),
            2 => Prove<Lanes128>(problem, state),
            _ => Prove<Scalar>(problem, state),
        };
        return status == SelectionStatus.Unproven ? OutOfReach(state) : status;
    }

    private SelectionStatus Prove<T>(Problem problem, SearchState state)
        where T : unmanaged, ILanes<T> =>
        BranchAndBound<T, Scalar>.Run(problem, state, this)
        ?? BranchAndBound<DoubleDouble<T>, DoubleDouble>.Run(problem, state, this)!.Value;

    private static SelectionStatus Enumerate(Problem problem, SearchState state)
    {
        var constraints = problem.Constraints;
        Extend(constraints.Required, 0);
        return SelectionStatus.Optimal;

        void Extend(int[] subset, int firstGroup)
        {
            if (subset.Length >= constraints.Min)
            {
                state.Offer(subset);
            }

            for (int g = firstGroup; g < constraints.Groups.Length && subset.Length < constraints.Max; g++)
            {
                state.Deadline.ThrowIfDue();
                int[] larger = [.. subset.Concat(constraints.Groups[g]).Order()];
                if (larger.Length <= constraints.Max && constraints.Cost(larger) <= constraints.Budget)
                {
                    Extend(larger, g + 1);
                }
            }
        }
    }

    /// <summary>Spends the time that the caller has granted, if any, on more local search.</summary>
    private static SelectionStatus Persist(Problem problem, int[]? start, SearchState state)
    {
        if (problem.Settings.TimeLimit < TimeSpan.MaxValue)
        {
            LocalSearch.Run(problem, state, resume: start);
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
