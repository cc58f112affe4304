using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>What one of a model's columns was like in training, or in a sample of those rows. <see cref="DriftCheck"/> uses it.</summary>
/// <param name="Name">The column.</param>
/// <param name="Rows">The number of cells that were looked at.</param>
/// <param name="Missing">How many of them were missing.</param>
internal sealed record ColumnSummary(string Name, int Rows, int Missing)
{
    /// <summary>The shares of the values that lie below the entries of <see cref="Range"/>.</summary>
    public static readonly double[] RangeShares = [0, 0.005, 0.995, 1];

    private static readonly double[] Quartiles = [0.25, 0.5, 0.75];

    /// <summary>
    /// Of categories, the cells that would have been new without their own row: those of no category, or of one alone. Of text, the
    /// cells with none of the model's words.
    /// </summary>
    public int? Rare { get; init; }

    /// <summary>
    /// Of numbers and dates, the cells that were 0 or <see cref="SampledCells.Marks"/>. A change of units may leave them as they are,
    /// so they are counted apart.
    /// </summary>
    public int? Zeros { get; init; }

    /// <summary>Quantiles of the other values, if there were any.</summary>
    public double[] Range { get; init; } = [];

    /// <summary>The quartiles of the absolute values of those.</summary>
    public double[] Sizes { get; init; } = [];

    /// <summary>Whether the column stands for time, so that later rows have later values.</summary>
    public bool IsTrend { get; init; }

    /// <summary>If the training table had other columns that could be taken for this one, all their names, in order.</summary>
    public string[] Namesakes { get; init; } = [];

    public int Present => Rows - Missing;

    public static ColumnSummary Of(string name, SampledCells cells)
    {
        var summary = new ColumnSummary(name, cells.Values.Length, cells.MissingCount);
        if (cells.Reading is not QuantityReading)
        {
            var categories = cells.Values.Where(index => !double.IsNaN(index)).CountBy(index => index);
            var rare = categories.Where(count => count is (CategoryReading.Other, _) or (_, 1));
            return summary with { Rare = rare.Sum(count => count.Value) };
        }

        double[] values = cells.NonZero();
        double[] sizes = Array.ConvertAll(values, Math.Abs);
        return summary with
        {
            Zeros = summary.Present - values.Length,
            Range = Quantiles(values, RangeShares),
            Sizes = Quantiles(sizes, Quartiles),
        };
    }

    public static ColumnSummary Read(JsonField field)
    {
        int rows = TrainingRecord.ReadCount(field["rows"]);
        int missing = ReadPart(field["missing"], rows);
        var range = field.Optional("range");
        return new(field["name"].Text(), rows, missing)
        {
            Rare = field.Optional("rare") is { } rare ? ReadPart(rare, rows - missing) : null,
            Zeros = field.Optional("zeros") is { } zeros ? ReadPart(zeros, rows - missing) : null,
            Range = range is null ? [] : TableTerm.ReadNumbers(range, RangeShares.Length),
            Sizes = range is null ? [] : TableTerm.ReadNumbers(field["sizes"], Quartiles.Length),
            IsTrend = field.Optional("trend")?.Boolean() ?? false,
            Namesakes = Array.ConvertAll(field.Optional("namesakes")?.Items() ?? [], name => name.Text()),
        };
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", Name);
        json.WriteNumber("rows", Rows);
        json.WriteNumber("missing", Missing);
        if (Rare is { } rare)
        {
            json.WriteNumber("rare", rare);
        }

        if (Zeros is { } zeros)
        {
            json.WriteNumber("zeros", zeros);
        }

        if (Range.Length > 0)
        {
            json.WritePropertyName("range");
            json.WriteNumbers(Range);
            json.WritePropertyName("sizes");
            json.WriteNumbers(Sizes);
        }

        if (IsTrend)
        {
            json.WriteBoolean("trend", true);
        }

        if (Namesakes.Length > 0)
        {
            json.WriteTexts("namesakes", Namesakes);
        }

        json.WriteEndObject();
    }

    private static double[] Quantiles(double[] values, double[] shares)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? [] : Array.ConvertAll(shares, share => RowSample.Quantile(sorted, share));
    }

    private static int ReadPart(JsonField field, int whole) =>
        TrainingRecord.ReadCount(field) is var part && part <= whole ? part : throw field.Damaged("counts more cells than there are");
}
