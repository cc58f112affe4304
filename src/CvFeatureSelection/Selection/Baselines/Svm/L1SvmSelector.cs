namespace CvFeatureSelection;

/// <summary>
/// L1-SVM: minimises ‖w‖₁ + C·Σ max(0, 1 − y·f(x))², with the intercept not penalised, and selects the features whose
/// weight is not 0. Of equal columns it takes the first.
/// </summary>
/// <example><code>var result = new L1SvmSelector().WithStandardization().Fit(x, y);</code></example>
public sealed class L1SvmSelector : SvmSelector<L1SvmSelector>
{
    /// <inheritdoc/>
    public override string Name => "L1-SVM";

    /// <inheritdoc/>
    public override SvmSelectionResult<TLabel> Fit<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
    {
        var fit = new BaselineFit<TLabel>(Name, x, y, Settings, penalized: true, cancellationToken);
        int[] features = fit.DistinctFeatures();
        var tuning = Grid is [double only] ? Tuning.Fixed(only) : Tuning.Run(fit.Data, features, Grid, Settings, fit.Deadline, Train);
        return new(fit, Train(fit.AllRows(features), tuning.C, fit.Deadline)[0], tuning);
    }

    private Hyperplane[] Train(Design design, double c, Deadline deadline) => [L1Svm.Fit(design, c, Settings.Standardize, deadline)];
}
