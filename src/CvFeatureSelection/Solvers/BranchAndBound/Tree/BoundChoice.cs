namespace CvFeatureSelection;

/// <summary>
/// Learns which bound finishes a node for less work, by its number of open inputs. The per-fold bound's cost is measured on
/// whole subtrees. The tied bound's is that of one node, plus what its children are expected to cost by the cheaper of the two.
/// The dearer one still gets an occasional turn where the two are close, since costs change as the search moves on.
/// </summary>
internal sealed class BoundChoice(int inputs)
{
    // The weight of a new measurement in a running mean, once there are enough for one.
    private const double SmoothingFactor = 1.0 / 32;

    // The dearer bound gets one node in so many, where the costs are within this ratio.
    private const int NodesBetweenTrials = 16;
    private const double CloseRatio = 3;

    // The per-fold search is abandoned once it has cost this many times what the tied bound is expected to.
    private const double Patience = 3;

    // Until it is measured: both cost the same at this many open inputs, and each input more multiplies the per-fold search's work.
    // That growth was measured on 30 to 45 single features.
    private const int SizeOfEqualCost = 12;
    private const double GrowthPerInput = 1.2;

    private readonly RunningMean[] tied = new RunningMean[inputs + 1], perFold = new RunningMean[inputs + 1];
    private readonly long[] visits = new long[inputs + 1];

    /// <summary>The work that the per-fold search may spend on a node, or null if it should not try.</summary>
    public long? PerFoldBudget(int open)
    {
        visits[open]++;
        if (tied[open].Count == 0)
        {
            return null;
        }

        bool isTrial = visits[open] % NodesBetweenTrials == 0;
        double ratio = perFold[open].Count > 0 ? perFold[open].Value / tied[open].Value : RatioBelow(open);
        bool tries = ratio < 1 ? !isTrial || ratio < 1 / CloseRatio : isTrial && ratio < CloseRatio;
        return tries ? Budget(open) : null;
    }

    /// <summary>The work after which the per-fold search should give way, on a node that it tries.</summary>
    public long Budget(int open) => (long)Math.Min(Patience * tied[open].Value, long.MaxValue / 2);

    /// <summary>The work that a node is expected to take, or 0 if none of its size has been seen.</summary>
    public double Expected(int open) => perFold[open].Count > 0 ? Math.Min(perFold[open].Value, tied[open].Value) : tied[open].Value;

    /// <param name="open">The node's open inputs.</param>
    /// <param name="work">Its own work, and what is expected of its children.</param>
    public void NoteTied(int open, double work) => tied[open].Add(work);

    public void NotePerFold(int open, long work, bool finished) => perFold[open].Add(finished ? work : work + tied[open].Value);

    /// <summary>A guess at the ratio for a size that the per-fold search has not tried, from the nearest smaller one.</summary>
    private double RatioBelow(int open)
    {
        for (int size = open - 1; size > 0; size--)
        {
            if (perFold[size].Count > 0 && tied[size].Count > 0)
            {
                return perFold[size].Value / tied[size].Value * Math.Pow(GrowthPerInput, open - size);
            }
        }

        return Math.Pow(GrowthPerInput, open - SizeOfEqualCost);
    }

    private struct RunningMean
    {
        public long Count { get; private set; }
        public double Value { get; private set; }

        public void Add(double value)
        {
            Count++;
            Value += (value - Value) * Math.Max(SmoothingFactor, 1.0 / Count);
        }
    }
}
