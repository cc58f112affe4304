namespace CvFeatureSelection;

/// <summary>Turns a score into the probability of the positive class, 1 / (1 + exp(−(slope·score + intercept))).</summary>
internal sealed record Sigmoid(double Slope, double Intercept)
{
    /// <summary>Safe for any finite score: an exponential that overflows gives exactly 0.</summary>
    public double Probability(double score) => 1 / (1 + Math.Exp(-(Slope * score + Intercept)));
}
