namespace CvFeatureSelection;

/// <summary>
/// Keeps a search's <see cref="SearchState.Outlook"/>, and ends a search whose caller set no time limit once a proof is plainly out of
/// reach: within the default limit of a matrix if there are very many inputs, or within its own if it
/// <see cref="SearchState.GivesUpEarly"/>.
/// </summary>
internal sealed class StoppingRule
{
    // A problem of no more than 2 to this power of subsets is never written off.
    private const int Log2WorthTrying = 40;

    // Nor is one with no more free inputs given up, unless the search gives up early.
    private const int InputsWorthTrying = 64;

    private readonly SearchState state;
    private readonly ProofForecast withinOwnLimit;
    private readonly ProofForecast? withinDefaultLimit;
    private readonly bool isHuge;

    public StoppingRule(SearchState state)
    {
        this.state = state;
        var problem = state.Problem;
        isHuge = problem.Constraints.Free.Length > Log2WorthTrying && problem.Constraints.Log2Count() > Log2WorthTrying;
        withinOwnLimit = new(state, state.WorkInTime);
        bool mayGiveUp = isHuge && problem.Settings.TimeLimit is null && problem.Constraints.Free.Length > InputsWorthTrying;
        withinDefaultLimit = mayGiveUp ? new(state, Limits.DefaultHorizon) : null;
    }

    /// <summary>Whether the outlook ends the search.</summary>
    public bool HasGivenUp => state is { GivesUpEarly: true, Outlook: ProofOutlook.OutOfReach, Problem.Settings.TimeLimit: null };

    /// <summary>Takes a forecast, unless this run has a budget of work, and so is not the one that the time limit is for.</summary>
    public void Note(ProofOutlook outlook)
    {
        if (state.WorkBudget is null && (isHuge || outlook != ProofOutlook.OutOfReach))
        {
            state.NoteOutlook(outlook);
        }
    }

    /// <param name="queue">The tree's nodes.</param>
    /// <param name="hasTighterBound">Whether a tighter bound is still to come, of which the present pace says nothing.</param>
    public bool ShouldStop(NodeQueue queue, bool hasTighterBound)
    {
        ProofOutlook? Look(ProofForecast? forecast) => forecast?.Look(queue.HasFilled, () => queue.Snapshot().Length);
        if (Look(withinOwnLimit) is { } outlook && !(hasTighterBound && outlook == ProofOutlook.OutOfReach))
        {
            Note(outlook);
        }

        return HasGivenUp || Look(withinDefaultLimit) == ProofOutlook.OutOfReach;
    }
}
