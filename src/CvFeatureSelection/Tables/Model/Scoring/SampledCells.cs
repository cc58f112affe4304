namespace CvFeatureSelection;

/// <summary>Some cells that stand for a column, as a model has read them.</summary>
/// <param name="Reading">How they were read; null for text, which is 0 if it has a known word, and otherwise another category.</param>
/// <param name="Values">The cells. NaN is missing, or is one of <see cref="Marks"/>.</param>
internal sealed record SampledCells(ColumnReading? Reading, double[] Values)
{
    /// <summary>So many know a share to a hundredth, and cost little beside the scoring of a large table.</summary>
    public const int MostCells = 4096;

    /// <summary>
    /// The cells that the column's curve passes over though they are no gaps, since their number has an effect of its own.
    /// </summary>
    public double[] Marks { get; private init; } = [];

    public int MissingCount => Values.AsSpan().Count(double.NaN) - Marks.Length;

    public static SampledCells Of(ColumnReading reading, ReadOnlySpan<double> values) => new(reading, Sample(values));

    public static SampledCells OfTexts(FeatureColumn column, Func<string, bool> hasKnownWord)
    {
        double Read(int row) => CellText.Tidy(column.GetText(row) ?? "") switch
        {
            var text when CellText.IsMissing(text) => double.NaN,
            var text => hasKnownWord(text) ? 0 : CategoryReading.Other,
        };
        return new(Reading: null, Array.ConvertAll(RowSample.Of(column.RowCount, MostCells), Read));
    }

    /// <param name="numbers">The whole column, as the term for its single numbers has read it.</param>
    public SampledCells WithMarks(ReadOnlySpan<double> numbers) =>
        this with { Marks = [.. Sample(numbers).Where((number, i) => double.IsNaN(Values[i]) && !double.IsNaN(number))] };

    /// <summary>The values that are not missing, marks or 0.</summary>
    public double[] NonZero() => Array.FindAll(Values, value => value is not (0 or double.NaN));

    private static double[] Sample(ReadOnlySpan<double> values) => FeatureColumn.Gather(values, RowSample.Of(values.Length, MostCells));
}
