using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// A classifier with a linear score for each class, all on the same features. A multinomial logistic regression, fitted to
/// held-out scores, turns a row's scores into probabilities, and the likeliest class is predicted. Immutable.
/// </summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class MulticlassModel<TLabel>
    where TLabel : notnull
{
    private readonly LinearScore[] scores;
    private readonly DeferredCalibration calibration;
    private readonly ModelNotes notes;

    internal MulticlassModel(
        IReadOnlyList<TLabel> classes,
        IReadOnlyList<double> decisionWeights,
        LinearScore[] scores,
        DeferredCalibration calibration,
        ModelNotes notes)
    {
        Debug.Assert(classes.Count == scores.Length, "Each class has a score.");
        this.scores = scores;
        this.calibration = calibration;
        this.notes = notes;
        Classes = classes;
        DecisionWeights = decisionWeights;
    }

    /// <summary>The classes. Weights, biases, scores and probabilities all come in this order.</summary>
    public IReadOnlyList<TLabel> Classes { get; }

    /// <summary>
    /// <c>Predict</c> gives the class whose probability times its entry here is greatest. All are 1, unless the classes were
    /// balanced: a class then counts the more the rarer it is. A class whose rows all had weight 0 has 0.
    /// </summary>
    public IReadOnlyList<double> DecisionWeights { get; }

    /// <summary>For each class, a weight for each of the p features, in the caller's units; zero for those not selected.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Weights => field ??= scores.Select(score => score.Weights).ToReadOnly();

    /// <summary>For each class, its score's intercept.</summary>
    public IReadOnlyList<double> Biases => field ??= scores.Select(score => score.Bias).ToReadOnly();

    /// <summary>The selected features' zero-based indices, ascending.</summary>
    public IReadOnlyList<int> SelectedIndices => Features.SelectedIndices;

    /// <summary>The names of all p features.</summary>
    public IReadOnlyList<string> FeatureNames => Features.Names;

    /// <summary>The notes added by <see cref="WithMetadata"/>, in ordinal order of their keys.</summary>
    public IReadOnlyDictionary<string, string> Metadata => notes.Entries;

    /// <summary>Why the probabilities are approximate, if their calibration was stopped; otherwise null. It is not saved.</summary>
    /// <remarks>
    /// The calibration is fitted on the first prediction, save, or reading of this. It may take the time that the search left of its
    /// limit, and in any case a second or two.
    /// </remarks>
    public SelectionWarning? CalibrationWarning => calibration.Value.Warning;

    internal ModelFeatures Features => scores[0].Features;

    /// <summary>Each class's least-squares score for a row of all p features.</summary>
    /// <remarks>Do not classify by the greatest: a class that lies between two others seldom has it.</remarks>
    /// <exception cref="ArgumentException">The row has another width, or holds NaN or infinity.</exception>
    public double[] DecisionFunction(double[] row) => Features.Apply(row, Scores);

    /// <summary>For each row, each class's least-squares score.</summary>
    /// <exception cref="ArgumentException">The rows have another width, or hold NaN or infinity.</exception>
    public double[][] DecisionFunction(FeatureMatrix x) => Features.Apply(x, Scores);

    /// <summary>The class of a row of all p features: the likeliest, under <see cref="DecisionWeights"/>.</summary>
    /// <inheritdoc cref="DecisionFunction(double[])" path="/exception"/>
    public TLabel Predict(double[] row) => Features.Apply(row, Decide);

    /// <summary>The class of each row.</summary>
    /// <inheritdoc cref="DecisionFunction(FeatureMatrix)" path="/exception"/>
    public TLabel[] Predict(FeatureMatrix x) => Features.Apply(x, Decide);

    /// <summary>The probability of each of <see cref="Classes"/> for a row of all p features. They sum to 1.</summary>
    /// <inheritdoc cref="DecisionFunction(double[])" path="/exception"/>
    public double[] PredictProbability(double[] row) => Features.Apply(row, Probabilities);

    /// <summary>For each row, the probability of each of <see cref="Classes"/>.</summary>
    /// <inheritdoc cref="DecisionFunction(FeatureMatrix)" path="/exception"/>
    public double[][] PredictProbability(FeatureMatrix x) => Features.Apply(x, Probabilities);

    /// <summary>A copy with a note that is saved with the model. It replaces any note of the same key.</summary>
    public MulticlassModel<TLabel> WithMetadata(string key, string value) =>
        new(Classes, DecisionWeights, scores, calibration, notes.With(key, value));

    /// <summary>The model as versioned JSON, at full precision, for <see cref="MulticlassModel.FromJson"/>.</summary>
    /// <exception cref="NotSupportedException">Two labels read the same as text, or some text is not valid Unicode.</exception>
    public string ToJson() => MulticlassModel.File.Write(WriteFields);

    /// <summary>Writes the JSON for <see cref="MulticlassModel.Load"/>. An existing file is replaced whole, or left as it was.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file or its folder is read-only.</exception>
    /// <inheritdoc cref="ToJson" path="/exception"/>
    public void Save(string path) => AtomicFile.Write(path, writer => writer.Write(ToJson()));

    internal static MulticlassModel<TLabel> Read(JsonField root)
    {
        var classes = root["classes"].Items();
        if (classes.Length < 2)
        {
            throw root["classes"].Damaged("lists fewer than two classes");
        }

        var features = ModelFeatures.Read(root, classes[0]["weights"]);
        var scores = Array.ConvertAll(classes, owner => LinearScore.Read(owner, features));
        var labels = LabelText.Read<TLabel>(Array.ConvertAll(classes, owner => owner["label"]));
        var softmax = Softmax.Read(root["probability"], classes.Length);
        var decisionWeights = classes.Select(owner => ReadDecisionWeight(owner["decisionWeight"])).ToReadOnly();
        return new(Array.AsReadOnly(labels), decisionWeights, scores, new(softmax), ModelNotes.Read(root));
    }

    /// <summary>Fits the calibration now, so that a token can stop it.</summary>
    internal void Calibrate(CancellationToken token) => calibration.Complete(token);

    private static double ReadDecisionWeight(JsonField field) => field.Number() >= 0 ? field.Number() : throw field.Damaged("is negative");

    private double[] Scores(ReadOnlySpan<double> row, int? index)
    {
        double[] values = new double[scores.Length];
        for (int c = 0; c < values.Length; c++)
        {
            values[c] = scores[c].Of(row, index);
        }

        return values;
    }

    private double[] Probabilities(ReadOnlySpan<double> row, int? index) => calibration.Value.Softmax.Probabilities(Scores(row, index));

    private TLabel Decide(ReadOnlySpan<double> row, int? index)
    {
        double[] merits = Probabilities(row, index);
        for (int c = 0; c < merits.Length; c++)
        {
            merits[c] *= DecisionWeights[c];
        }

        return Classes[Softmax.Likeliest(merits)];
    }

    private void WriteFields(Utf8JsonWriter json)
    {
        json.WriteStartArray("classes");
        foreach (var (label, decisionWeight, score) in LabelText.Write(Classes).Zip(DecisionWeights, scores))
        {
            json.WriteStartObject();
            json.WriteString("label", label);
            json.WriteNumber("decisionWeight", decisionWeight);
            score.Write(json);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WritePropertyName("probability");
        calibration.Value.Softmax.Write(json);
        Features.Write(json);
        notes.Write(json);
    }
}
