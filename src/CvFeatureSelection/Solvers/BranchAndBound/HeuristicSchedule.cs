namespace CvFeatureSelection;

/// <summary>
/// Local search beside branch and bound. One round comes first; the rest get a share of the proof's work, so an easy
/// proof does not wait for them and a hard one keeps looking for a better subset to prune with. So do the subsets that
/// the tied bound suggests.
/// </summary>
internal sealed class HeuristicSchedule(SearchState state, LocalSearch search)
{
    // The proof's work between rounds, as a multiple of the last round's: while rounds are promising, and afterwards.
    private const int ShortPause = 10, LongPause = 150;

    // The same between suggestions. Each one that brings no gain lengthens the pause.
    private const int FirstSuggestionPause = 8, SuggestionPauseStep = 8;

    // Held by the thread that runs local search.
    private readonly Lock gate = new();

    // The search's work at which each is next due. A round has just been run.
    private long nextRound = state.Work.Total + ShortPause * search.LastRoundWork, nextSuggestion;
    private int suggestionPause = FirstSuggestionPause;

    /// <summary>Runs a round on the calling thread, if one is due and no other thread is at it.</summary>
    public void RunIfDue() => RunIfDue(ref nextRound, () =>
    {
        // Suggestions find better subsets for less work than a walk does.
        long work = search.RunRound();
        return work * (search.IsPromising && nextSuggestion == 0 ? ShortPause : LongPause);
    });

    /// <summary>Likewise improves a subset. It asks for that only if it is due, and null stands for none.</summary>
    public void ImproveIfDue(Func<int[]?> suggest) => RunIfDue(ref nextSuggestion, () =>
    {
        double before = state.Pool.Cutoff;
        long work = suggest() is { } subset ? search.Improve(subset) : 0;
        suggestionPause = state.Pool.Cutoff < before ? FirstSuggestionPause : Math.Min(LongPause, suggestionPause + SuggestionPauseStep);
        return work * suggestionPause;
    });

    /// <summary>Fills the pool with the best subset's neighbours, so that a dear bound has a cutoff to aim at.</summary>
    public void Prepare()
    {
        if (state.Problem.Wanted > 1 && !state.Pool.IsEmpty)
        {
            search.Improve(state.Pool.Best.Subset);
        }
    }

    /// <param name="due">When it is due.</param>
    /// <param name="run">Runs it, and returns the pause until the next.</param>
    private void RunIfDue(ref long due, Func<long> run)
    {
        if (state.Work.Total < Volatile.Read(ref due) || !gate.TryEnter())
        {
            return;
        }

        try
        {
            long pause = run();
            Volatile.Write(ref due, state.Work.Total + pause);
        }
        finally
        {
            gate.Exit();
        }
    }
}
