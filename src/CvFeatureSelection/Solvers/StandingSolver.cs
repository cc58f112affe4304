namespace CvFeatureSelection;

/// <summary>Searches nothing, so that the subset which a search was given to start from stands, with no bound.</summary>
internal sealed record StandingSolver : ISolver
{
    public SelectionStatus Solve(SearchState state)
    {
        state.HasLocalOptimum = true;
        return SelectionStatus.Unproven;
    }
}
