using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>A linear model of a number: it predicts weights · row + bias. Immutable.</summary>
public sealed class RegressionModel
{
    private static readonly ModelFile File = new(nameof(RegressionModel), Version: 1);

    private readonly LinearScore score;
    private readonly ModelNotes notes;

    internal RegressionModel(LinearScore score, ModelNotes notes)
    {
        this.score = score;
        this.notes = notes;
    }

    /// <summary>A weight for each of the p features, in the caller's units; zero for those not selected.</summary>
    public IReadOnlyList<double> Weights => score.Weights;

    /// <summary>The intercept.</summary>
    public double Bias => score.Bias;

    /// <summary>The selected features' zero-based indices, ascending.</summary>
    public IReadOnlyList<int> SelectedIndices => Features.SelectedIndices;

    /// <summary>The names of all p features.</summary>
    public IReadOnlyList<string> FeatureNames => Features.Names;

    /// <summary>The notes added by <see cref="WithMetadata"/>, in ordinal order of their keys.</summary>
    public IReadOnlyDictionary<string, string> Metadata => notes.Entries;

    internal ModelFeatures Features => score.Features;

    /// <summary>Opens a file written by <see cref="Save"/>. It predicts exactly as the saved model did.</summary>
    /// <exception cref="InvalidDataException">The model is damaged, is of another kind, or is from a newer release.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static RegressionModel Load(string path) => File.Load(path, Read);

    /// <summary>Reads the text of <see cref="ToJson"/>.</summary>
    /// <exception cref="InvalidDataException">The model is damaged, is of another kind, or is from a newer release.</exception>
    public static RegressionModel FromJson(string json) => File.FromJson(json, Read);

    /// <summary>The value for a row of all p features.</summary>
    /// <exception cref="ArgumentException">The row has another width, or holds NaN or infinity.</exception>
    public double Predict(double[] row) => Features.Apply(row, score.Of);

    /// <summary>The value for each row.</summary>
    /// <exception cref="ArgumentException">The rows have another width, or hold NaN or infinity.</exception>
    public double[] Predict(FeatureMatrix x) => Features.Apply(x, score.Of);

    /// <summary>A copy with a note that is saved with the model. It replaces any note of the same key.</summary>
    public RegressionModel WithMetadata(string key, string value) => new(score, notes.With(key, value));

    /// <summary>The model as versioned JSON, at full precision, for <see cref="FromJson"/>.</summary>
    /// <exception cref="NotSupportedException">Some text is not valid Unicode.</exception>
    public string ToJson() => File.Write(WriteFields);

    /// <summary>Writes the JSON for <see cref="Load"/>. An existing file is replaced whole, or left as it was.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file or its folder is read-only.</exception>
    /// <inheritdoc cref="ToJson" path="/exception"/>
    public void Save(string path) => AtomicFile.Write(path, writer => writer.Write(ToJson()));

    private static RegressionModel Read(JsonField root) => new(LinearScore.Read(root), ModelNotes.Read(root));

    private void WriteFields(Utf8JsonWriter json)
    {
        score.Write(json);
        Features.Write(json);
        notes.Write(json);
    }
}
