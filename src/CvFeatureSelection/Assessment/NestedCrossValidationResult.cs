namespace CvFeatureSelection;

/// <summary>How one selector did on rows that played no part in its selection, tuning or training. Immutable.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class NestedCrossValidationResult<TLabel>
    where TLabel : notnull
{
    internal NestedCrossValidationResult(string method, OuterFold<TLabel>[] folds)
    {
        (Method, Fits) = (method, folds.Select(fold => fold.Fit).ToReadOnly());
        (Auc, Accuracy) = (new(folds.Select(fold => fold.Auc)), new(folds.Select(fold => fold.Accuracy)));
        SelectedCount = new(Fits.Select(fit => (double)fit.SelectedIndices.Count));
        SelectionFrequencies = Fits[0].Mask.Select((_, j) => Fits.Average(fit => fit.Mask[j] ? 1 : 0)).ToReadOnly();
        HeldOutRows = folds.Select(fold => Array.AsReadOnly(fold.HeldOut)).ToReadOnly();
    }

    /// <summary>The method's name, such as CV-SVM.</summary>
    public string Method { get; }

    /// <summary>The area under the ROC curve. It is undefined in a fold that holds out only one class.</summary>
    public Estimate Auc { get; }

    /// <summary>The fraction of held-out rows predicted rightly.</summary>
    public Estimate Accuracy { get; }

    /// <summary>The number of features selected.</summary>
    public Estimate SelectedCount { get; }

    /// <summary>For each feature, the fraction of the outer folds that selected it.</summary>
    public IReadOnlyList<double> SelectionFrequencies { get; }

    /// <summary>The selector's result on each outer fold's training rows, with its warnings and any certificate.</summary>
    public IReadOnlyList<SelectionResult<TLabel>> Fits { get; }

    /// <summary>The rows that each outer fold held out.</summary>
    public IReadOnlyList<IReadOnlyList<int>> HeldOutRows { get; }

    /// <summary>The time of all the fits together.</summary>
    public TimeSpan Elapsed => TimeSpan.FromTicks(Fits.Sum(fit => fit.Elapsed.Ticks));

    /// <summary>How many fits stopped short of a proof or of convergence.</summary>
    public int UnfinishedFits => Fits.Count(fit => fit is CvSelectionResult<TLabel> { Status: not SelectionStatus.Optimal }
        or LogisticSelectionResult<TLabel> { Status: not SelectionStatus.Optimal } or SvmSelectionResult<TLabel> { Converged: false });

    /// <summary>A summary for people: the scores, and how often each feature was chosen.</summary>
    public override string ToString()
    {
        var chosen = Fits[0].Model.FeatureNames.Zip(SelectionFrequencies).Where(feature => feature.Second > 0);
        return string.Join(Environment.NewLine, (string[])
        [
            Invariant($"{Method} over {Fits.Count} outer folds: AUC {Auc}, accuracy {Accuracy}, {SelectedCount.ToString("F1")} features."),
            .. chosen.OrderByDescending(feature => feature.Second)
                .Select(feature => Invariant($"  {100 * feature.Second,3:F0}%  {feature.First}")),
            .. Caveats(),
        ]);
    }

    internal string[] Caveats() => UnfinishedFits == 0 ? []
        : [Invariant($"{UnfinishedFits} of {Method}'s {Fits.Count} fits stopped short of a proof or of convergence.")];
}
