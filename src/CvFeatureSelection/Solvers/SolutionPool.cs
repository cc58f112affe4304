namespace CvFeatureSelection;

/// <summary>
/// The best subsets so far, ranked by objective and then by the rule of <see cref="Ties"/>. Near-ties are all kept until
/// the end, so the ranking does not depend on the order of arrival. Immutable, so that threads can read it without a lock.
/// </summary>
internal sealed class SolutionPool
{
    /// <summary>Objectives this close are the same number but for round-off.</summary>
    private const double Same = 1e-10;

    private readonly int wanted;

    // By ascending objective.
    private readonly SubsetEvaluation[] entries;

    public SolutionPool(int wanted)
        : this(wanted, [])
    {
    }

    private SolutionPool(int wanted, SubsetEvaluation[] entries)
    {
        this.wanted = wanted;
        this.entries = entries;
        double last = entries.Length < wanted ? double.PositiveInfinity : entries[wanted - 1].Objective;
        Cutoff = Ties.Ceiling(last);
        TieFloor = last * (1 - Same);
    }

    /// <summary>The wanted subsets and all that may still tie with one of them.</summary>
    public IReadOnlyList<SubsetEvaluation> Entries => entries;

    public bool IsEmpty => entries.Length == 0;
    public double LeastObjective => IsEmpty ? double.PositiveInfinity : entries[0].Objective;

    /// <summary>The first of <see cref="Ranking"/>. The pool must not be empty.</summary>
    public SubsetEvaluation Best => entries[IndexOfWinner(entries)];

    /// <summary>A subset with a greater objective cannot be among the wanted ones.</summary>
    public double Cutoff { get; }

    /// <summary>A subset with a lesser objective is among the wanted ones so far, whatever its features.</summary>
    public double TieFloor { get; }

    public bool Contains(ReadOnlySpan<int> subset)
    {
        foreach (var entry in entries)
        {
            if (subset.SequenceEqual(entry.Subset))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the pool is full of subsets that would win a tie with this one and have no greater objective. If so, the same
    /// holds for its supersets. This is what ends a search in which a great many subsets tie.
    /// </summary>
    public bool Dominates(ReadOnlySpan<int> subset, int size, double leastObjective)
    {
        int rivals = 0;
        foreach (var entry in entries)
        {
            bool isAsGood = entry.Objective * (1 - Same) <= leastObjective;
            if (isAsGood && Ties.Compare(entry.Size, entry.Subset, size, subset) <= 0)
            {
                rivals++;
            }
        }

        return rivals >= wanted;
    }

    public SolutionPool Add(SubsetEvaluation entry)
    {
        if (!(entry.Objective <= Cutoff) || Contains(entry.Subset) || Dominates(entry.Subset, entry.Size, entry.Objective))
        {
            return this;
        }

        int at = entries.Count(other => other.Objective <= entry.Objective);
        SubsetEvaluation[] all = [.. entries.AsSpan(0, at), entry, .. entries.AsSpan(at)];
        double cutoff = new SolutionPool(wanted, all).Cutoff;
        return new(wanted, Array.FindAll(all, other => other.Objective <= cutoff));
    }

    /// <summary>The wanted subsets, best first.</summary>
    public IEnumerable<SubsetEvaluation> Ranking()
    {
        var rest = entries.ToList();
        for (int rank = 0; rank < wanted && rest.Count > 0; rank++)
        {
            int winner = IndexOfWinner(rest);
            yield return rest[winner];
            rest.RemoveAt(winner);
        }
    }

    /// <summary>Of the subsets that tie with the first, the one that wins.</summary>
    private static int IndexOfWinner(IReadOnlyList<SubsetEvaluation> ascending)
    {
        int winner = 0;
        for (int i = 1; i < ascending.Count && ascending[i].Objective <= Ties.Ceiling(ascending[0].Objective); i++)
        {
            if (Ties.Compare(ascending[i].Size, ascending[i].Subset, ascending[winner].Size, ascending[winner].Subset) < 0)
            {
                winner = i;
            }
        }

        return winner;
    }
}
