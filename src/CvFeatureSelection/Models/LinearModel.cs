using System.Collections.Immutable;

namespace CvFeatureSelection;

/// <summary>A linear classifier: the positive class where weights · row + bias is at least 0. Immutable.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class LinearModel<TLabel>
    where TLabel : notnull
{
    private readonly double[] weights;
    private readonly Lazy<Sigmoid>? sigmoid;
    private ImmutableSortedDictionary<string, string>? metadata;

    /// <param name="subset">The selected features, ascending.</param>
    /// <param name="selectedWeights">Their weights, in the same order.</param>
    /// <param name="bias">The intercept.</param>
    /// <param name="labels">The classes.</param>
    /// <param name="names">The names of all features.</param>
    /// <param name="sigmoid">What turns scores into probabilities, if anything does.</param>
    /// <param name="metadata">The caller's notes, if any.</param>
    internal LinearModel(
        int[] subset, double[] selectedWeights, double bias, Labels<TLabel> labels, IReadOnlyList<string> names,
        Lazy<Sigmoid>? sigmoid = null, ImmutableSortedDictionary<string, string>? metadata = null)
    {
        weights = new double[names.Count];
        for (int j = 0; j < subset.Length; j++)
        {
            weights[subset[j]] = selectedWeights[j];
        }

        (SelectedIndices, Bias, FeatureNames) = (Array.AsReadOnly(subset), bias, names);
        (NegativeLabel, PositiveLabel) = labels;
        (this.sigmoid, this.metadata) = (sigmoid, metadata);
    }

    /// <summary>A weight for each of the p features, in the caller's units; zero for those not selected.</summary>
    public IReadOnlyList<double> Weights => Array.AsReadOnly(weights);

    /// <summary>The intercept.</summary>
    public double Bias { get; }

    /// <summary>The selected features' zero-based indices, ascending.</summary>
    public IReadOnlyList<int> SelectedIndices { get; }

    /// <summary>The names of all p features.</summary>
    public IReadOnlyList<string> FeatureNames { get; }

    /// <summary>The class of rows that score 0 or more.</summary>
    public TLabel PositiveLabel { get; }

    /// <summary>The class of rows that score below 0.</summary>
    public TLabel NegativeLabel { get; }

    /// <summary>Whether <c>PredictProbability</c> works: it does for the final model of CV-SVM and CV-LS-SVM.</summary>
    public bool HasProbabilities => sigmoid is not null;

    /// <summary>The notes added by <see cref="WithMetadata"/>, in ordinal order of their keys.</summary>
    public IReadOnlyDictionary<string, string> Metadata => Notes;

    internal Sigmoid? Sigmoid => sigmoid?.Value;

    private ImmutableSortedDictionary<string, string> Notes =>
        metadata ?? ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal);

    private Sigmoid RequiredSigmoid => Sigmoid ?? throw new InvalidOperationException(
        "This model has no probabilities: only the final model of CV-SVM or CV-LS-SVM has held-out scores to calibrate them on.");

    /// <summary>The score of a row of all p features.</summary>
    /// <exception cref="ArgumentException">The row has another width, or holds NaN or infinity.</exception>
    public double DecisionFunction(double[] row) => Score(row ?? throw new ArgumentNullException(nameof(row)), null);

    /// <summary>The score of each row.</summary>
    /// <exception cref="ArgumentException">The rows have another width, or hold NaN or infinity.</exception>
    public double[] DecisionFunction(FeatureMatrix x)
    {
        CheckColumns(x);
        double[] scores = new double[x.RowCount];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = Score(x.Row(i), i);
        }

        return scores;
    }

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
    public LinearModel<TLabel> WithMetadata(string key, string value)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        var copy = (LinearModel<TLabel>)MemberwiseClone();
        copy.metadata = Notes.SetItem(key, value);
        return copy;
    }

    /// <summary>The model as versioned JSON, at full precision, for <see cref="LinearModel.FromJson"/>.</summary>
    /// <exception cref="NotSupportedException">The two labels read the same as text, or some text is not valid Unicode.</exception>
    public string ToJson() => ModelJson.Write(this);

    /// <summary>Writes the JSON for <see cref="LinearModel.Load"/>. An existing file is replaced whole, or left as it was.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file or its folder is read-only.</exception>
    /// <inheritdoc cref="ToJson" path="/exception"/>
    public void Save(string path) => AtomicFile.Write(path, writer => writer.Write(ToJson()));

    internal void CheckColumns(FeatureMatrix x)
    {
        ArgumentNullException.ThrowIfNull(x);
        CheckWidth(x.ColumnCount);
        int j = x.HasNames ? Enumerable.Range(0, weights.Length).FirstOrDefault(j => x.Names[j] != FeatureNames[j], -1) : -1;
        if (j >= 0 && !FeatureNames.SequenceEqual(FeatureMatrix.DefaultNames(weights.Length)))
        {
            throw new ArgumentException(
                Invariant($"Column {j} is '{x.Names[j]}', but the model has '{FeatureNames[j]}' there."), nameof(x));
        }
    }

    private TLabel Classify(double score) => score >= 0 ? PositiveLabel : NegativeLabel;

    private void CheckWidth(int width)
    {
        if (width != weights.Length)
        {
            throw new ArgumentException(
                Invariant($"A row has {width} values, but the model was fitted on {weights.Length}. Pass all features, selected or not."));
        }
    }

    private double Score(ReadOnlySpan<double> row, int? index)
    {
        CheckWidth(row.Length);
        double score = Bias;
        for (int j = 0; j < row.Length; j++)
        {
            score += double.IsFinite(row[j]) ? weights[j] * row[j] : throw new ArgumentException(
                (index is null ? "The row's" : Invariant($"Row {index},")) + Invariant($" column {j} ('{FeatureNames[j]}') is {row[j]}. ")
                + "Fill missing and infinite values before predicting.");
        }

        return double.IsFinite(score) ? score : throw new ArgumentException(
            (index is null ? "The row's" : Invariant($"Row {index}'s")) + " values are so large that its score overflows.");
    }
}
