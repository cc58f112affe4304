namespace CvFeatureSelection;

/// <summary>CV-SVM: finds the subset of least hinge loss, max(0, 1 − y·f(x)), summed over the held-out rows.</summary>
/// <example><code>var result = new CvSvmSelector().WithStandardization().Fit(x, y);</code></example>
public sealed class CvSvmSelector() : CvSelector<CvSvmSelector>(Loss.Hinge)
{
    /// <inheritdoc/>
    public override string Name => "CV-SVM";
}
