namespace CvFeatureSelection;

/// <summary>
/// Stands between a MIP solver and the result. It has the evaluator score every subset, and holds the solver's bounds and
/// objective against those scores. After one contradiction no bound is believed, earlier or later.
/// </summary>
internal sealed class CertificateCheck
{
    /// <summary>The relative error that a solver's own tolerances explain.</summary>
    private const double Tolerance = 1e-6;

    private static readonly EqualityComparer<int[]> SameSubset = EqualityComparer<int[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), subset => subset.Aggregate(0, HashCode.Combine));

    private readonly Problem problem;
    private readonly SearchState state;
    private readonly HashSet<int[]> cut = new(SameSubset);

    // The scored subsets that the model still holds, and the least of their losses.
    private readonly Dictionary<int[], double> left = new(SameSubset);
    private double leastLeft = double.PositiveInfinity;

    // The solver's greatest bound. Cuts only shrink the model, so it holds for whatever is left.
    private double bound;

    // The solver's tolerances are absolute, so they swamp a loss below this.
    private readonly double resolution;

    public CertificateCheck(Problem problem, Formulation formulation, SearchState state)
    {
        (this.problem, this.state, resolution) = (problem, state, 1e-3 * formulation.HeldOutWeight);
        if (formulation.Model.Doubt is { } doubt)
        {
            Doubt(doubt);
        }

        foreach (var entry in state.Pool.Ranking())
        {
            leastLeft = Math.Min(leastLeft, left[entry.Subset] = entry.Loss);
        }
    }

    public bool HasDoubt { get; private set; }
    public int CutCount => cut.Count;

    /// <summary>The best known subset that is not cut off, if any.</summary>
    public int[]? BestLeft => left.Count == 0 ? null : left.MinBy(entry => entry.Value).Key;

    public bool IsCut(int[] subset) => cut.Contains(subset);

    /// <summary>Notes that a subset leaves the model.</summary>
    /// <returns>Whether it was still there.</returns>
    public bool Cut(int[] subset)
    {
        left.Remove(subset);
        leastLeft = left.Values.DefaultIfEmpty(double.PositiveInfinity).Min();
        return cut.Add(subset);
    }

    /// <summary>Offers a subset, even when time is up: what the solver has found is not to be lost.</summary>
    /// <returns>Its criterion, or null if it is not allowed or has been cut off.</returns>
    public double? Score(int[] subset)
    {
        if (IsCut(subset) || !problem.Constraints.Allows(subset))
        {
            return null;
        }

        if (!left.TryGetValue(subset, out double loss))
        {
            leastLeft = Math.Min(leastLeft, loss = left[subset] = state.Offer(subset, evenIfDue: true));
            Claim(bound);
        }

        return loss;
    }

    /// <summary>Takes the solver's word that no subset left in the model has a lesser criterion, unless one is known.</summary>
    public void Claim(double value)
    {
        bound = Math.Max(bound, value);
        if (bound - Slack(bound) > leastLeft)
        {
            Doubt(Invariant($"A subset with the loss {leastLeft:G9} beats Gurobi's lower bound of {bound:G9}."));
        }
        else if (!HasDoubt && bound >= resolution)
        {
            state.RaiseBound(bound - Slack(bound));
        }
    }

    /// <summary>Checks the objective of a solution. Short of the bound it may exceed the loss, since slacks need not be tight.</summary>
    public void Compare(double objective, double loss)
    {
        if (!(objective >= loss - Slack(loss)) || (objective > loss + Slack(loss) && Reaches(loss)))
        {
            Doubt(Invariant($"Gurobi's objective, {objective:G9}, disagrees with the loss of its subset, {loss:G9}."));
        }
    }

    /// <summary>
    /// A solver returns any one of the subsets that tie. This offers those that drop a group or trade it for an earlier one, and
    /// goes on from the first of them that is as good. Each is one more test of the bound, too.
    /// </summary>
    public void SettleTies(int[] subset, double loss)
    {
        for (int[]? next = subset; next is not null;)
        {
            (subset, next) = (next, null);
            foreach (int[] neighbour in EarlierNeighbours(subset))
            {
                state.Deadline.ThrowIfDue();
                next = Score(neighbour) <= loss * (1 + SolutionPool.Tie) ? next ?? neighbour : next;
            }
        }
    }

    /// <summary>The status of a search whose solver has finished, and has nothing better left than the wanted subsets.</summary>
    public SelectionStatus Verdict()
    {
        double last = state.Pool.Cutoff;
        if (last > 0 && last < resolution)
        {
            return Doubt(Invariant($"The loss, {last:G3}, is too near 0 for Gurobi's tolerances to tell the best subsets apart."));
        }

        if (HasDoubt || Reaches(last))
        {
            return HasDoubt ? SelectionStatus.NumericalTrouble : SelectionStatus.Optimal;
        }

        state.Warnings.Add(new(
            WarningKind.Unproven,
            Invariant($"Gurobi stopped at the gap that it was allowed, with the bound {bound:G9} on the loss {last:G9}.")));
        return SelectionStatus.Unproven;
    }

    /// <summary>Whether every allowed subset has been cut off. The search ends at the first that has not.</summary>
    public bool AllAreCut() => cut.Count > 0 && AllAreCut(problem.Constraints.Required, problem.Constraints.Groups);

    public SelectionStatus Doubt(string cause) =>
        Doubt(new SelectionWarning(WarningKind.NumericalTrouble, $"{cause} The result is not proven; the built-in search can check it."));

    private SelectionStatus Doubt(SelectionWarning warning)
    {
        if (!HasDoubt)
        {
            HasDoubt = true;
            state.WithdrawBound();
            state.Warnings.Add(warning);
        }

        return SelectionStatus.NumericalTrouble;
    }

    private double Slack(double loss) => Tolerance * Math.Max(loss, resolution);

    private bool Reaches(double loss) => bound >= loss - Slack(loss);

    private bool AllAreCut(int[] taken, int[][] open)
    {
        state.Deadline.ThrowIfDue();
        return (problem.Constraints with { Required = taken, Groups = open }).Cheapest() is not { } some
            || (IsCut(some) && (open is [] || (AllAreCut(taken, open[1..]) && AllAreCut([.. taken.Concat(open[0]).Order()], open[1..]))));
    }

    /// <summary>The subsets with one group less, then those with an earlier group in its place.</summary>
    private IEnumerable<int[]> EarlierNeighbours(int[] subset)
    {
        var groups = problem.Constraints.Groups.ToLookup(group => subset.Contains(group[0]));
        var trades = from gone in groups[true]
                     from come in groups[false]
                     where come.Length < gone.Length || (come.Length == gone.Length && come[0] < gone[0])
                     select subset.Except(gone).Concat(come).Order().ToArray();
        return groups[true].Select(gone => subset.Except(gone).ToArray()).Concat(trades);
    }
}
