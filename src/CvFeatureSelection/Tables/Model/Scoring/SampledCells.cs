namespace CvFeatureSelection;

/// <summary>Some cells that stand for a column, as a model has read them.</summary>
/// <param name="Reading">How they were read; null for text, of which only the gaps are known.</param>
/// <param name="Values">The cells. NaN is missing.</param>
internal sealed record SampledCells(ColumnReading? Reading, double[] Values)
{
    /// <summary>So many know a share to a hundredth, and cost little beside the scoring of a large table.</summary>
    public const int MostCells = 4096;

    public int MissingCount => Values.AsSpan().Count(double.NaN);

    public static SampledCells Of(ColumnReading reading, ReadOnlySpan<double> values) =>
        new(reading, FeatureColumn.Gather(values, RowSample.Of(values.Length, MostCells)));

    public static SampledCells OfTexts(FeatureColumn column)
    {
        double Presence(int row) => CellText.IsMissing(CellText.Tidy(column.GetText(row) ?? "")) ? double.NaN : 0;
        return new(Reading: null, Array.ConvertAll(RowSample.Of(column.RowCount, MostCells), Presence));
    }

    /// <summary>The values that are neither missing nor 0.</summary>
    public double[] NonZero() => Array.FindAll(Values, value => value is not (0 or double.NaN));
}
