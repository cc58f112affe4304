namespace CvFeatureSelection;

/// <summary>
/// Judges whether a proof is plainly out of reach, for callers who set no time limit. In a huge tree the lower bound gains
/// about the same each time the effort doubles, which predicts where the default limit leaves it. But the bound also
/// idles in a tree that is being finished off, so a second sign is needed: a wide gap, or a frontier that has filled up.
/// </summary>
internal sealed class StoppingRule(Problem problem, SearchState state)
{
    // Problems with no more groups, or no more than 2 to this power of subsets, always get the whole default limit.
    private const int GroupsWorthTrying = 64, Log2WorthTrying = 40;

    // The bound must fall short even if it gains this many times faster than it has.
    private const double Optimism = 2;

    private const double WideGap = 0.25;

    private readonly bool applies = problem.Settings.TimeLimit is null
        && problem.Constraints.Groups.Length > GroupsWorthTrying && problem.Constraints.Log2Count() > Log2WorthTrying;

    private readonly TimeSpan started = state.Deadline.Elapsed;
    private readonly Lock gate = new();
    private TimeSpan nextLook = TimeSpan.FromSeconds(1);
    private double lastBound = double.NegativeInfinity;

    public bool IsHopeless(bool frontierIsFull)
    {
        if (!applies)
        {
            return false;
        }

        lock (gate)
        {
            var spent = state.Deadline.Elapsed - started;
            if (spent < nextLook)
            {
                return false;
            }

            double gain = state.LowerBound - lastBound, doublings = Math.Log2(1 + state.Deadline.Remaining / spent);
            (nextLook, lastBound) = (2 * spent, state.LowerBound);
            double loss = state.Pool.LeastLoss, gap = loss - lastBound;
            return gap > Optimism * gain * doublings && (frontierIsFull || gap > WideGap * loss);
        }
    }
}
