using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// How a column's cell becomes coordinates of the space in which the Gaussian kernel measures distance. A column's coordinates
/// have a total variance of about 1, so that every column has the same say whatever its kind and its units.
/// </summary>
internal abstract class KernelAxis
{
    /// <summary>Coordinates and their scales are held to this, so that no squared distance can overflow.</summary>
    public const double LargestCoordinate = 1e6;

    public abstract ColumnReading Reading { get; }

    /// <summary>The number of coordinates.</summary>
    public abstract int Width { get; }

    public static KernelAxis Read(JsonField field) =>
        field.Optional("categories") is null ? NumberAxis.ReadFields(field) : CategoryAxis.ReadFields(field);

    /// <summary>Writes the coordinates of a cell, as <see cref="Reading"/> has read it.</summary>
    public abstract void Place(double value, Span<double> coordinates);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WritePropertyName("read");
        Reading.Write(json);
        WriteFields(json);
        json.WriteEndObject();
    }

    protected abstract void WriteFields(Utf8JsonWriter json);
}

/// <summary>A number, clipped and standardised. A missing one lies at the mean, and a gap away along a second coordinate.</summary>
internal sealed class NumberAxis(QuantityReading reading, double low, double high, double mean, double scale, double gap) : KernelAxis
{
    /// <summary>The usual gap: as far as the two values of a fair coin lie apart.</summary>
    public const double MissingGap = 2;

    public override ColumnReading Reading => reading;
    public override int Width => gap == 0 ? 1 : 2;

    public static NumberAxis ReadFields(JsonField field)
    {
        double low = field["low"].Number(NumberText.Largest);
        double high = field["high"].Number(NumberText.Largest);
        if (high < low)
        {
            throw field["high"].Damaged("must not be below 'low'");
        }

        return new(
            QuantityReading.Read(field["read"]),
            low,
            high,
            field["mean"].Number(NumberText.Largest),
            field["scale"].Number(),
            field["gap"].Number(LargestCoordinate));
    }

    public override void Place(double value, Span<double> coordinates)
    {
        bool isMissing = double.IsNaN(value);
        double standardised = isMissing ? 0 : (Math.Clamp(value, low, high) - mean) * scale;
        coordinates[0] = Math.Clamp(standardised, -LargestCoordinate, LargestCoordinate);
        if (gap != 0)
        {
            coordinates[1] = isMissing ? gap : 0;
        }
    }

    protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteNumber("low", low);
        json.WriteNumber("high", high);
        json.WriteNumber("mean", mean);
        json.WriteNumber("scale", scale);
        json.WriteNumber("gap", gap);
    }
}

/// <summary>A coordinate for each common category, and a last one for a missing cell. Any other category lies at the origin.</summary>
internal sealed class CategoryAxis(CategoryReading reading, double scale) : KernelAxis
{
    public override ColumnReading Reading => reading;
    public override int Width => reading.Names.Length + 1;

    public static CategoryAxis ReadFields(JsonField field) =>
        new(CategoryReading.Read(field["read"], field["categories"].Items()), field["scale"].Number(LargestCoordinate));

    public override void Place(double value, Span<double> coordinates)
    {
        coordinates.Clear();
        if (double.IsNaN(value))
        {
            coordinates[^1] = scale;
        }
        else if (value >= 0 && value < reading.Names.Length)
        {
            coordinates[(int)value] = scale;
        }
    }

    protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteTexts("categories", reading.Names);
        json.WriteNumber("scale", scale);
    }
}
