namespace CvFeatureSelection.Audit;

/// <summary>Holds a search's claims to the oracle. Each check returns what is false, or null if all holds.</summary>
internal sealed class Judge(AuditCase given)
{
    // What a bound or a loss may be off by: the oracle's own sums are in doubles, and the evaluator promises a tenth of a tie.
    private const double BoundTolerance = 1e-12, LossTolerance = 1.1e-10;

    // Objectives this near the edge of a tie may fall on either side of it.
    private const double TieEdge = 3e-10;

    private readonly Truth truth = new(given);

    // The evaluator takes a shortfall of 1e-20 of the target's unit for none.
    private readonly double noLoss =
        given.Problem.Loss.Of(1e-19 * given.Problem.Data.TargetUnit) * given.Data.Rows.Y.Length * given.Problem.RegressionCount;

    /// <summary>In a full queue, a node's bound leaves out the completions that have been offered already.</summary>
    public bool BoundsHoldForAllCompletions => given.Solver.QueueBytes > 0;

    /// <summary>A bound holds for the subsets that have all of some columns, and any of some others.</summary>
    public string CheckBound(int[] chosen, int[] open, double bound, out bool isTight)
    {
        var best = truth.BestBetween(Truth.Bits(chosen), Truth.Bits(chosen) | Truth.Bits(open));
        isTight = bound > 0.99 * best?.Objective;
        return bound > best?.Objective * (1 + BoundTolerance) + noLoss ? $"The bound {bound:R} is above {Describe(best.Value)}." : null;
    }

    /// <summary>The invariant of the certificate holds for what a checkpoint would save at this moment.</summary>
    public string CheckOpenNodes(SearchState state)
    {
        var snapshot = state.TakeSnapshot();
        var searched = state.Problem.Constraints;
        long required = Truth.Bits(searched.Required.SelectMany(input => input.Columns));
        long[] free = [.. searched.Free.Select(input => Truth.Bits(input.Columns))];
        long Columns(Decision[] decisions, Decision decision) => free.Where((_, input) => decisions[input] == decision).Sum();
        TrueNode[] nodes =
        [
            .. from node in snapshot.Nodes
               let chosen = required | Columns(node.Decisions, Decision.In)
               select new TrueNode(chosen, chosen | Columns(node.Decisions, Decision.Open), node.Bound),
        ];

        // The search owes an account of each subset that beats the last one wanted, unless it has a constant column that was left out.
        var pooled = snapshot.Subsets.Select(decisions => required | Columns(decisions, Decision.In)).ToHashSet();
        double owedBelow = state.Pool.Cutoff * (1 - 2 * Naive.Tie) - noLoss;
        long searchedColumns = required | free.Sum();
        TrueSubset[] owed =
        [
            .. truth.Ascending.Take(given.Problem.Wanted)
                .Where(subset => subset.Objective < owedBelow && (subset.Columns & ~searchedColumns) == 0)
                .Where(subset => !pooled.Contains(subset.Columns)),
        ];
        return FindLostSubset(owed, nodes, Math.Min(snapshot.ToleratedBound, state.DoubtedBound))
            ?? nodes.Select(node => FindFalseBound(node, owed)).FirstOrDefault(IsFault);
    }

    /// <summary>A search that ends at its gap tolerance is that close to its bound.</summary>
    public string CheckGap(SearchState state) =>
        state.LowerBound + noLoss < state.Pool.LeastObjective * (1 - state.GapTolerance) * (1 - TieEdge)
            ? $"It ended with the bound {state.LowerBound:R} on {state.Pool.LeastObjective:R}, which is beyond its tolerance."
            : null;

    public TrueSubset? BestWithout(Input input) => truth.BestBetween(0, ~Truth.Bits(input.Columns));

    /// <summary>No allowed subset without an input is within a cutoff that is ruled out, and a witness is such a subset.</summary>
    public string CheckCutoff(Input without, double cutoff, bool isRuledOut, int[] witness)
    {
        if (isRuledOut && BestWithout(without) is { } best && best.Objective * (1 + TieEdge) + noLoss < cutoff)
        {
            return $"The cutoff {cutoff:R} without {without.Name} was ruled out, but there is {Describe(best)}.";
        }

        if (witness is null)
        {
            return null;
        }

        bool isWithin = truth.Find(witness)?.Objective <= cutoff * (1 + TieEdge) + noLoss;
        bool holds = isWithin && !isRuledOut && !witness.Intersect(without.Columns).Any();
        return holds ? null : $"{{{string.Join(", ", witness)}}} is no allowed subset without {without.Name} within {cutoff:R}.";
    }

    /// <summary>A verdict's cutoff lies a fifth of the way from the selection to the selection without the input.</summary>
    public string CheckVerdictCutoff(int[] selection, Input input, double cutoff)
    {
        double with = truth.Find(selection).Value.Objective;
        double price = given.Problem.Constraints.Price * (truth.Find(selection).Value.Size - input.Size);
        double without = given.Oracle.Losses([.. selection.Except(input.Columns)], [])[0] + price;
        double expected = with + Math.Max(0, without - with) / 5;
        return Math.Abs(cutoff - expected) > 2 * Naive.Tie * expected + noLoss ? $"The cutoff {cutoff:R} should be {expected:R}." : null;
    }

    /// <summary>No bound that was ever reported is above the optimum.</summary>
    public string CheckHistory(SearchState state)
    {
        double greatest = state.History.ToArray().Max(report => report.LowerBound);
        var best = truth.Ascending[0];
        return greatest > best.Objective * (1 + Naive.Tie + TieEdge) + noLoss ? $"The bound {greatest:R} is above {Describe(best)}." : null;
    }

    /// <summary>The ranking and the losses of a proof are the oracle's.</summary>
    public string CheckRanking(SearchState state)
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

    private static bool IsFault(string finding) => finding is not null;

    private static string Describe(TrueSubset subset) => $"{{{string.Join(", ", subset.Subset)}}} at {subset.Objective:R}";

    private bool Bounds(double bound, TrueSubset subset) => bound <= subset.Objective * (1 + LossTolerance) + noLoss;

    private string FindLostSubset(TrueSubset[] owed, TrueNode[] nodes, double boundOfRest) => owed
        .Where(subset => !nodes.Any(node => node.Holds(subset)))
        .Where(subset => !(double.IsFinite(boundOfRest) && Bounds(boundOfRest, subset)))
        .Select(subset => $"The search has lost {Describe(subset)}.")
        .FirstOrDefault();

    private string FindFalseBound(TrueNode node, TrueSubset[] owed) => (BoundsHoldForAllCompletions ? truth.Ascending : owed)
        .TakeWhile(subset => !Bounds(node.Bound, subset))
        .Where(node.Holds)
        .Select(subset => $"An open node's bound, {node.Bound:R}, is above {Describe(subset)}.")
        .FirstOrDefault();

    /// <summary>An open node as the columns that its completions must have, and those that they may.</summary>
    private sealed record TrueNode(long Least, long Most, double Bound)
    {
        public bool Holds(TrueSubset subset) => (subset.Columns & Least) == Least && (subset.Columns & ~Most) == 0;
    }
}
