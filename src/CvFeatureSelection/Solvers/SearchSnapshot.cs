namespace CvFeatureSelection;

/// <summary>
/// A search at one moment, as plain data: what a checkpoint stores, and what machines tell one another. It holds no loss.
/// Whoever takes it up has the evaluator score its subsets again.
/// </summary>
/// <param name="Subsets">The pool, and the best subset whose evaluation is in doubt: for each, whether each free input is in.</param>
/// <param name="Nodes">What is left to search.</param>
internal sealed record SearchSnapshot(Decision[][] Subsets, OpenNode[] Nodes)
{
    /// <inheritdoc cref="SearchState.LowerBound"/>
    public double LowerBound { get; init; }

    /// <inheritdoc cref="SearchState.ToleratedBound"/>
    public double ToleratedBound { get; init; } = double.PositiveInfinity;

    /// <inheritdoc cref="SearchState.Enumerated"/>
    public int Enumerated { get; init; }

    /// <summary>Why the search's bounds are worthless, if they are.</summary>
    public string? Doubt { get; init; }

    public static Decision[] DecisionsOf(int[] subset, Constraints constraints) =>
        Array.ConvertAll(constraints.Free, input => input.IsIn(subset) ? Decision.In : Decision.Out);

    public static int[] SubsetOf(Decision[] decisions, Constraints constraints) =>
        Input.SubsetOf(constraints.Required.Concat(constraints.Free.Where((_, index) => decisions[index] == Decision.In)));

    /// <exception cref="InvalidDataException">It cannot be a snapshot of a search under these constraints.</exception>
    public SearchSnapshot CheckedAgainst(Constraints constraints)
    {
        if (!Subsets.Concat(Nodes.Select(node => node.Decisions)).All(decisions => decisions.Length == constraints.Free.Length))
        {
            throw new InvalidDataException("its subsets are of another number of features");
        }

        if (!Subsets.All(decisions => constraints.Allows(SubsetOf(decisions, constraints))))
        {
            throw new InvalidDataException("it holds a subset that is not allowed");
        }

        if (Nodes is [] && Subsets is [])
        {
            throw new InvalidDataException("it has neither a subset nor anything left to search");
        }

        return this;
    }
}
