using CvFeatureSelection.Criterion;
using CvFeatureSelection.Solving;

namespace CvFeatureSelection.Search;

/// <summary>
/// Judges whether a proof is plainly out of reach, for callers who set no time limit. The lower bound gains about the
/// same amount each time the effort doubles, so the gain of the last doubling predicts where the default limit leaves it.
/// </summary>
internal sealed class Outlook(Problem problem, SearchState state)
{
    // Problems with no more groups, or no more than 2 to this power of subsets, always get the whole default limit.
    private const int GroupsWorthTrying = 64, Log2WorthTrying = 40;

    // The bound must fall short even if it gains this many times faster than it has.
    private const double Optimism = 2;

    private readonly bool applies = problem.Settings.TimeLimit is null
        && problem.Constraints.Groups.Length > GroupsWorthTrying && problem.Constraints.Log2Count() > Log2WorthTrying;

    private readonly TimeSpan started = state.Deadline.Elapsed;
    private readonly Lock gate = new();
    private TimeSpan nextLook = TimeSpan.FromSeconds(1);
    private double lastBound = double.NegativeInfinity;

    public bool IsHopeless()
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
            return state.LowerBound + Optimism * gain * doublings < state.Board.LeastLoss * (1 - Leaderboard.Tie);
        }
    }
}
