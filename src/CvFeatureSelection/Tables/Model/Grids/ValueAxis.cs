using System.Text.Json;

namespace CvFeatureSelection;

/// <inheritdoc cref="GridKind.Values"/>
internal sealed class ValueAxis(QuantityReading reading, double[] values) : GridAxis(GridKind.Values, values.Length + 1)
{
    /// <summary>One or more, ascending.</summary>
    public double[] Values => values;

    /// <summary>The nodes of the values' other forms in <see cref="SinglePrecision"/>. A value itself goes before those.</summary>
    public Dictionary<double, int> NodeOfTwin => field ??= values.Index()
        .Select(value => (Twin: SinglePrecision.TwinOf(value.Item), Node: value.Index))
        .Where(value => value.Twin is not null)
        .DistinctBy(value => value.Twin)
        .ToDictionary(value => value.Twin!.Value, value => value.Node);

    public int OtherNode => values.Length;

    internal override ColumnReading Reading => reading;

    private protected override GridPlace Place(double value)
    {
        int found = values.AsSpan().BinarySearch(value);
        return GridPlace.At(found >= 0 ? found : NodeOfTwin.GetValueOrDefault(value, OtherNode));
    }

    private protected override IEnumerable<string> Names() => values.Select(FeatureColumn.Spell).Append(OtherName);

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("values");
        json.WriteNumbers(values);
    }
}
