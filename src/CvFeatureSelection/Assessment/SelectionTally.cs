namespace CvFeatureSelection;

/// <summary>What the fits of the outer folds selected, whatever the task.</summary>
/// <param name="method">The method's name.</param>
/// <param name="featureNames">The names of all features.</param>
/// <param name="masks">Each fit's mask.</param>
/// <param name="unfinishedFits">How many fits stopped short.</param>
internal sealed class SelectionTally(string method, IReadOnlyList<string> featureNames, IReadOnlyList<bool>[] masks, int unfinishedFits)
{
    public int UnfinishedFits => unfinishedFits;
    public Estimate SelectedCount { get; } = new(masks.Select(mask => (double)mask.Count(selected => selected)));
    public IReadOnlyList<double> Frequencies { get; } = featureNames.Select((_, j) => masks.Average(mask => mask[j] ? 1 : 0)).ToReadOnly();

    public string[] Caveats() => unfinishedFits == 0
        ? []
        : [Invariant($"{unfinishedFits} of {method}'s {masks.Length} fits stopped short of a proof or of convergence.")];

    /// <summary>The scores, how often each feature was chosen, and any caveats.</summary>
    public string Summary(string scores, params IEnumerable<string> otherCaveats)
    {
        string headline = Invariant($"{method} over {masks.Length} outer folds: {scores}, {SelectedCount.ToString("F1")} features.");
        var chosen = featureNames.Zip(Frequencies, (name, frequency) => (name, frequency))
            .Where(feature => feature.frequency > 0)
            .OrderByDescending(feature => feature.frequency)
            .Select(feature => Invariant($"  {100 * feature.frequency,3:F0}%  {feature.name}"));
        string[] lines = [headline, .. chosen, .. Caveats(), .. otherCaveats];
        return string.Join(Environment.NewLine, lines);
    }
}
