namespace CvFeatureSelection;

/// <summary>A measure's value, and how unsure it is. Either is NaN where it is undefined.</summary>
/// <param name="Value">The value.</param>
/// <param name="StandardError">Its standard error.</param>
public readonly record struct Measurement(double Value, double StandardError)
{
    internal static Measurement Undefined => new(double.NaN, double.NaN);

    /// <summary>The value ± its standard error.</summary>
    public override string ToString() => (double.IsNaN(Value), double.IsNaN(StandardError)) switch
    {
        (true, _) => "undefined",
        (_, true) => Invariant($"{Value:F3}"),
        _ => Invariant($"{Value:F3} ± {StandardError:F3}"),
    };
}
