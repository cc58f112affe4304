namespace CvFeatureSelection;

/// <summary>What nested cross-validation reports for regression and for many classes alike. Immutable.</summary>
/// <typeparam name="TFit">The selector's result.</typeparam>
public abstract class NestedTaskResult<TFit>
    where TFit : ICvResult
{
    private protected NestedTaskResult(
        IEnumerable<TFit> fits, IEnumerable<int[]> heldOutRows, IReadOnlyList<string> featureNames, Func<TFit, bool>? isUnconverged = null)
    {
        Fits = fits.ToReadOnly();
        HeldOutRows = heldOutRows.Select(Array.AsReadOnly).ToReadOnly();
        int unfinished = Fits.Count(fit => fit.Status != SelectionStatus.Optimal || isUnconverged?.Invoke(fit) == true);
        Tally = new(Method, featureNames, [.. Fits.Select(fit => fit.Mask)], unfinished);
    }

    /// <inheritdoc cref="ICvResult.Method"/>
    public string Method => Fits[0].Method;

    /// <inheritdoc cref="NestedCrossValidationResult{TLabel}.SelectedCount"/>
    public Estimate SelectedCount => Tally.SelectedCount;

    /// <inheritdoc cref="NestedCrossValidationResult{TLabel}.SelectionFrequencies"/>
    public IReadOnlyList<double> SelectionFrequencies => Tally.Frequencies;

    /// <inheritdoc cref="NestedCrossValidationResult{TLabel}.Fits"/>
    public IReadOnlyList<TFit> Fits { get; }

    /// <inheritdoc cref="NestedCrossValidationResult{TLabel}.HeldOutRows"/>
    public IReadOnlyList<IReadOnlyList<int>> HeldOutRows { get; }

    /// <inheritdoc cref="NestedCrossValidationResult{TLabel}.Elapsed"/>
    public TimeSpan Elapsed => TimeSpan.FromTicks(Fits.Sum(fit => fit.Elapsed.Ticks));

    /// <summary>How many fits stopped short of a proof or of a full calibration.</summary>
    public int UnfinishedFits => Tally.UnfinishedFits;

    private protected SelectionTally Tally { get; }
}
