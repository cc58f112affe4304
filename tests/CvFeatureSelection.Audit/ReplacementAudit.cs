namespace CvFeatureSelection.Audit;

/// <summary>Holds what lies behind the verdicts <c>needed</c> and <c>replaceable</c> to the oracle, for a case's best subset.</summary>
internal sealed class ReplacementAudit(AuditCase given, Judge judge, Search main, Action<string> count)
{
    private const int MostInputs = 3;

    private readonly Random random = new(given.Problem.Settings.Seed);

    /// <returns>The first false claim, or null if all hold.</returns>
    public string Run()
    {
        var limits = given.Problem.Constraints;
        Input[] kept = [.. limits.Required.Concat(limits.Free).Where(input => input.IsIn(main.Best.Subset))];
        random.Shuffle(kept);
        return kept.Take(MostInputs).Select(input => CheckVerdict(input) ?? CheckCloseCutoff(input))
            .FirstOrDefault(fault => fault is not null);
    }

    private string CheckVerdict(Input input)
    {
        var replacement = new Replacement(main, main.Best, input, given.Solver, Deadline.Never);
        if (random.Next(2) == 0)
        {
            using var steps = new Substitution(main.Problem, main.Best.Subset, Deadline.Never);
            replacement.Try(steps, Deadline.Never);
        }

        Finish(replacement.Search);
        var found = replacement.Conclude(Deadline.Never);
        count(found is not null ? "inputs replaceable" : replacement.Search.IsRuledOut ? "inputs proven needed" : "inputs left undecided");
        return judge.CheckCutoff(input, replacement.Search.Cutoff, replacement.Search.IsRuledOut, found?.Subset)
            ?? (replacement.IsInDoubt ? null : judge.CheckVerdictCutoff(main.Best.Subset, input, replacement.Search.Cutoff));
    }

    /// <summary>A verdict's cutoff seldom lies near the best subset without the input, where a false bound would show.</summary>
    private string CheckCloseCutoff(Input input)
    {
        if (judge.BestWithout(input) is not { } best)
        {
            return null;
        }

        double offset = Math.Pow(10, -8 * random.NextDouble()) * (random.Next(2) - 0.5);
        var search = new CutoffSearch(main, input, best.Objective * (1 + offset), given.Solver);
        Finish(search);
        count($"close cutoffs {(search.IsRuledOut ? "ruled out" : search.Witness is null ? "left undecided" : "met")}");
        return judge.CheckCutoff(input, search.Cutoff, search.IsRuledOut, search.Witness?.Subset);
    }

    /// <summary>In ever longer advances, so that most searches are stopped and continued.</summary>
    private void Finish(CutoffSearch search)
    {
        for (long work = 1L << random.Next(10, 24); search.IsUnfinished; work *= 8)
        {
            search.Advance(work, Deadline.Never);
        }
    }
}
