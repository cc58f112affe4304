namespace CvFeatureSelection;

/// <summary>
/// L1-SVM: minimises ‖w‖₁ + C·Σ max(0, 1 − y·f(x))², with the intercept not penalised, and selects the features whose
/// weight is not 0. Of equal columns it takes the first.
/// </summary>
/// <example><code>var result = new L1SvmSelector().WithStandardization().Fit(x, y);</code></example>
public sealed class L1SvmSelector : SvmSelector<L1SvmSelector>, IFeatureSelector
{
    /// <inheritdoc/>
    public override string Name => "L1-SVM";

    /// <inheritdoc/>
    public override SvmSelectionResult<TLabel> Fit<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
    {
        var fit = new BaselineFit<TLabel>(Name, x, y, Settings, penalized: true, cancellationToken);
        int[] features = fit.DistinctFeatures();
        var tuning = Grid is [double only]
            ? Tuning.Fixed(only)
            : new GridSearch(fit.Data, features, Settings, Train).Run(Grid, fit.Deadline);
        var plane = L1Svm.Fit(fit.AllRows(features), tuning.C, Settings.Standardize, fit.Deadline);
        return new(fit, plane, tuning);
    }

    // Native AOT needs this beside the override: see CvSelector.NativeAot.cs.
    SelectionResult<TLabel> IFeatureSelector.Fit<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken) =>
        Fit(x, y, cancellationToken);

    private Hyperplane[] Train(Design design, double c, Deadline deadline) => [L1Svm.Fit(design, c, Settings.Standardize, deadline)];
}
