namespace CvFeatureSelection;

/// <summary>
/// Forecasts whether a tree will be finished within some work. In a huge tree the lower bound gains about the same each time the work
/// doubles, which predicts where it will be by then. But the bound also idles in a tree that is being finished off, so a second sign
/// is needed: a wide gap, or a long search. A narrow gap is no comfort, since the tied bound leaves one of under 1% on hundreds of
/// features that it could never prove. A tree whose open nodes drain fast enough is always in reach.
/// </summary>
/// <param name="state">The search.</param>
/// <param name="horizon">The work that there is time for.</param>
internal sealed class ProofForecast(SearchState state, double horizon)
{
    private const long FirstLook = (long)Limits.WorkPerSecond;

    // The bound must fall short even if it gains this many times faster than it has.
    private const double Optimism = 2;

    // The weakest nodes go first, so the rest of a queue drains faster: over twice as fast on the splice-junction data.
    private const double LaterDraining = 4;

    private const double WideGap = 0.25;

    // A search is long after this share of the horizon, or the second share if the queue has filled up.
    private const double LongShare = 1.0 / 8, LongShareIfFull = 1.0 / 16;

    private readonly long workBefore = state.Work.Total;
    private readonly Lock gate = new();
    private long lastLook;
    private int lastOpenNodes;
    private double lastBound = double.NegativeInfinity, lastGain;

    /// <summary>The outlook, if it is time for another look; or else null.</summary>
    /// <param name="queueIsFull">Whether the memory for nodes has been used up, which keeps their number from growing.</param>
    /// <param name="countOpenNodes">Counts the nodes that are left. It is seldom called.</param>
    public ProofOutlook? Look(bool queueIsFull, Func<int> countOpenNodes)
    {
        lock (gate)
        {
            long spent = state.Work.Total - workBefore;
            if (spent < Math.Max(FirstLook, 2 * lastLook) || spent >= horizon)
            {
                return null;
            }

            double gain = state.LowerBound - lastBound;
            lastBound = state.LowerBound;

            int openNodes = countOpenNodes();
            double closedPerWork = (double)(lastOpenNodes - openNodes) / (spent - lastLook);
            bool isDraining = !queueIsFull && openNodes < LaterDraining * closedPerWork * (horizon - spent);
            lastOpenNodes = openNodes;
            lastLook = spent;

            double doublingsLeft = Math.Log2(horizon / spent);
            double best = state.Pool.LeastObjective;
            double gap = best - lastBound;
            bool isWide = gap > WideGap * best, isLong = spent >= (queueIsFull ? LongShareIfFull : LongShare) * horizon;

            // A full queue raises the bound in jumps, so a narrow gap is judged by the better of two doublings.
            double pace = isWide ? gain : Math.Max(gain, lastGain);
            lastGain = gain;
            if (isDraining || (double.IsFinite(gain) && gap <= gain * doublingsLeft))
            {
                return ProofOutlook.InReach;
            }

            return (isWide || isLong) && gap > Optimism * pace * doublingsLeft ? ProofOutlook.OutOfReach : ProofOutlook.Unknown;
        }
    }
}
