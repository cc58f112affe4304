namespace CvFeatureSelection;

/// <summary>What is left of a search: its open nodes, and what only a gap tolerance has pruned.</summary>
internal sealed partial class SearchState
{
    /// <summary>The share of the pool's cutoff within which the built-in search need not look for better subsets.</summary>
    public double GapTolerance { get; init; }

    /// <summary>
    /// If it is finite, the built-in search only asks whether some subset is within this objective. It stops at the first, and
    /// prunes what lies above as a gap tolerance does.
    /// </summary>
    public double Goal { get; init; } = double.PositiveInfinity;

    public bool HasReachedGoal => double.IsFinite(Goal) && pool.LeastObjective <= Goal;

    /// <summary>A node with a greater bound need not be searched.</summary>
    public double Cutoff => CutoffBelow(pool.Cutoff);

    /// <summary>What is left to search. A solver replaces the list when it stops, and drops a node only by a bound.</summary>
    public IReadOnlyList<OpenNode> OpenNodes { get; set; }

    /// <summary>No subset that only a gap tolerance has pruned has a lesser objective. It is infinite if there is none.</summary>
    public double ToleratedBound { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether an open node is within <see cref="Cutoff"/>.</summary>
    public bool HasNodesToSearch => OpenNodes.Any(node => node.Bound <= Cutoff);

    /// <summary>Whether no wanted subset can be outside the pool. That is a proof, unless there is doubt.</summary>
    public bool IsExhausted => !pool.IsEmpty && !HasTolerated(pool.Cutoff) && !OpenNodes.Any(node => node.Bound <= pool.Cutoff);

    /// <summary>For a tree that has pruned against <see cref="Cutoff"/>: notes what the gap tolerance may have cost.</summary>
    /// <param name="left">The nodes that the tree has left. They must have been listed before this call.</param>
    /// <returns>Those of them that are still to be searched.</returns>
    public OpenNode[] Prune(OpenNode[] left)
    {
        // The cutoff only falls, so all that has been pruned lies above the present one.
        double exact = pool.Cutoff, cutoff = CutoffBelow(exact);
        if (cutoff < exact)
        {
            Tolerate(Math.BitIncrement(cutoff));
        }

        return Array.FindAll(left, node => node.Bound <= cutoff);
    }

    /// <summary>Notes the bound of something that is dropped although it may be within the pool's cutoff.</summary>
    public void Tolerate(double bound)
    {
        lock (gate)
        {
            if (bound <= pool.Cutoff)
            {
                ToleratedBound = Math.Min(ToleratedBound, bound);
            }
        }
    }

    /// <summary>For a solver that has ruled out every subset that is not in the pool, without the open nodes.</summary>
    /// <param name="tolerance">The share of the objective to which that holds.</param>
    public void CloseTree(double tolerance = 0)
    {
        lock (gate)
        {
            OpenNodes = [];
            ToleratedBound = double.PositiveInfinity;
            proofTolerance = Math.Max(proofTolerance, tolerance);
        }
    }

    /// <summary>For a search that has nothing left but what the gap tolerance has pruned.</summary>
    public void NoteGapReached()
    {
        RaiseBound(Cutoff);
        Warn(new(
            WarningKind.Unproven,
            Invariant($"The search stopped within the gap tolerance of {100 * GapTolerance:G3}%, so a slightly better subset may exist.")));
    }

    private double CutoffBelow(double exact) => double.MinNative(exact * (1 - GapTolerance), Goal);

    private bool HasTolerated(double cutoff) => double.IsFinite(ToleratedBound) && ToleratedBound <= cutoff;

    /// <summary>What a greater tolerance has pruned may lie anywhere, so the whole tree opens again. The pool and bound stay.</summary>
    private void ReopenIfLessTolerant()
    {
        // Another processor's cutoff differs in its last digits, and that must not reopen a search of the same tolerance.
        double cutoff = GapTolerance > 0 ? Cutoff * (1 - Ties.Tolerance / 2) : Cutoff;
        if (HasTolerated(cutoff))
        {
            OpenNodes = [OpenNode.Root(Problem.Constraints)];
            ToleratedBound = double.PositiveInfinity;
        }
    }
}
