namespace CvFeatureSelection.Audit;

/// <summary>What an audit of one case found.</summary>
/// <param name="Description">The case.</param>
/// <param name="Fault">The first false claim, or null if all held.</param>
/// <param name="Counts">What the case was and what it reached, for the totals.</param>
internal sealed record AuditReport(string Description, string Fault, IReadOnlyDictionary<string, long> Counts);

/// <summary>
/// Runs the search on one case, stopping and resuming it as the case says, and holds all that it claims to the oracle: the bounds
/// of its nodes, the open nodes at each stop, every reported bound, and the ranking and losses that it calls optimal.
/// </summary>
internal sealed class Auditor : IProgress<SearchProgress>
{
    // What a bound or a loss may be off by: the oracle's own sums are in doubles, and the evaluator promises a tenth of a tie.
    private const double BoundTolerance = 1e-12, LossTolerance = 1.1e-10;

    // Objectives this near the edge of a tie may fall on either side of it.
    private const double TieEdge = 3e-10;

    // Checking a bound costs a pass over the subsets.
    private const int MostBoundsChecked = 2000;

    private readonly AuditCase given;
    private readonly Truth truth;
    private readonly double noLoss;
    private readonly Dictionary<string, long> counts = [];
    private readonly Lock gate = new();
    private Action stop;
    private int eventsToStop;
    private string falseBound;

    private Auditor(AuditCase given)
    {
        this.given = given;
        truth = new(given);

        // The evaluator takes a shortfall of 1e-20 of the target's unit for none.
        noLoss = given.Problem.Loss.Of(1e-19 * given.Problem.Data.TargetUnit) * given.Data.Rows.Y.Length * given.Problem.RegressionCount;
    }

    public static AuditReport Audit(int seed, Scale? scale = null)
    {
        var given = new AuditCase(seed, scale);
        var auditor = new Auditor(given);
        string fault;
        try
        {
            fault = auditor.Run();
        }
        catch (Exception exception)
        {
            fault = exception.ToString();
        }

        return new(given.ToString(), fault, auditor.counts);
    }

    public void Report(SearchProgress value) => CountEvent();

    private string Run()
    {
        Count($"{given.Data.Task}, {given.Problem.Loss.Name} loss");
        Count($"{given.Scale.ToString().ToLowerInvariant()} problems");
        Count($"tied bound {given.Solver.Tied}");
        var search = new Search(given.Problem, new() { Solver = given.Solver with { Observer = Observe } }, this);
        foreach (int events in given.Stops.Append(int.MaxValue).TakeWhile(_ => search.IsUnfinished))
        {
            using var source = new CancellationTokenSource();
            stop = source.Cancel;
            eventsToStop = events;
            search.Run(new(TimeSpan.MaxValue, source.Token));
            if (search.IsUnfinished && !search.State.IsInDoubt && CheckStop(search.State) is { } lost)
            {
                return lost;
            }
        }

        Count($"ended {search.Status}");
        return search.Status switch
        {
            SelectionStatus.Optimal => falseBound ?? CheckHistory(search.State) ?? CheckRanking(search.State),
            SelectionStatus.NumericalTrouble when search.State is { LowerBound: 0, Warnings.Length: > 0 } => null,
            _ => $"It ended {search.Status}, with the bound {search.State.LowerBound}.",
        };
    }

    private void Count(string name)
    {
        lock (gate)
        {
            counts[name] = counts.GetValueOrDefault(name) + 1;
        }
    }

    private void CountEvent()
    {
        if (Interlocked.Decrement(ref eventsToStop) == 0)
        {
            stop();
        }
    }

    private void Observe(int[] chosen, int[] open, double bound)
    {
        CountEvent();

        // In a full queue a node's bound leaves out the completions that have been offered already.
        lock (gate)
        {
            if (given.Solver.QueueBytes == 0 || counts.GetValueOrDefault("bounds checked") >= MostBoundsChecked)
            {
                return;
            }

            Count("bounds checked");
            long least = Truth.Bits(chosen);
            if (truth.BestBetween(least, least | Truth.Bits(open)) is { } best)
            {
                if (bound > best.Objective * (1 + BoundTolerance) + noLoss)
                {
                    falseBound ??= $"The bound {bound:R} is above {Describe(best)}.";
                }
                else if (bound > 0.99 * best.Objective)
                {
                    Count("bounds within 1% of the truth");
                }
            }
        }
    }

    /// <summary>Every subset that beats the last one wanted must be in the pool, or below an open node.</summary>
    private string CheckStop(SearchState state)
    {
        Count("stops resumed");
        var searched = state.Problem.Constraints;
        long searchedColumns = Truth.Bits(searched.Candidates());
        bool Holds(OpenNode node, TrueSubset subset) => searched.Free.Index().All(input =>
            node.Decisions[input.Index] != ((subset.Columns >> input.Item.Columns[0] & 1) == 1 ? Decision.Out : Decision.In));
        foreach (var subset in truth.Ascending.Take(given.Problem.Wanted))
        {
            bool isOwed = subset.Objective + noLoss < state.Pool.Cutoff * (1 - 2 * Naive.Tie) && (subset.Columns & ~searchedColumns) == 0;
            bool isOpen = state.OpenNodes.Any(node => Holds(node, subset) && node.Bound <= subset.Objective * (1 + LossTolerance) + noLoss);
            if (isOwed && !isOpen && !state.Pool.Contains(subset.Subset))
            {
                return $"A stop lost {Describe(subset)}.";
            }
        }

        return null;
    }

    private string CheckHistory(SearchState state)
    {
        double greatest = state.History.ToArray().Max(report => report.LowerBound);
        var best = truth.Ascending[0];
        return greatest > best.Objective * (1 + Naive.Tie + TieEdge) + noLoss ? $"The bound {greatest:R} is above {Describe(best)}." : null;
    }

    private string CheckRanking(SearchState state)
    {
        SubsetEvaluation[] found = [.. state.Pool.Ranking()];
        var expected = truth.Ranking(given.Problem.Wanted, Naive.Tie);
        if (found.Length != expected.Count)
        {
            return $"It ranked {found.Length} subsets, not {expected.Count}.";
        }

        bool tiesAreClear = truth.Ascending[0].Objective > noLoss
            && truth.Ranking(found.Length, Naive.Tie - TieEdge).SequenceEqual(expected)
            && truth.Ranking(found.Length, Naive.Tie + TieEdge).SequenceEqual(expected);
        for (int rank = 0; rank < found.Length; rank++)
        {
            if (truth.Find(found[rank].Subset) is not { } actual)
            {
                return $"{{{string.Join(", ", found[rank].Subset)}}} is not allowed.";
            }

            if (!(Math.Abs(found[rank].Objective - actual.Objective) <= LossTolerance * actual.Objective + noLoss))
            {
                return $"It gave {found[rank].Objective:R} for {Describe(actual)}.";
            }

            bool isWorse = actual.Objective > truth.Ascending[rank].Objective * (1 + Naive.Tie + TieEdge) + noLoss;
            if (isWorse || (tiesAreClear && actual != expected[rank]))
            {
                return $"Place {rank + 1} went to {Describe(actual)}, not to {Describe(expected[rank])}.";
            }
        }

        return null;
    }

    private static string Describe(TrueSubset subset) => $"{{{string.Join(", ", subset.Subset)}}} at {subset.Objective:R}";
}
