namespace CvFeatureSelection;

/// <summary>
/// Stands between a MIP solver and the result. It has the evaluator score every subset, and holds the solver's bounds and
/// objective against those scores. After one contradiction no bound is believed, earlier or later.
/// </summary>
internal sealed class CertificateCheck
{
    /// <summary>The share to which a solver's proof holds: its bound may be off by the tolerance, and stop as far short.</summary>
    public const double ProofTolerance = 2 * Tolerance;

    /// <summary>The relative error that a solver's own tolerances explain.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The solver's tolerances are absolute, so they swamp a loss below this share of a typical one.</summary>
    private const double Resolution = 1e-3;

    private static readonly EqualityComparer<int[]> SameSubset = EqualityComparer<int[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), subset => subset.Aggregate(0, HashCode.Combine));

    private readonly SearchState state;
    private readonly Constraints constraints;
    private readonly double leastResolved;
    private readonly HashSet<int[]> cut = new(SameSubset);

    // The scored subsets that the model still holds, and the least of their objectives.
    private readonly Dictionary<int[], double> left = new(SameSubset);
    private double leastLeft = double.PositiveInfinity;

    // The solver's greatest bound. Cuts only shrink the model, so it holds for whatever is left.
    private double bound;

    public CertificateCheck(Formulation formulation, SearchState state)
    {
        this.state = state;
        constraints = state.Problem.Constraints;
        leastResolved = Resolution * formulation.Units.TypicalLoss;
        if (formulation.Model.Doubt is { } doubt)
        {
            state.Doubt(doubt);
        }

        foreach (var entry in state.Pool.Ranking())
        {
            Remember(entry.Subset, entry.Objective);
        }
    }

    public int CutCount => cut.Count;

    /// <summary>The best known subset that is not cut off, if any.</summary>
    public int[]? BestLeft => left.Count == 0 ? null : left.MinBy(entry => entry.Value).Key;

    public bool IsCut(int[] subset) => cut.Contains(subset);

    /// <summary>Notes that a subset leaves the model.</summary>
    public void Cut(int[] subset)
    {
        cut.Add(subset);
        left.Remove(subset);
        leastLeft = left.Values.DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    /// <summary>Offers a subset, even when time is up: what the solver has found is not to be lost.</summary>
    /// <returns>Its objective, or null if it is not allowed or has been cut off.</returns>
    public double? Score(int[] subset)
    {
        if (IsCut(subset) || !constraints.Allows(subset))
        {
            return null;
        }

        if (!left.ContainsKey(subset))
        {
            var evaluation = state.Evaluate(subset, evenIfDue: true);
            Remember(subset, evaluation.Objective);

            // The search would notice a refutation too, but could not say whose bound it was.
            DoubtIfRefuted();
            state.Add(evaluation);
            Claim(bound);
        }

        return left[subset];
    }

    /// <summary>Takes the solver's word that no subset left in the model has a lesser objective, unless one is known.</summary>
    public void Claim(double value)
    {
        bound = Math.Max(bound, value);
        DoubtIfRefuted();
        if (bound >= leastResolved)
        {
            state.RaiseBound(bound - Slack(bound));
        }
    }

    /// <summary>Checks the objective of a solution. Short of the bound it may exceed the loss, since slacks need not be tight.</summary>
    public void Compare(double objective, double loss)
    {
        bool isTooLow = !(objective >= loss - Slack(loss));
        bool isTooHigh = objective > loss + Slack(loss) && Reaches(loss);
        if (isTooLow || isTooHigh)
        {
            Doubt(Invariant($"Gurobi's objective, {objective:G9}, disagrees with the loss of its subset, {loss:G9}."));
        }
    }

    /// <summary>
    /// Holds the bound against local search, for a solve that did not start from it: only a better subset from elsewhere can
    /// show a false optimum whose objective agrees with its loss. Unless it refutes the bound, that subset is not used.
    /// </summary>
    public void Challenge()
    {
        if (bound < leastResolved || state.IsInDoubt)
        {
            return;
        }

        var challenger = new SearchState(state.Problem) { Deadline = state.Deadline };
        LocalSearch.Run(challenger);
        foreach (var found in challenger.Pool.Ranking().Where(found => Refutes(found.Objective)))
        {
            Score(found.Subset);
        }
    }

    /// <summary>
    /// A solver returns any one of the subsets that tie. This offers those that drop an input or trade it for an earlier one, and
    /// goes on from the first of them that is as good. Each is one more test of the bound, too.
    /// </summary>
    public void BreakTies(int[] subset, double objective)
    {
        int[]? current = subset;
        while (current is not null)
        {
            int[]? firstAsGood = null;
            foreach (int[] neighbour in EarlierNeighbours(current))
            {
                state.Deadline.ThrowIfDue();
                double? score = Score(neighbour);
                if (firstAsGood is null && score <= Ties.Ceiling(objective))
                {
                    firstAsGood = neighbour;
                }
            }

            current = firstAsGood;
        }
    }

    /// <summary>The status of a search whose solver has finished, and has nothing better left than the wanted subsets.</summary>
    public SelectionStatus Verdict()
    {
        double last = state.Pool.Cutoff;
        if (last > 0 && last < leastResolved)
        {
            return Doubt(Invariant($"The loss, {last:G3}, is too near 0 for Gurobi's tolerances to tell the best subsets apart."));
        }

        if (state.IsInDoubt)
        {
            return SelectionStatus.NumericalTrouble;
        }

        if (Reaches(last))
        {
            return SelectionStatus.Optimal;
        }

        state.Warn(new(
            WarningKind.Unproven,
            Invariant($"Gurobi stopped at the gap that it was allowed, with the bound {bound:G9} on the loss {last:G9}.")));
        return SelectionStatus.Unproven;
    }

    /// <summary>Whether every allowed subset has been cut off. The listing ends at the first that has not.</summary>
    public bool AllAreCut() => cut.Count > 0 && constraints.List(state.Deadline).All(IsCut);

    public SelectionStatus Doubt(string cause)
    {
        state.Doubt(new(WarningKind.NumericalTrouble, $"{cause} The result is not proven; the built-in search can check it."));
        return SelectionStatus.NumericalTrouble;
    }

    private static bool WinsTie(Input a, Input b) => Ties.Compare(a.Size, a.Columns, b.Size, b.Columns) < 0;

    private void Remember(int[] subset, double objective)
    {
        left[subset] = objective;
        leastLeft = Math.Min(leastLeft, objective);
    }

    private void DoubtIfRefuted()
    {
        if (Refutes(leastLeft))
        {
            Doubt(Invariant($"A subset with the loss {leastLeft:G9} beats Gurobi's lower bound of {bound:G9}."));
        }
    }

    private double Slack(double loss) => Tolerance * Math.Max(loss, leastResolved);

    private bool Reaches(double objective) => bound >= objective - Slack(objective);

    private bool Refutes(double objective) => objective < bound - Slack(bound);

    /// <summary>The subsets with one input less, then those with an earlier input in its place.</summary>
    private IEnumerable<int[]> EarlierNeighbours(int[] subset)
    {
        var inputs = constraints.Free.ToLookup(input => input.IsIn(subset));
        var drops = from leaving in inputs[true]
                    select subset.Except(leaving.Columns).ToArray();
        var trades = from leaving in inputs[true]
                     from entering in inputs[false]
                     where WinsTie(entering, leaving)
                     select subset.Except(leaving.Columns).Concat(entering.Columns).Order().ToArray();
        return drops.Concat(trades);
    }
}
