namespace CvFeatureSelection;

/// <summary>LR-BIC: finds the logistic regression of least deviance + ln n × (features + 1).</summary>
/// <example><code>var result = new LrBicSelector().Fit(x, y);</code></example>
public sealed class LrBicSelector : LogisticSelector<LrBicSelector>
{
    /// <inheritdoc/>
    public override string Name => "LR-BIC";

    private protected override double Penalty(int rows) => Math.Log(rows);
}
