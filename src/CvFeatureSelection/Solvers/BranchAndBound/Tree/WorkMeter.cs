using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>One thread's count of its work. Now and then it adds that to the search's, and asks whether all threads should stop.</summary>
internal sealed class WorkMeter(SearchState state, NodeQueue queue, Func<bool> shouldStop)
{
    // The work between two looks: well under a millisecond.
    private const long Interval = 500_000;

    private long reported, unreported;

    /// <summary>All of this thread's work.</summary>
    public long Total => reported + unreported;

    /// <summary>Counts work that has been done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long work) => unreported += work;

    /// <summary>Counts work that is about to be done.</summary>
    /// <returns>Whether to do it, rather than stop.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySpend(long work)
    {
        unreported += work;
        if (unreported >= Interval)
        {
            Look();
        }

        return !queue.IsStopped;
    }

    public void Look()
    {
        Report();
        if (state.Deadline.IsDue || shouldStop())
        {
            queue.Stop();
        }
    }

    public void Report()
    {
        state.Work.Add(unreported);
        reported += unreported;
        unreported = 0;
    }
}
