namespace CvFeatureSelection;

/// <summary>An exact method for a <see cref="Problem"/>: the built-in search, or Gurobi. Implementations are immutable.</summary>
internal interface ISolver
{
    /// <summary>Whether local search should run first and supply a start.</summary>
    bool WantsStart { get; }

    /// <summary>Throws if the solver cannot take the problem. It comes before local search, so that no time limit can hide that.</summary>
    void Check(Problem problem)
    {
    }

    /// <summary>
    /// Offers the subsets that it finds, and its lower bound as that rises, to <paramref name="state"/>. It may throw
    /// <see cref="OperationCanceledException"/> once the deadline is due.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="start">Local search's subset, which has been offered already; null if it was not wanted.</param>
    /// <param name="state">Where results go.</param>
    /// <returns><see cref="SelectionStatus.Optimal"/> only if the wanted subsets are proven to have been offered.</returns>
    SelectionStatus Solve(Problem problem, int[]? start, SearchState state);
}
