using System.Text.Json;

namespace CvFeatureSelection;

/// <inheritdoc cref="GridKind.Values"/>
internal sealed class ValueAxis(QuantityReading reading, double[] values) : GridAxis(GridKind.Values, values.Length + 1)
{
    /// <summary>One or more, ascending.</summary>
    public double[] Values => values;

    public int OtherNode => values.Length;

    internal override ColumnReading Reading => reading;

    private protected override GridPlace Place(double value)
    {
        int found = values.AsSpan().BinarySearch(value);
        return GridPlace.At(found >= 0 ? found : OtherNode);
    }

    private protected override IEnumerable<string> Names() => values.Select(FeatureColumn.Spell).Append(OtherName);

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("values");
        json.WriteNumbers(values);
    }
}
