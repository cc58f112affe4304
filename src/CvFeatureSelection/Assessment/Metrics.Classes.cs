namespace CvFeatureSelection;

public static partial class Metrics
{
    // The log loss takes no probability as less than this, so that one confident mistake does not make it infinite.
    private const double LeastProbability = 1e-15;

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
        int bad = Array.FindIndex(sorted, double.IsNaN);
        if (bad >= 0)
        {
            throw new ArgumentException(Invariant($"The score of row {bad} is NaN."), nameof(scores));
        }

        double[] signedWeights = [.. signs.Select((sign, i) => sign * Weight(weights, i))];
        Array.Sort(sorted, signedWeights);
        double area = 0, positives = 0, negatives = 0;
        int next = 0;
        while (next < sorted.Length)
        {
            double score = sorted[next];
            double tiedPositives = 0, tiedNegatives = 0;
            for (; next < sorted.Length && sorted[next] == score; next++)
            {
                tiedPositives += Math.Max(0, signedWeights[next]);
                tiedNegatives += Math.Max(0, -signedWeights[next]);
            }

            area += tiedPositives * (negatives + tiedNegatives / 2);
            positives += tiedPositives;
            negatives += tiedNegatives;
        }

        if (positives == 0 || negatives == 0)
        {
            throw new ArgumentException("All rows of one class have weight 0. Two classes are needed.", nameof(weights));
        }

        return area / (positives * negatives);
    }

    /// <summary>The fraction of rows whose prediction is their label.</summary>
    /// <param name="y">Each row's label.</param>
    /// <param name="predictions">Each row's prediction.</param>
    /// <param name="weights">How often each row counts, or null for once.</param>
    /// <exception cref="ArgumentException">The lengths differ, or there are no rows.</exception>
    public static double Accuracy<TLabel>(IReadOnlyList<TLabel> y, IReadOnlyList<TLabel> predictions, IReadOnlyList<double>? weights = null)
        where TLabel : notnull
    {
        CheckRows(y, predictions, weights);
        return Mean(RowsThatCount(y.Count, weights), weights, i => Equals(y[i], predictions[i]) ? 1 : 0);
    }

    /// <summary>The accuracy within each class that occurs in <paramref name="y"/>, averaged over those classes.</summary>
    /// <inheritdoc cref="Accuracy"/>
    public static double BalancedAccuracy<TLabel>(
        IReadOnlyList<TLabel> y, IReadOnlyList<TLabel> predictions, IReadOnlyList<double>? weights = null)
        where TLabel : notnull
    {
        CheckRows(y, predictions, weights);
        return RowsThatCount(y.Count, weights)
            .GroupBy(i => y[i])
            .Average(rows => Mean(rows, weights, i => Equals(y[i], predictions[i]) ? 1 : 0));
    }

    /// <summary>The mean of −ln(the probability given to a row's own class). A probability below 1e-15 counts as 1e-15.</summary>
    /// <param name="y">Each row's label. One that is not among the classes was given the probability 0.</param>
    /// <param name="probabilities">For each row, the probability of each class.</param>
    /// <param name="classes">The classes in the order of the probabilities, such as a model's <c>Classes</c>.</param>
    /// <param name="weights">How often each row counts, or null for once.</param>
    /// <exception cref="ArgumentException">The lengths differ, there are no rows, or a probability is not from 0 to 1.</exception>
    public static double LogLoss<TLabel>(
        IReadOnlyList<TLabel> y, IReadOnlyList<IReadOnlyList<double>> probabilities, IReadOnlyList<TLabel> classes,
        IReadOnlyList<double>? weights = null)
        where TLabel : notnull
    {
        CheckRows(y, probabilities, weights);
        ArgumentNullException.ThrowIfNull(classes);
        var placeOfClass = new Dictionary<TLabel, int>();
        foreach (var (c, label) in classes.Index())
        {
            if (label is null || !placeOfClass.TryAdd(label, c))
            {
                throw new ArgumentException(Invariant($"Class {c} is null, or repeats an earlier one."), nameof(classes));
            }
        }

        return Mean(RowsThatCount(y.Count, weights), weights, LossOfRow);

        double LossOfRow(int row)
        {
            CheckProbabilities(probabilities, row, classes.Count);
            double own = y[row] is { } label && placeOfClass.TryGetValue(label, out int c) ? probabilities[row][c] : 0;
            return -Math.Log(Math.Max(own, LeastProbability));
        }
    }

    private static void CheckProbabilities(IReadOnlyList<IReadOnlyList<double>> probabilities, int row, int classCount)
    {
        int count = probabilities[row]?.Count ?? 0;
        if (count != classCount)
        {
            throw new ArgumentException(Invariant($"Row {row} has {count} probabilities for {classCount} classes."), nameof(probabilities));
        }

        foreach (double probability in probabilities[row])
        {
            if (probability is not (>= 0 and <= 1))
            {
                throw new ArgumentException(
                    Invariant($"Row {row} has the probability {probability}, but it must be from 0 to 1."), nameof(probabilities));
            }
        }
    }
}
