using Microsoft.Extensions.Logging.Abstractions;

namespace CvFeatureSelection;

/// <summary>
/// Decides whether any allowed subset without some input has an objective within a cutoff. It is the exact search, which prunes
/// against that fixed cutoff and stops at the first such subset. So it need not find the best subset, or prove one.
/// It runs on one thread, so what a given amount of work decides depends on nothing but the problem.
/// </summary>
internal sealed class CutoffSearch
{
    // Null if the limits allow no subset without the input.
    private readonly Search? search;
    private readonly BuiltInSolver solver;

    /// <param name="main">The search of the whole problem, from whose subsets and multipliers this one starts. It is not changed.</param>
    /// <param name="without">One of its inputs.</param>
    /// <param name="cutoff">The greatest objective that counts. One that ties with it counts too.</param>
    /// <param name="solver">The built-in search's switches.</param>
    public CutoffSearch(Search main, Input without, double cutoff, BuiltInSolver solver)
    {
        this.solver = solver;
        Cutoff = Ties.Ceiling(cutoff);
        var limits = main.Problem.Constraints;
        Problem = main.Problem with
        {
            Constraints = limits with { Free = [.. limits.Free.Where(input => input != without)] },
            Settings = main.Problem.Settings with { Threads = 1, Logger = NullLogger.Instance },
            Wanted = 1,
        };
        if (!limits.Required.Contains(without) && Problem.Constraints.Cheapest() is not null)
        {
            search = new(Problem, new() { Solver = solver, Goal = Cutoff, WarmStarts = new(inherited: main.State.WarmStarts) });
            foreach (var known in main.State.Pool.Entries)
            {
                StartFrom(known);
            }
        }
    }

    public Problem Problem { get; }
    public double Cutoff { get; }

    /// <summary>An allowed subset within the cutoff, once one has been found.</summary>
    public SubsetEvaluation? Witness =>
        search?.State.Pool.Entries.FirstOrDefault(found => found.Objective <= Cutoff && !found.IsInDoubt);

    /// <summary>The certificate: no allowed subset without the input is within the cutoff.</summary>
    public bool IsRuledOut => search is null
        || (search.Status is SelectionStatus.Optimal or SelectionStatus.Unproven
            && search.State is { HasNodesToSearch: false, HasReachedGoal: false, IsInDoubt: false });

    /// <summary>Whether it is undecided only for lack of work or time.</summary>
    public bool IsUnfinished => search is { State: { HasReachedGoal: false, IsInDoubt: false } state }
        && !IsRuledOut
        && (search.IsUnfinished || state.IsOutOfWork);

    /// <summary>The work of all advances.</summary>
    public long Work => search?.State.Work.Total ?? 0;

    /// <summary>Gives it a subset to improve on, if that is allowed here.</summary>
    public void StartFrom(SubsetEvaluation known)
    {
        if (Problem.Constraints.Allows(known.Subset))
        {
            search?.Include(known);
        }
    }

    /// <summary>Searches on, until it is decided, has done so much more work, or the deadline falls.</summary>
    public void Advance(long work, Deadline deadline)
    {
        if (IsUnfinished && !deadline.IsDue)
        {
            search!.RunBriefly(solver, Work + work, deadline);
        }
    }
}
