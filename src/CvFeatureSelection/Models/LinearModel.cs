using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>A linear classifier: the positive class where weights · row + bias is at least 0. Immutable.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class LinearModel<TLabel>
    where TLabel : notnull
{
    private readonly LinearScore score;
    private readonly Labels<TLabel> labels;
    private readonly Lazy<Sigmoid>? sigmoid;
    private readonly ModelNotes notes;

    /// <param name="subset">The selected features, ascending.</param>
    /// <param name="selectedWeights">Their weights, in the same order.</param>
    /// <param name="bias">The intercept.</param>
    /// <param name="labels">The classes.</param>
    /// <param name="names">The names of all features.</param>
    /// <param name="sigmoid">What turns scores into probabilities, if anything does.</param>
    internal LinearModel(
        int[] subset, double[] selectedWeights, double bias, Labels<TLabel> labels, IReadOnlyList<string> names,
        Lazy<Sigmoid>? sigmoid = null)
        : this(new(new(names, subset), selectedWeights, bias), labels, sigmoid, ModelNotes.None)
    {
    }

    private LinearModel(LinearScore score, Labels<TLabel> labels, Lazy<Sigmoid>? sigmoid, ModelNotes notes)
    {
        this.score = score;
        this.labels = labels;
        this.sigmoid = sigmoid;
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

    /// <summary>The class of rows that score 0 or more.</summary>
    public TLabel PositiveLabel => labels.Positive;

    /// <summary>The class of rows that score below 0.</summary>
    public TLabel NegativeLabel => labels.Negative;

    /// <summary>Whether <c>PredictProbability</c> works: it does for the final model of CV-SVM and CV-LS-SVM.</summary>
    public bool HasProbabilities => sigmoid is not null;

    /// <summary>The notes added by <see cref="WithMetadata"/>, in ordinal order of their keys.</summary>
    public IReadOnlyDictionary<string, string> Metadata => notes.Entries;

    internal ModelFeatures Features => score.Features;

    private Sigmoid RequiredSigmoid => sigmoid?.Value ?? throw new InvalidOperationException(
        "This model has no probabilities: only the final model of CV-SVM or CV-LS-SVM has held-out scores to calibrate them on.");

    /// <summary>The score of a row of all p features.</summary>
    /// <exception cref="ArgumentException">The row has another width, or holds NaN or infinity.</exception>
    public double DecisionFunction(double[] row) => Features.Apply(row, score.Of);

    /// <summary>The score of each row.</summary>
    /// <exception cref="ArgumentException">The rows have another width, or hold NaN or infinity.</exception>
    public double[] DecisionFunction(FeatureMatrix x) => Features.Apply(x, score.Of);

    /// <summary>The class of a row of all p features.</summary>
    /// <inheritdoc cref="DecisionFunction(double[])"/>
    public TLabel Predict(double[] row) => Classify(DecisionFunction(row));

    /// <summary>The class of each row.</summary>
    /// <inheritdoc cref="DecisionFunction(FeatureMatrix)"/>
    public TLabel[] Predict(FeatureMatrix x) => Array.ConvertAll(DecisionFunction(x), Classify);

    /// <summary>The probability that a row is of the positive class, by Platt scaling of the held-out scores.</summary>
    /// <remarks>It never falls as the score rises, but need not be ½ at the score 0, where <c>Predict</c> changes class.</remarks>
    /// <exception cref="ArgumentException">The row has another width, or holds NaN or infinity.</exception>
    /// <exception cref="InvalidOperationException"><see cref="HasProbabilities"/> is false.</exception>
    public double PredictProbability(double[] row) => RequiredSigmoid.Probability(DecisionFunction(row));

    /// <summary>The probability of the positive class for each row.</summary>
    /// <inheritdoc cref="PredictProbability(double[])"/>
    public double[] PredictProbability(FeatureMatrix x) => Array.ConvertAll(DecisionFunction(x), RequiredSigmoid.Probability);

    /// <summary>A copy with a note that is saved with the model. It replaces any note of the same key.</summary>
    public LinearModel<TLabel> WithMetadata(string key, string value) => new(score, labels, sigmoid, notes.With(key, value));

    /// <summary>The model as versioned JSON, at full precision, for <see cref="LinearModel.FromJson"/>.</summary>
    /// <exception cref="NotSupportedException">The two labels read the same as text, or some text is not valid Unicode.</exception>
    public string ToJson() => LinearModel.File.Write(WriteFields);

    /// <summary>Writes the JSON for <see cref="LinearModel.Load"/>. An existing file is replaced whole, or left as it was.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file or its folder is read-only.</exception>
    /// <inheritdoc cref="ToJson" path="/exception"/>
    public void Save(string path) => AtomicFile.Write(path, writer => writer.Write(ToJson()));

    internal static LinearModel<TLabel> Read(JsonField root)
    {
        var score = LinearScore.Read(root);
        var classes = LabelText.Read<TLabel>(root["negativeLabel"], root["positiveLabel"]);
        var probability = root["probability"];
        var sigmoid = probability.IsNull ? null : new Lazy<Sigmoid>(Sigmoid.Read(probability));
        return new(score, new(classes[0], classes[1]), sigmoid, ModelNotes.Read(root));
    }

    private TLabel Classify(double value) => value >= 0 ? PositiveLabel : NegativeLabel;

    private void WriteFields(Utf8JsonWriter json)
    {
        string[] classes = LabelText.Write([NegativeLabel, PositiveLabel]);
        json.WriteString("negativeLabel", classes[0]);
        json.WriteString("positiveLabel", classes[1]);
        score.Write(json);
        json.WritePropertyName("probability");
        if (sigmoid is null)
        {
            json.WriteNullValue();
        }
        else
        {
            sigmoid.Value.Write(json);
        }

        Features.Write(json);
        notes.Write(json);
    }
}
