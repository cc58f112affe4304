namespace CvFeatureSelection;

/// <summary>
/// The best subsets so far. Losses within <see cref="Tie"/> of the least count as equal, and then fewer features win,
/// then lower indices. Near-ties are all kept until the end, so the ranking does not depend on the order of arrival.
/// Immutable, so that threads can read it without a lock.
/// </summary>
internal sealed class SolutionPool
{
    public const double Tie = 1e-9;

    /// <summary>Losses this close are the same number but for round-off.</summary>
    private const double Same = 1e-10;

    private readonly int wanted;

    // By ascending loss.
    private readonly SubsetEvaluation[] entries;

    public SolutionPool(int wanted)
        : this(wanted, [])
    {
    }

    private SolutionPool(int wanted, SubsetEvaluation[] entries)
    {
        (this.wanted, this.entries) = (wanted, entries);
        LastLoss = entries.Length < wanted ? double.PositiveInfinity : entries[wanted - 1].Loss;
    }

    public bool IsEmpty => entries.Length == 0;
    public double LeastLoss => IsEmpty ? double.PositiveInfinity : entries[0].Loss;

    /// <summary>A subset with a greater loss cannot be among the wanted ones.</summary>
    public double Cutoff => LastLoss * (1 + Tie);

    /// <summary>A subset with a lesser loss is among the wanted ones so far, whatever its features.</summary>
    public double TieFloor => LastLoss * (1 - Same);

    private double LastLoss { get; }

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
    /// Whether the pool is full of subsets that would win a tie with this one and have no greater loss. If so, the same
    /// holds for its supersets. This is what ends a search in which a great many subsets tie.
    /// </summary>
    public bool Outranks(ReadOnlySpan<int> subset, double leastLoss)
    {
        int rivals = 0;
        foreach (var entry in entries)
        {
            rivals += entry.Loss * (1 - Same) <= leastLoss && Compare(entry.Subset, subset) <= 0 ? 1 : 0;
        }

        return rivals >= wanted;
    }

    public SolutionPool Add(SubsetEvaluation entry)
    {
        if (!(entry.Loss <= Cutoff) || Contains(entry.Subset) || Outranks(entry.Subset, entry.Loss))
        {
            return this;
        }

        int at = entries.Count(other => other.Loss <= entry.Loss);
        SubsetEvaluation[] all = [.. entries.AsSpan(0, at), entry, .. entries.AsSpan(at)];
        double cutoff = new SolutionPool(wanted, all).Cutoff;
        return new(wanted, Array.FindAll(all, other => other.Loss <= cutoff));
    }

    /// <summary>The wanted subsets, best first.</summary>
    public IEnumerable<SubsetEvaluation> Ranking()
    {
        var rest = entries.ToList();
        for (int rank = 0; rank < wanted && rest.Count > 0; rank++)
        {
            var next = rest.TakeWhile(entry => entry.Loss <= rest[0].Loss * (1 + Tie))
                .Aggregate((a, b) => Compare(a.Subset, b.Subset) <= 0 ? a : b);
            rest.Remove(next);
            yield return next;
        }
    }

    private static int Compare(ReadOnlySpan<int> a, ReadOnlySpan<int> b) =>
        a.Length != b.Length ? a.Length - b.Length : a.SequenceCompareTo(b);
}
