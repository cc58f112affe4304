namespace CvFeatureSelection;

/// <summary>A search's state as plain data and back, while it runs or between its runs.</summary>
internal sealed partial class SearchState
{
    /// <summary>Raised under no lock, on a thread of the search, after a subset has been scored or a piece of the tree finished.</summary>
    public event Action? Advanced;

    /// <summary>
    /// While a solver runs, what it has left to search at this moment. It sets <see cref="OpenNodes"/> before it clears this.
    /// </summary>
    public Func<OpenNode[]>? LiveNodes { get; set; }

    /// <summary>Whether the solver may yet drop its tree and start again with a tighter bound, so that sharing it would be waste.</summary>
    public bool MayStartAgain { get; set; } = true;

    /// <summary>Whether another machine has taken over a node, so that this search may skip it.</summary>
    public Predicate<OpenNode>? IsTakenBack { get; init; }

    /// <summary>Any thread may take one at any time.</summary>
    public SearchSnapshot TakeSnapshot()
    {
        // What is left is read first. The pool and the tolerated bound by then account for the parts that are finished.
        int enumerated = Enumerated;
        OpenNode[] nodes = LiveNodes?.Invoke() ?? [.. OpenNodes];
        return TakeSnapshot(nodes) with { Enumerated = enumerated };
    }

    /// <summary>The pool, with the given nodes.</summary>
    public SearchSnapshot TakeSnapshot(OpenNode[] nodes)
    {
        lock (gate)
        {
            var subsets = pool.Entries.Select(entry => entry.Subset);
            if (leastInDoubt is var (_, doubted))
            {
                subsets = subsets.Append(doubted);
            }

            return new([.. subsets.Select(subset => SearchSnapshot.DecisionsOf(subset, Problem.Constraints))], nodes)
            {
                LowerBound = LowerBound,
                ToleratedBound = HasTolerated(pool.Cutoff) ? ToleratedBound : double.PositiveInfinity,
                Doubt = IsInDoubt ? warnings.Find(warning => warning.Kind == WarningKind.NumericalTrouble)?.Message : null,
            };
        }
    }

    /// <summary>Offers another search's subsets, and shares its doubt.</summary>
    public void Merge(SearchSnapshot other)
    {
        ShareDoubt(other);
        foreach (int[] subset in other.Subsets.Select(decisions => SearchSnapshot.SubsetOf(decisions, Problem.Constraints)))
        {
            if (!pool.Contains(subset))
            {
                Offer(subset);
            }
        }
    }

    /// <summary>Makes a new search what an earlier one was, whatever the deadline. Its first report has the earlier bound.</summary>
    public void Restore(SearchSnapshot earlier)
    {
        var evaluations = Array.ConvertAll(
            earlier.Subsets, decisions => Problem.Evaluate(SearchSnapshot.SubsetOf(decisions, Problem.Constraints), Deadline.Never));
        ShareDoubt(earlier);
        lock (gate)
        {
            foreach (var evaluation in evaluations)
            {
                pool = pool.Add(evaluation);
                NoteDoubt(evaluation);
            }

            OpenNodes = earlier.Nodes;
            ToleratedBound = earlier.ToleratedBound;
            Enumerated = earlier.Enumerated;
            if (!pool.IsEmpty)
            {
                LowerBound = IsInDoubt ? 0 : earlier.LowerBound;
                DoubtIfRefutedBy(pool.Entries[0]);
                LowerBound = Math.Min(LowerBound, Ties.Ceiling(pool.LeastObjective));
                Record();
            }
        }

        History.Deliver();
    }

    private void ShareDoubt(SearchSnapshot other)
    {
        if (other.Doubt is not null)
        {
            Doubt(new(WarningKind.NumericalTrouble, other.Doubt));
        }
    }
}
