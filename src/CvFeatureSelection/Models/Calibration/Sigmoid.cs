using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>Turns a score into the probability of the positive class, 1 / (1 + exp(−(slope·score + intercept))).</summary>
internal sealed record Sigmoid(double Slope, double Intercept)
{
    public static Sigmoid Read(JsonField field) => new(field["slope"].Number(), field["intercept"].Number());

    /// <summary>Safe for any finite score: an exponential that overflows gives exactly 0.</summary>
    public double Probability(double score) => 1 / (1 + Math.Exp(-(Slope * score + Intercept)));

    /// <summary>Writes an object, as the value of a property that the caller has named.</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("slope", Slope);
        json.WriteNumber("intercept", Intercept);
        json.WriteEndObject();
    }
}
