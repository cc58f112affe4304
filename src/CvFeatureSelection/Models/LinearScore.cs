using System.Collections.ObjectModel;
using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>Weights · row + bias, over the selected features. It is saved as the fields <c>bias</c> and <c>weights</c>.</summary>
internal sealed class LinearScore
{
    private readonly double[] selectedWeights;

    /// <param name="features">The features.</param>
    /// <param name="selectedWeights">The weights of the selected ones, in their order.</param>
    /// <param name="bias">The intercept.</param>
    public LinearScore(ModelFeatures features, double[] selectedWeights, double bias)
    {
        Debug.Assert(selectedWeights.Length == features.Subset.Length, "Each selected feature has a weight.");
        this.selectedWeights = selectedWeights;
        Features = features;
        Bias = bias;
    }

    public ModelFeatures Features { get; }
    public double Bias { get; }

    /// <summary>A weight for every feature. It is built on first use, since each fold of wide data has a model.</summary>
    public IReadOnlyList<double> Weights => field ??= SpreadWeights();

    /// <summary>Reads the only score of a model, and the model's features.</summary>
    public static LinearScore Read(JsonField root) => Read(root, ModelFeatures.Read(root, root["weights"]));

    /// <summary>Reads one of several scores, which must all weigh the same features.</summary>
    public static LinearScore Read(JsonField owner, ModelFeatures features)
    {
        var weights = owner["weights"];
        var weightOfName = weights.Entries().ToDictionary(entry => entry.Name, entry => entry.Value.Number());
        string[] names = Array.ConvertAll(features.Subset, j => features.Names[j]);
        if (names.Except(weightOfName.Keys).Concat(weightOfName.Keys.Except(names)).FirstOrDefault() is { } stray)
        {
            throw weights.Damaged($"and the first class's weights disagree on whether '{stray}' is selected");
        }

        return new(features, Array.ConvertAll(names, name => weightOfName[name]), owner["bias"].Number());
    }

    /// <summary>A <see cref="RowFunction{TResult}"/>. A plain loop gives the same bits on every processor.</summary>
    public double Of(ReadOnlySpan<double> row, int? index)
    {
        int[] subset = Features.Subset;
        double score = Bias;
        for (int k = 0; k < subset.Length; k++)
        {
            score += selectedWeights[k] * row[subset[k]];
        }

        if (!double.IsFinite(score))
        {
            string whose = index is null ? "The row's" : Invariant($"Row {index}'s");
            throw new ArgumentException($"{whose} values are so large that its score overflows.");
        }

        return score;
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("bias", Bias);
        json.WriteStartObject("weights");
        foreach (var (j, weight) in Features.Subset.Zip(selectedWeights))
        {
            json.WriteNumber(JsonWriting.Faithful(Features.Names[j]), weight);
        }

        json.WriteEndObject();
    }

    private ReadOnlyCollection<double> SpreadWeights()
    {
        double[] weights = new double[Features.Names.Count];
        foreach (var (j, weight) in Features.Subset.Zip(selectedWeights))
        {
            weights[j] = weight;
        }

        return Array.AsReadOnly(weights);
    }
}
