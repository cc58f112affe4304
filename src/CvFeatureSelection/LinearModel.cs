using CvFeatureSelection.Data;

namespace CvFeatureSelection;

/// <summary>A linear classifier: the positive class where weights · row + bias is at least 0. Immutable.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class LinearModel<TLabel>
    where TLabel : notnull
{
    private readonly double[] weights;

    /// <param name="subset">The selected features, ascending.</param>
    /// <param name="selectedWeights">Their weights, in the same order.</param>
    /// <param name="bias">The intercept.</param>
    /// <param name="labels">The classes.</param>
    /// <param name="names">The names of all features.</param>
    internal LinearModel(int[] subset, double[] selectedWeights, double bias, Labels<TLabel> labels, IReadOnlyList<string> names)
    {
        weights = new double[names.Count];
        for (int j = 0; j < subset.Length; j++)
        {
            weights[subset[j]] = selectedWeights[j];
        }

        (SelectedIndices, Bias, FeatureNames) = (Array.AsReadOnly(subset), bias, names);
        (NegativeLabel, PositiveLabel) = labels;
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

    internal void CheckColumns(FeatureMatrix x)
    {
        ArgumentNullException.ThrowIfNull(x);
        CheckWidth(x.ColumnCount);
        int j = x.HasNames ? Enumerable.Range(0, weights.Length).FirstOrDefault(j => x.Names[j] != FeatureNames[j], -1) : -1;
        if (j >= 0 && !FeatureNames.SequenceEqual(FeatureMatrix.DefaultNames(weights.Length)))
        {
            throw new ArgumentException(Invariant($"Column {j} is '{x.Names[j]}', but the model has '{FeatureNames[j]}' there."), nameof(x));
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

        return score;
    }
}
