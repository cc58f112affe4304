namespace CvFeatureSelection;

/// <summary>A subset, with the status of the search that gave it its rank.</summary>
internal sealed record RankedSubset(SubsetEvaluation Evaluation, SelectionStatus Status);

/// <summary>
/// What the searches of one fit found, whatever the task. Every selector's result is made from this. A status or a bound can come
/// only from the searches, through <see cref="Of"/>; the other members can take a claim back, but make none.
/// </summary>
internal sealed record Findings
{
    // Cheaper evaluations are all over before a second thread has started.
    private const long LeastSharedWork = 100_000;

    private Findings(Problem problem, SelectionStatus status, RankedSubset[] alternatives)
    {
        Problem = problem;
        Status = status;
        Alternatives = alternatives;
    }

    /// <summary>The problem that was answered, at the chosen γ.</summary>
    public Problem Problem { get; }

    /// <summary>Optimal only if all that was asked for is proven.</summary>
    public SelectionStatus Status { get; private init; }

    /// <summary>A bound on the objective, which is the loss and any price.</summary>
    public double LowerBound { get; private init; }

    /// <summary>The best subsets, best first. Their status is that of the ranking alone.</summary>
    public RankedSubset[] Alternatives { get; }

    public SearchProgress[] History { get; private init; } = [];

    /// <summary>What the searches have to say, without anything about the data.</summary>
    public SelectionWarning[] SearchWarnings { get; private init; } = [];

    /// <summary>The best subset of each size that was reached, smallest first.</summary>
    public RankedSubset[] Sizes { get; private init; } = [];

    /// <summary>The first of <see cref="Sizes"/> within one standard error of the best.</summary>
    public RankedSubset? Smallest { get; private init; }

    /// <summary>For each of <see cref="Constraints.Inputs"/>, the rise in the loss when it alone is flipped; NaN if unknown.</summary>
    public double[] Effects { get; private init; } = [];

    /// <summary>Whether a stop came so early that the best subset says little or nothing about the data.</summary>
    public bool IsPremature { get; private init; }

    public SubsetEvaluation Best => Alternatives[0].Evaluation;

    /// <summary>How much lower than the best subset's objective any other's can be, as a share of it.</summary>
    public double Gap => SearchProgress.RelativeGap(Best.Objective, LowerBound);

    /// <param name="answer">The search whose subsets are the answer.</param>
    /// <param name="grid">The search of each γ.</param>
    /// <param name="rankingRestsOn">The searches without whose proof other subsets might be the right ones.</param>
    /// <param name="sizes">The searches of the sizes, if they were asked for.</param>
    /// <param name="deadline">What stopped the searches that are unfinished.</param>
    public static Findings Of(Search answer, Search[] grid, Search[] rankingRestsOn, SizeSearches? sizes, Deadline deadline)
    {
        Search[] others = [.. rankingRestsOn, .. sizes?.Searches ?? []];
        var rankingStatus = StatusOf(answer, rankingRestsOn, deadline);
        bool boundsAllGammas = grid.Contains(answer) && rankingStatus != SelectionStatus.Optimal;

        // Before local search has ended, the runners-up are whatever it happened to pass.
        var ranking = answer.HasGoodSubsets ? answer.State.Pool.Ranking() : [answer.Best];
        RankedSubset OfSize(Search search) => new(search.Best, StatusOf(search, search == sizes!.Main ? grid : [], deadline));
        var warnings = others.Prepend(answer).SelectMany(search => search.State.Warnings);
        return new(answer.Problem, StatusOf(answer, others, deadline), [.. ranking.Select(one => new RankedSubset(one, rankingStatus))])
        {
            LowerBound = boundsAllGammas ? grid.Min(search => search.State.LowerBound) : answer.State.LowerBound,
            History = answer.State.History.ToArray(),
            SearchWarnings = [.. warnings.DistinctBy(warning => warning.Kind)],
            Sizes = Array.ConvertAll(sizes?.Reached() ?? [], OfSize),
            Smallest = sizes?.SmallestWithinOneStandardError() is { } smallest ? OfSize(smallest) : null,
            IsPremature = !answer.HasGoodSubsets,
        };
    }

    /// <summary>The model for each target column: the mean of the folds' models, or one trained on all rows.</summary>
    public SubsetModel[] FinalModels(bool refit) => refit ? Problem.Refit(Best.Subset) : Best.Average();

    public Findings WithWarning(SelectionWarning warning) => this with { SearchWarnings = [.. SearchWarnings, warning] };

    /// <summary>The findings of a fit in which the deadline stopped something else that was asked for.</summary>
    public Findings StoppedBy(Deadline deadline) => this with { Status = deadline.Reason };

    /// <summary>The findings of a fit whose answer came from outside the searches, so that no proof or bound covers it.</summary>
    public Findings ReplacedBy(SubsetEvaluation answer)
    {
        var status = Status is SelectionStatus.TimeLimit or SelectionStatus.Cancelled ? Status : SelectionStatus.Unproven;
        return new(Problem, status, [new(answer, status)]);
    }

    /// <summary>The findings for a part of the best subset, which no proof covers. The bound, rivals and sizes still hold.</summary>
    public Findings NarrowedTo(SubsetEvaluation part, Deadline deadline)
    {
        var status = Status == SelectionStatus.Optimal ? SelectionStatus.Unproven : Status;
        var rivals = Alternatives.Where(rival => !rival.Evaluation.Subset.SequenceEqual(part.Subset)).Take(Alternatives.Length - 1);
        var narrowed = new Findings(Problem, status, [new(part, status), .. rivals])
        {
            LowerBound = LowerBound,
            History = History,
            SearchWarnings = SearchWarnings,
            Sizes = Sizes,
            IsPremature = IsPremature,
        };
        return Effects.Length > 0 ? narrowed.WithEffects(deadline) : narrowed;
    }

    /// <summary>The same subsets as answers to a larger problem, whose other inputs no proof or bound covers.</summary>
    public Findings AmongMoreInputs()
    {
        static SelectionStatus Weaken(SelectionStatus status) => status == SelectionStatus.Optimal ? SelectionStatus.Unproven : status;
        static RankedSubset Unproven(RankedSubset ranked) => ranked with { Status = Weaken(ranked.Status) };
        return new(Problem, Weaken(Status), Array.ConvertAll(Alternatives, Unproven))
        {
            SearchWarnings = SearchWarnings,
            Sizes = Array.ConvertAll(Sizes, Unproven),
            Effects = Effects,
            IsPremature = IsPremature,
        };
    }

    /// <summary>The findings with the effect of flipping each input.</summary>
    public Findings WithEffects(Deadline deadline)
    {
        var inputs = Problem.Constraints.Inputs;
        double[] effects = [.. inputs.Select(_ => double.NaN)];

        // An evaluation without the search's moments makes its own, on all threads.
        bool isWorthThreads = Problem.Cache<Scalar>().IsFilled && Evaluator.Work(Problem, Best.Subset.Length) >= LeastSharedWork;
        try
        {
            Workers.For(effects.Length, isWorthThreads ? Problem.Settings.Threads : 1, index =>
            {
                deadline.ThrowIfDue();
                var input = inputs[index];
                var columns = input.IsIn(Best.Subset) ? Best.Subset.Except(input.Columns) : Best.Subset.Concat(input.Columns);
                var flipped = Problem.Evaluate([.. columns.Order()], deadline);
                effects[index] = flipped.IsInDoubt ? double.NaN : flipped.Loss - Best.Loss;
            });
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return StoppedBy(deadline) with { Effects = effects };
        }

        return this with { Effects = effects };
    }

    /// <summary>The status of a search's answer that also rests on others: proven only if it is, and they all are.</summary>
    private static SelectionStatus StatusOf(Search search, Search[] others, Deadline deadline)
    {
        Search[] all = [search, .. others];
        if (Array.Exists(all, one => one.IsUnfinished))
        {
            return deadline.Reason;
        }

        var weakest = Array.Find(all, one => one.Status != SelectionStatus.Optimal) ?? search;
        return weakest.Status;
    }
}
