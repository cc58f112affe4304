using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace CvFeatureSelection;

/// <inheritdoc cref="GridKind.Knots"/>
internal sealed class KnotAxis(QuantityReading reading, double[] knots) : GridAxis(GridKind.Knots, knots.Length)
{
    // A knot is a quantile, of which further digits say nothing. Large numbers are still written out.
    private const string NumberFormat = "0.###";
    private const double LeastPlain = 0.1, GreatestPlain = 1e12;

    /// <summary>One or more, ascending.</summary>
    public double[] Knots => knots;

    internal override ColumnReading Reading => reading;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected override GridPlace Place(double value)
    {
        int node = 0;
        while (node < knots.Length - 1 && value >= knots[node + 1])
        {
            node++;
        }

        bool isBetween = node < knots.Length - 1 && value > knots[node];
        return isBetween ? new(node, node + 1, (value - knots[node]) / (knots[node + 1] - knots[node])) : GridPlace.At(node);
    }

    private protected override IEnumerable<string> Names() => knots.Select(Spell);

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WritePropertyName("knots");
        json.WriteNumbers(knots);
    }

    private string Spell(double knot) => reading is DateReading
        ? DateText.Spell(knot, range: knots[^1] - knots[0])
        : knot.ToString(Math.Abs(knot) is >= LeastPlain and <= GreatestPlain ? NumberFormat : "G3", CultureInfo.InvariantCulture);
}
