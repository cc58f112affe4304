namespace CvFeatureSelection;

/// <summary>A search at one moment: its best subset, and the bounds between which the optimum lies.</summary>
public sealed class SearchProgress
{
    internal SearchProgress(TimeSpan elapsed, int[] subset, double upperBound, double lowerBound)
    {
        Elapsed = elapsed;
        SelectedIndices = Array.AsReadOnly(subset);
        UpperBound = upperBound;
        LowerBound = lowerBound;
    }

    /// <summary>The time since the fit began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The best subset so far, ascending.</summary>
    public IReadOnlyList<int> SelectedIndices { get; }

    /// <summary>That subset's criterion.</summary>
    public double UpperBound { get; }

    /// <summary>No allowed subset has a lesser criterion.</summary>
    public double LowerBound { get; }

    /// <summary>The distance between the bounds, as a fraction of the upper one.</summary>
    public double Gap => RelativeGap(UpperBound, LowerBound);

    /// <summary>
    /// Where the limits allow so few subsets that the search goes through them all, about what share it has done; or else null.
    /// The lower bound then stays as it is until the end.
    /// </summary>
    public double? ScannedShare { get; internal init; }

    /// <summary>Whether the search expects to finish its proof in time.</summary>
    public ProofOutlook Outlook { get; internal init; }

    /// <summary>One line with the time, the size and the bounds.</summary>
    public override string ToString() => Invariant(
        $"{Elapsed.TotalSeconds:F3} s: {SelectedIndices.Count} features, loss {UpperBound:F4}, bound {LowerBound:F4}, gap {100 * Gap:F2}%");

    internal static double RelativeGap(double upper, double lower) => upper > lower ? (upper - lower) / upper : 0;

    internal SearchProgress WithoutBound() =>
        new(Elapsed, [.. SelectedIndices], UpperBound, 0) { ScannedShare = ScannedShare, Outlook = Outlook };
}
