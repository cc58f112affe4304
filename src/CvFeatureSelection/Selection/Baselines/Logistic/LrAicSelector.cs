namespace CvFeatureSelection;

/// <summary>LR-AIC: finds the logistic regression of least deviance + 2 × (features + 1).</summary>
/// <example><code>var result = new LrAicSelector().Fit(x, y);</code></example>
public sealed class LrAicSelector : LogisticSelector<LrAicSelector>
{
    /// <inheritdoc/>
    public override string Name => "LR-AIC";

    private protected override double Penalty(int rows) => 2;
}
