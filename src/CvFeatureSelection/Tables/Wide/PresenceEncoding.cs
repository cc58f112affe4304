namespace CvFeatureSelection;

/// <summary>
/// A count as whether it is above 0: that a word occurs often tells more than how often. In the model it is a curve that rises
/// from 0 to the least count that training saw, and is flat from there on. A missing count gets the mean.
/// </summary>
internal sealed class PresenceEncoding : ColumnEncoding
{
    private readonly QuantityColumn column;
    private readonly double leastCount;

    public PresenceEncoding(QuantityColumn column)
    {
        this.column = column;
        var values = column.Values.Span;
        leastCount = column.Ranged.Greatest;
        foreach (double value in values)
        {
            leastCount = value > 0 && value < leastCount ? value : leastCount;
        }

        Means = [1 - (double)values.Count(0.0) / (values.Length - column.MissingCount)];
    }

    public override int Width => 1;
    public override double[] Means { get; }
    public override int SlopeCount => 1;

    /// <summary>Whether a column is mostly 0, never below, and more than a flag.</summary>
    public static bool Suits(ReadColumn column) =>
        column is QuantityColumn { Use: ColumnUse.Number, Varies: true, HasTwoValues: false, Ranged.Least: 0 }
        && 2 * column.Values.Span.Count(0.0) > column.Values.Length - column.MissingCount;

    public override void Encode(double value, Span<double> features) => features[0] = double.IsNaN(value) ? Means[0] : value > 0 ? 1 : 0;

    public override TableTerm ToTerm(double[][] weights) => new CurveTerm(
        column.Name,
        column.Reading,
        knots: [0, leastCount],
        Array.ConvertAll(weights, ofScore => new[] { Effect(0, ofScore), Effect(leastCount, ofScore) }),
        Array.ConvertAll(weights, ofScore => Effect(double.NaN, ofScore)),
        extrapolates: false);

    public override ValueSpread Spread() => ValueSpread.OfNumbers(column.Values.Span, 0, leastCount);
}
