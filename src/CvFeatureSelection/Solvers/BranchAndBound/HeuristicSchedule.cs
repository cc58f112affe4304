namespace CvFeatureSelection;

/// <summary>
/// Local search beside branch and bound. One round comes first; the rest get a share of the proof's work, so an easy
/// proof does not wait for them and a hard one keeps looking for a better subset to prune with.
/// </summary>
internal sealed class HeuristicSchedule(SearchState state, LocalSearch search)
{
    // The proof's work between rounds, as a multiple of the last round's: while rounds are promising, and afterwards.
    private const int ShortPause = 10, LongPause = 150;

    // The search's work at which the next round is due. It is out of reach while a thread runs one.
    private long nextRound;

    /// <summary>Runs a round on the calling thread, if one is due and no other thread is at it.</summary>
    public void RunIfDue()
    {
        long due = Volatile.Read(ref nextRound);
        if (state.Work.Total < due || Interlocked.CompareExchange(ref nextRound, long.MaxValue, due) != due)
        {
            return;
        }

        long work = search.RunRound();
        Volatile.Write(ref nextRound, state.Work.Total + work * (search.IsPromising ? ShortPause : LongPause));
    }
}
