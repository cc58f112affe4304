namespace CvFeatureSelection;

/// <summary>Fills the pool with good subsets, and leaves the whole proof to the solver that continues the search.</summary>
internal sealed class LocalSearchSolver : ISolver
{
    public SelectionStatus Solve(SearchState state)
    {
        LocalSearch.Run(state);
        return SelectionStatus.Unproven;
    }
}
