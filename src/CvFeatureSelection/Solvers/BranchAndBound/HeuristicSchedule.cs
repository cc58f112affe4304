using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>
/// Local search beside branch and bound. One round comes first; the rest get a share of the proof's time, so an easy
/// proof does not wait for them and a hard one keeps looking for a better subset to prune with.
/// </summary>
internal sealed class HeuristicSchedule : IDisposable
{
    // The pause after a round, as a multiple of its length: while rounds are promising, and afterwards.
    private const int ShortPause = 7, LongPause = 100;

    private readonly IEnumerator<bool> rounds;
    private readonly Lock gate = new();
    private long nextRound;

    public HeuristicSchedule(Problem problem, SearchState state)
    {
        rounds = LocalSearch.Rounds(problem, state).GetEnumerator();
        rounds.MoveNext();
    }

    /// <summary>Runs a round on the calling thread, if one is due and no other thread is at it.</summary>
    public void TakeTurn()
    {
        if (gate.TryEnter())
        {
            try
            {
                long start = Stopwatch.GetTimestamp();
                if (start >= nextRound && rounds.MoveNext())
                {
                    nextRound = start + (Stopwatch.GetTimestamp() - start) * (rounds.Current ? ShortPause : LongPause);
                }
            }
            finally
            {
                gate.Exit();
            }
        }
    }

    /// <summary>Runs the rounds that are still promising, when there will be no proof.</summary>
    public void Finish()
    {
        while (rounds.Current && rounds.MoveNext())
        {
        }
    }

    public void Dispose() => rounds.Dispose();
}
