namespace CvFeatureSelection;

/// <summary>The range in which a row's number is expected.</summary>
/// <param name="Lower">Its lower end.</param>
/// <param name="Upper">Its upper end.</param>
public readonly record struct PredictionInterval(double Lower, double Upper)
{
    /// <summary>Whether a number lies in it, the ends included.</summary>
    /// <param name="value">The number.</param>
    public bool Contains(double value) => value >= Lower && value <= Upper;

    /// <summary>The two ends.</summary>
    public override string ToString() => Invariant($"{Lower:G6} to {Upper:G6}");
}
