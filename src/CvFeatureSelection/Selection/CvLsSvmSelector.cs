namespace CvFeatureSelection;

/// <summary>CV-LS-SVM: finds the subset of least squared loss, (1 − y·f(x))², summed over the held-out rows.</summary>
/// <example><code>var result = new CvLsSvmSelector().WithStandardization().Fit(x, y);</code></example>
public sealed class CvLsSvmSelector() : CvSelector<CvLsSvmSelector>(Loss.Squared)
{
    /// <inheritdoc/>
    public override string Name => "CV-LS-SVM";
}
