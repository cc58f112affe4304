using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// How a column's cells become doubles: numbers, days, or indices of categories. NaN is missing. A reading is learnt from the
/// training rows and saved with the model, so that new rows are read alike whatever kind of column they come in.
/// </summary>
internal abstract record ColumnReading
{
    /// <summary>What <see cref="ReadText"/> returns for text that it does not know.</summary>
    protected const double Strange = double.PositiveInfinity;

    /// <summary>What the column must hold, to complete "the model needs …".</summary>
    public abstract string Expected { get; }

    /// <summary>The first version of the saved format that can hold it.</summary>
    public virtual int LeastVersion => ModelVersions.First;

    /// <summary>What a cell is read as that <see cref="ReadText"/> does not know.</summary>
    protected abstract double StrangeValue { get; }

    public ReadCells Read(FeatureColumn column)
    {
        if (column.Kind == FeatureColumnKind.Number && KeepsAsTheyAre(column.Numbers.Span))
        {
            return new(column.Numbers, []);
        }

        double[] values = ReadTyped(column) ?? ReadAsText(column);
        var strangeRows = new List<int>();
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] == Strange)
            {
                strangeRows.Add(row);
                values[row] = StrangeValue;
            }
        }

        return new(values, strangeRows);
    }

    /// <summary>Whether cells that were read so are no column of this reading's kind with some stray cells, but another kind.</summary>
    public abstract bool IsOtherKind(FeatureColumn column, ReadCells cells);

    /// <summary>Writes an object, as the value of a property that the caller has named.</summary>
    public abstract void Write(Utf8JsonWriter json);

    /// <summary>Reads a cell's tidy text.</summary>
    protected abstract double ReadText(string text);

    protected virtual bool KeepsAsTheyAre(ReadOnlySpan<double> numbers) => false;

    /// <summary>Reads a column that is not text without spelling it out, or returns null.</summary>
    protected virtual double[]? ReadTyped(FeatureColumn column) => null;

    /// <summary>Reads each text once, however many cells have it.</summary>
    private double[] ReadAsText(FeatureColumn column)
    {
        var spelled = column.AsText();
        var texts = spelled.Texts;
        var codes = spelled.Codes.Span;
        double?[] valueOfCode = new double?[texts.Count];
        double[] values = new double[codes.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            int code = codes[row];
            if (code == FeatureColumn.MissingCode)
            {
                values[row] = double.NaN;
                continue;
            }

            valueOfCode[code] ??= ReadText(CellText.Tidy(texts[code]));
            values[row] = valueOfCode[code].GetValueOrDefault();
        }

        return values;
    }
}

/// <summary>A column as a <see cref="ColumnReading"/> has read it.</summary>
/// <param name="Values">The cells.</param>
/// <param name="StrangeRows">The rows whose cells could not be read, or are of an unknown category.</param>
internal sealed record ReadCells(ReadOnlyMemory<double> Values, IReadOnlyList<int> StrangeRows)
{
    public int MissingCount => Values.Span.Count(double.NaN);

    /// <summary>The different texts of the strange cells, in the order of their first rows.</summary>
    public string[] StrangeTexts(FeatureColumn column) => [.. StrangeRows.Select(row => CellText.Tidy(column.GetText(row)!)).Distinct()];
}
