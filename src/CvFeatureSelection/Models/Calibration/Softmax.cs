using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>Turns a row's scores into class probabilities, which are proportional to exp(slopes · scores + intercept).</summary>
/// <param name="Slopes">For each class, a slope on every class's score.</param>
/// <param name="Intercepts">For each class, its intercept.</param>
internal sealed record Softmax(double[][] Slopes, double[] Intercepts)
{
    // Holding scores and coefficients to this keeps every logit finite.
    private const double LargestFactor = 1e100;

    public static Softmax Read(JsonField field, int classCount)
    {
        double[] ReadVector(JsonField list) => Array.ConvertAll(list.Items(classCount), item => item.Number(LargestFactor));
        return new(Array.ConvertAll(field["slopes"].Items(classCount), ReadVector), ReadVector(field["intercepts"]));
    }

    /// <summary>The class of greatest probability; the first, if several tie.</summary>
    public static int Likeliest(double[] probabilities) => Array.IndexOf(probabilities, probabilities.Max());

    /// <summary>Safe for any finite scores. Plain loops give the same bits at every vector width.</summary>
    public double[] Probabilities(ReadOnlySpan<double> scores)
    {
        Debug.Assert(scores.Length == Intercepts.Length, "There is a score for each class.");
        double[] logits = [.. Intercepts];
        for (int c = 0; c < logits.Length; c++)
        {
            for (int k = 0; k < scores.Length; k++)
            {
                logits[c] += Slopes[c][k] * Math.Clamp(scores[k], -LargestFactor, LargestFactor);
            }
        }

        double greatest = logits.Max();
        double[] odds = Array.ConvertAll(logits, logit => Math.Exp(logit - greatest));
        double total = odds.Sum();
        return Array.ConvertAll(odds, share => share / total);
    }

    /// <summary>Writes an object, as the value of a property that the caller has named.</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteStartArray("slopes");
        foreach (double[] slopes in Slopes)
        {
            json.WriteNumbers(slopes);
        }

        json.WriteEndArray();
        json.WritePropertyName("intercepts");
        json.WriteNumbers(Intercepts);
        json.WriteEndObject();
    }
}
