namespace CvFeatureSelection;

/// <summary>Scores for a classifier's predictions, and for a selection against the true features.</summary>
public static class Metrics
{
    /// <summary>The area under the ROC curve: the chance that a positive row outscores a negative one, with ties counting half.</summary>
    /// <param name="y">Each row's label, of exactly two values.</param>
    /// <param name="scores">Each row's score.</param>
    /// <param name="positiveLabel">The class that high scores stand for, such as a model's <c>PositiveLabel</c>.</param>
    /// <param name="weights">How often each row counts, or null for once.</param>
    /// <exception cref="ArgumentException">The lengths differ, a score is NaN, or there are not exactly two classes.</exception>
    public static double Auc<TLabel>(
        IReadOnlyList<TLabel> y, IReadOnlyList<double> scores, TLabel positiveLabel, IReadOnlyList<double>? weights = null)
        where TLabel : notnull
    {
        CheckRows(y, scores, weights);
        Labels<TLabel>.Read(y, positiveLabel, out double[] signs);
        double[] sorted = [.. scores];
        if (Array.FindIndex(sorted, double.IsNaN) is >= 0 and int bad)
        {
            throw new ArgumentException(Invariant($"The score of row {bad} is NaN."), nameof(scores));
        }

        double[] signed = weights is null ? signs : [.. signs.Zip(weights, (sign, weight) => sign * weight)];
        Array.Sort(sorted, signed);
        double area = 0, positives = 0, negatives = 0;
        for (int i = 0; i < sorted.Length;)
        {
            double score = sorted[i], tiedPositives = 0, tiedNegatives = 0;
            for (; i < sorted.Length && sorted[i] == score; i++)
            {
                (tiedPositives, tiedNegatives) = (tiedPositives + Math.Max(0, signed[i]), tiedNegatives - Math.Min(0, signed[i]));
            }

            area += tiedPositives * (negatives + tiedNegatives / 2);
            (positives, negatives) = (positives + tiedPositives, negatives + tiedNegatives);
        }

        return positives > 0 && negatives > 0
            ? area / (positives * negatives)
            : throw new ArgumentException("All rows of one class have weight 0. Two classes are needed.", nameof(weights));
    }

    /// <summary>The fraction of rows whose prediction is their label.</summary>
    /// <param name="y">Each row's label.</param>
    /// <param name="predictions">Each row's prediction.</param>
    /// <param name="weights">How often each row counts, or null for once.</param>
    /// <exception cref="ArgumentException">The lengths differ, or there are no rows.</exception>
    public static double Accuracy<TLabel>(IReadOnlyList<TLabel> y, IReadOnlyList<TLabel> predictions, IReadOnlyList<double>? weights = null)
        where TLabel : notnull
    {
        double total = CheckRows(y, predictions, weights);
        return Enumerable.Range(0, y.Count).Where(i => Equals(y[i], predictions[i])).Sum(i => weights?[i] ?? 1) / total;
    }

    /// <summary>The fraction of the selected features that are true ones; 0 if none is selected.</summary>
    /// <param name="trueMask">For each feature, whether it is a true one.</param>
    /// <param name="mask">For each feature, whether it is selected.</param>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static double Precision(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask) =>
        Hits(trueMask, mask) / Math.Max(1, Size(mask));

    /// <summary>The fraction of the true features that are selected; 0 if none is true.</summary>
    /// <inheritdoc cref="Precision"/>
    public static double Recall(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask) =>
        Hits(trueMask, mask) / Math.Max(1, Size(trueMask));

    /// <summary>The harmonic mean of <see cref="Precision"/> and <see cref="Recall"/>; 0 if no true feature is selected.</summary>
    /// <inheritdoc cref="Precision"/>
    public static double F1(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask) =>
        2 * Hits(trueMask, mask) / Math.Max(1, Size(trueMask) + Size(mask));

    private static int Size(IReadOnlyList<bool> mask) => mask.Count(chosen => chosen);

    private static double Hits(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask)
    {
        ArgumentNullException.ThrowIfNull(trueMask);
        ArgumentNullException.ThrowIfNull(mask);
        return trueMask.Count == mask.Count
            ? trueMask.Zip(mask).Count(pair => pair.First && pair.Second)
            : throw new ArgumentException(Invariant($"The true mask has {trueMask.Count} features, but the mask has {mask.Count}."));
    }

    /// <summary>Returns the rows' total weight.</summary>
    private static double CheckRows<TLabel, TValue>(IReadOnlyList<TLabel> y, IReadOnlyList<TValue> values, IReadOnlyList<double>? weights)
    {
        ArgumentNullException.ThrowIfNull(y);
        ArgumentNullException.ThrowIfNull(values);
        int bad = weights is null ? -1 : Enumerable.Range(0, weights.Count).FirstOrDefault(i => weights[i] is not (>= 0 and <= 1e100), -1);
        double total = weights?.Sum() ?? y.Count;
        string? fault = values.Count != y.Count ? Invariant($"There are {y.Count} labels, but {values.Count} values to judge by them.")
            : weights is not null && weights.Count != y.Count ? Invariant($"There are {y.Count} labels, but {weights.Count} weights.")
            : bad >= 0 ? Invariant($"The weight of row {bad} is {weights![bad]}, but must be from 0 to 1e100.")
            : total == 0 ? "There are no rows to score."
            : null;
        return fault is null ? total : throw new ArgumentException(fault);
    }
}
