namespace CvFeatureSelection;

/// <summary>An exact method for a <see cref="Problem"/>: the built-in search, or Gurobi. Implementations are immutable.</summary>
internal interface ISolver
{
    /// <summary>Throws if the solver cannot take the problem. It comes before any search, so that no time limit can hide that.</summary>
    void Check(Problem problem)
    {
    }

    /// <summary>
    /// Carries a search on from its pool and open nodes. It offers the subsets that it finds, raises the lower bound, and
    /// leaves open whatever it has not finished. It may throw <see cref="OperationCanceledException"/> once the deadline is due.
    /// </summary>
    /// <returns>Why it ended. <see cref="SelectionStatus.Optimal"/> is believed only if nothing is left open.</returns>
    SelectionStatus Solve(SearchState state);
}
