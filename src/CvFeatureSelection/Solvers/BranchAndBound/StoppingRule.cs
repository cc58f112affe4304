namespace CvFeatureSelection;

/// <summary>
/// Judges whether a proof is plainly out of reach, for callers who set no time limit. In a huge tree the lower bound gains
/// about the same each time the work doubles, which predicts where the default limit leaves it. But the bound also
/// idles in a tree that is being finished off, so a second sign is needed: a wide gap, or a long search. A narrow gap is no
/// comfort, since the tied bound leaves one of under 1% on hundreds of features that it could never prove. A search whose open
/// nodes are getting fewer always goes on.
/// </summary>
internal sealed class StoppingRule(SearchState state)
{
    // Problems with no more free inputs, or no more than 2 to this power of subsets, always get the whole default limit.
    private const int InputsWorthTrying = 64, Log2WorthTrying = 40;

    // The work of about a second on two cores, and of the default time limit.
    private const long FirstLook = 3_000_000_000, Horizon = 300 * FirstLook;

    // The bound must fall short even if it gains this many times faster than it has.
    private const double Optimism = 2;

    private const double WideGap = 0.25;

    // A search is long after this share of the horizon, or the second share if the queue has filled up.
    private const double LongShare = 1.0 / 8, LongShareIfFull = 1.0 / 16;

    private readonly bool applies = state.Problem.Settings.TimeLimit is null
        && state.Problem.Constraints.Free.Length > InputsWorthTrying
        && state.Problem.Constraints.Log2Count() > Log2WorthTrying;

    private readonly long workBefore = state.Work.Total;
    private readonly Lock gate = new();
    private long nextLook = FirstLook;
    private int lastOpenNodes;
    private double lastBound = double.NegativeInfinity, lastGain;

    /// <param name="queueIsFull">Whether the memory for nodes has been used up, which keeps their number from growing.</param>
    /// <param name="countOpenNodes">Counts the nodes that are left. It is seldom called.</param>
    public bool IsHopeless(bool queueIsFull, Func<int> countOpenNodes)
    {
        if (!applies)
        {
            return false;
        }

        lock (gate)
        {
            long spent = state.Work.Total - workBefore;
            if (spent < nextLook || spent >= Horizon)
            {
                return false;
            }

            double gain = state.LowerBound - lastBound;
            lastBound = state.LowerBound;
            nextLook = 2 * spent;

            int openNodes = countOpenNodes();
            bool isDraining = !queueIsFull && openNodes < lastOpenNodes;
            lastOpenNodes = openNodes;

            double doublingsLeft = Math.Log2((double)Horizon / spent);
            double best = state.Pool.LeastObjective;
            double gap = best - lastBound;
            bool isWide = gap > WideGap * best, isLong = spent >= (queueIsFull ? LongShareIfFull : LongShare) * Horizon;

            // A full queue raises the bound in jumps, so a narrow gap is judged by the better of two doublings.
            double pace = isWide ? gain : Math.Max(gain, lastGain);
            lastGain = gain;
            return !isDraining && (isWide || isLong) && gap > Optimism * pace * doublingsLeft;
        }
    }
}
