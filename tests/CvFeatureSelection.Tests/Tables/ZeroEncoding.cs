namespace CvFeatureSelection.Tests.Tables;

/// <summary>The manual's example of an encoder: an indicator for the cells of a number that are exactly 0.</summary>
internal sealed class ZeroEncoding(ReadColumn column, double shareOfZeros) : ColumnEncoding
{
    public override int Width => 1;
    public override double[] Means { get; } = [shareOfZeros];

    public static ColumnEncoding? Offer(ReadColumn column, TableForm form, EncodingDetail detail)
    {
        int zeros = column.Values.Span.Count(0.0);
        bool suits = column.Use == ColumnUse.Number && zeros >= column.LeastRows;
        return suits ? new ZeroEncoding(column, (double)zeros / column.Values.Length) : null;
    }

    public override void Encode(double value, Span<double> features) => features[0] = value == 0 ? 1 : 0;

    public override TableTerm ToTerm(double[][] weights) => new CategoryTerm(
        column.Name,
        new CategoryReading(["0"], CategoryMatch.Loose),
        effects: Array.ConvertAll(weights, ofScore => new[] { Effect(0, ofScore) }),
        missingEffects: Array.ConvertAll(weights, ofScore => Effect(double.NaN, ofScore)),
        otherEffects: Array.ConvertAll(weights, ofScore => Effect(1, ofScore)));
}
