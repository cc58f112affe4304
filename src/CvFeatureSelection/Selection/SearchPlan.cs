namespace CvFeatureSelection;

/// <summary>The searches that one call of <c>Fit</c> needs, and what they found. They share its time limit.</summary>
internal sealed class SearchPlan
{
    private readonly CvOptions options;
    private readonly Deadline deadline;

    public SearchPlan(Problem problem, CvOptions options, Deadline deadline)
    {
        (this.options, this.deadline) = (options, deadline);
        Limits.Check(problem);
        bool eachSize = options.BestOfEachSize || options.OneStandardErrorRule;
        var best = Answer = SearchEachGamma(problem, deadline.Share(eachSize ? 2 : 1));
        if (eachSize)
        {
            Sizes = SearchEachSize(best);
            best = best.Including(Sizes.MinBy(size => size.Best.Loss)!.Best);
            double limit = best.Best.Loss + best.Best.StandardError(problem.Folds.PerRepeat);
            Smallest = Sizes.First(size => size.Best.Loss <= limit);
            Answer = (options.OneStandardErrorRule ? SearchUpTo(Smallest, best.Problem) : best).RestingOn([best, .. Sizes]);
            Answer = deadline.IsDue ? Answer with { Status = deadline.Reason } : Answer;
        }

        Ranked = options.OneStandardErrorRule ? Answer : best;
        Effects = options.FeatureEffects ? FlipEachFeature() : [];
        Answer = Effects.Any(double.IsNaN) && deadline.IsDue ? Answer with { Status = deadline.Reason } : Answer;
    }

    public SearchOutcome Answer { get; }

    /// <summary>The answer with the status of its ranking alone, which unfinished sizes and effects do not put in doubt.</summary>
    public SearchOutcome Ranked { get; }

    public List<SearchOutcome> Sizes { get; } = [];
    public SearchOutcome? Smallest { get; }
    public double[] Effects { get; }

    /// <summary>The values of γ that the options ask for.</summary>
    public static double[] Gammas(Problem problem, CvOptions options, Deadline deadline) =>
        options.Gammas ?? [AutoGamma.Choose(problem, deadline)];

    public IEnumerable<SelectionWarning> Warnings()
    {
        var problem = Answer.Problem;
        var warnings = DataWarnings.Find(problem.Data, problem.Candidates, !problem.Settings.Standardize).Concat(Answer.Warnings);
        if (Answer.Best.Subset.Length == 0)
        {
            warnings = warnings.Append(DataWarnings.EmptySubset());
        }

        // The best of N subsets beats chance by a margin that grows with log N, against a signal that grows with the rows.
        int rows = problem.Folds.Repeats[0].Sum(block => block.Length);
        return problem.Constraints.Log2Count() < rows / 2.0 ? warnings : warnings.Append(new(
            WarningKind.TooFewRows,
            Invariant($"{problem.Candidates.Length} features are searched on only {rows} rows. Some subset will score well by chance, ")
            + "so the criterion means little: judge the selection by nested cross-validation or on new rows."));
    }

    private SearchOutcome SearchEachGamma(Problem problem, Deadline share)
    {
        double[] gammas = Gammas(problem, options, deadline);
        var outcomes = gammas.Select((gamma, i) =>
            SearchOutcome.Of(problem with { Gamma = gamma }, options.Solver, share.Share(gammas.Length - i), options.Progress)).ToList();
        double least = outcomes.Min(outcome => outcome.Best.Loss);
        var best = outcomes.First(outcome => outcome.Best.Loss <= least * (1 + SolutionPool.Tie)).RestingOn(outcomes);
        return best.Status == SelectionStatus.Optimal ? best : best with { LowerBound = outcomes.Min(outcome => outcome.LowerBound) };
    }

    /// <summary>
    /// Every size first gets an even share of the time, so that hard ones starve none; those left unproven then share
    /// what remains. Once the time is up, the sizes not yet searched are left out.
    /// </summary>
    private List<SearchOutcome> SearchEachSize(SearchOutcome best)
    {
        var constraints = best.Problem.Constraints;
        var sizes = new List<SearchOutcome>();
        for (int size = constraints.Min; size <= constraints.Max; size++)
        {
            var exactly = best.Problem with { Constraints = constraints with { Min = size, Max = size }, Wanted = 1 };
            if (size == best.Best.Subset.Length)
            {
                sizes.Add(best);
            }
            else if (!deadline.IsDue && exactly.Constraints.Cheapest() is not null)
            {
                sizes.Add(SearchOutcome.Of(exactly, options.Solver, deadline.Share(constraints.Max - size + 1)));
            }
        }

        var stopped = new Queue<int>(Enumerable.Range(0, sizes.Count)
            .Where(i => sizes[i].Status == SelectionStatus.TimeLimit && !ReferenceEquals(sizes[i], best)));
        while (!deadline.IsDue && stopped.TryDequeue(out int i))
        {
            sizes[i] = SearchOutcome.Of(sizes[i].Problem, options.Solver, deadline.Share(stopped.Count + 1)).Including(sizes[i].Best);
        }

        return sizes;
    }

    /// <summary>Repeats the search up to the size that the rule chose, so that alternatives and history describe that choice.</summary>
    private SearchOutcome SearchUpTo(SearchOutcome chosen, Problem problem)
    {
        var constraints = problem.Constraints with { Max = chosen.Best.Subset.Length };
        var again = SearchOutcome.Of(problem with { Constraints = constraints }, options.Solver, deadline);
        return again.Status == SelectionStatus.Optimal ? again : chosen with { Status = again.Status, LowerBound = again.LowerBound };
    }

    private double[] FlipEachFeature()
    {
        var (problem, best) = (Answer.Problem, Answer.Best);
        double[] effects = new double[problem.Data.FeatureCount];
        for (int j = 0; j < effects.Length; j++)
        {
            int[] flipped = best.Subset.Contains(j) ? [.. best.Subset.Except([j])] : [.. best.Subset.Append(j).Order()];
            effects[j] = deadline.IsDue ? double.NaN : problem.Evaluate(flipped, Deadline.Never).Loss - best.Loss;
        }

        return effects;
    }
}
