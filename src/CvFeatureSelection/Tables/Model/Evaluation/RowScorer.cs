namespace CvFeatureSelection;

/// <summary>
/// Measures predictions against labels, with standard errors by the delta method. A row's influence is what it adds to a measure's
/// error, to first order, and the variance is the sum of their squares. Rows of one group add their influences first. For a mean of
/// independent rows that is the usual standard error, and for the AUC it is DeLong's.
/// </summary>
/// <param name="weights">Each row's weight, above 0.</param>
/// <param name="groups">Each row's group, from 0.</param>
internal sealed class RowScorer(double[] weights, int[] groups)
{
    private const double LeastProbability = 1e-15;

    private readonly double totalWeight = weights.Sum();

    private int RowCount => weights.Length;

    public ModelScores OfNumbers(double[] actual, IReadOnlyList<double> predicted)
    {
        double[] errors = [.. actual.Zip(predicted, (value, prediction) => value - prediction)];
        double[] squares = Array.ConvertAll(errors, error => error * error);
        var meanSquare = Mean(squares);
        double root = Math.Sqrt(meanSquare.Value);
        return new(TableTask.Regression)
        {
            RSquared = RSquared(actual, squares, meanSquare.Value),
            RootMeanSquaredError = new(root, root > 0 ? meanSquare.StandardError / (2 * root) : meanSquare.StandardError),
            MeanAbsoluteError = Mean(Array.ConvertAll(errors, Math.Abs)),
        };
    }

    /// <param name="task">Binary or multiclass.</param>
    /// <param name="actual">Each row's class, which the model may lack.</param>
    /// <param name="predicted">What the model said of the rows.</param>
    public ModelScores OfClasses(TableTask task, string[] actual, TablePrediction predicted)
    {
        var indexOfClass = predicted.Classes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        double[] hits = [.. actual.Zip(predicted.Labels, (label, prediction) => label == prediction ? 1.0 : 0)];
        double[] losses = [.. actual.Select((label, row) => -Math.Log(Math.Max(ProbabilityOf(label, row), LeastProbability)))];
        return new(task)
        {
            Auc = task == TableTask.Binary ? AsShare(Auc(actual, predicted)) : Measurement.Undefined,
            Accuracy = AsShare(Mean(hits)),
            BalancedAccuracy = AsShare(BalancedAccuracy(actual, hits)),
            LogLoss = Mean(losses),
        };

        double ProbabilityOf(string label, int row) =>
            indexOfClass.TryGetValue(label, out int index) ? predicted.Probabilities[row][index] : 0;
    }

    /// <summary>A share is unsure by at least one row, even if all rows agree.</summary>
    private Measurement AsShare(Measurement share) => share with { StandardError = Math.Max(share.StandardError, 1.0 / RowCount) };

    private Measurement Mean(double[] values)
    {
        double mean = values.Zip(weights, (value, weight) => value * weight).Sum() / totalWeight;
        return new(mean, StandardError(row => weights[row] / totalWeight * (values[row] - mean)));
    }

    private Measurement RSquared(double[] actual, double[] squaredErrors, double meanSquaredError)
    {
        if (!actual.AsSpan().ContainsAnyExcept(actual[0]))
        {
            return Measurement.Undefined;
        }

        double mean = Mean(actual).Value;
        double[] squaredDeviations = Array.ConvertAll(actual, value => (value - mean) * (value - mean));
        double variance = Mean(squaredDeviations).Value;
        double unexplained = meanSquaredError / variance;
        double Influence(int row) => weights[row] / totalWeight * (unexplained * squaredDeviations[row] - squaredErrors[row]) / variance;
        return new(1 - unexplained, StandardError(Influence));
    }

    private Measurement BalancedAccuracy(string[] actual, double[] hits)
    {
        var classes = Enumerable.Range(0, RowCount).GroupBy(row => actual[row]).ToDictionary(
            rows => rows.Key, rows => (Weight: rows.Sum(row => weights[row]), Hits: rows.Sum(row => weights[row] * hits[row])));
        double Influence(int row)
        {
            var own = classes[actual[row]];
            return weights[row] / own.Weight * (hits[row] - own.Hits / own.Weight) / classes.Count;
        }

        return new(classes.Values.Average(own => own.Hits / own.Weight), StandardError(Influence));
    }

    private Measurement Auc(string[] actual, TablePrediction predicted)
    {
        string positive = predicted.Classes[1];
        double[] scores = predicted.ProbabilitiesOf(positive);
        double PositiveWeight(int row) => actual[row] == positive ? weights[row] : 0;
        double NegativeWeight(int row) => actual[row] == positive ? 0 : weights[row];
        int[] rows = [.. Enumerable.Range(0, RowCount).OrderBy(row => scores[row])];
        double positives = rows.Sum(PositiveWeight), negatives = rows.Sum(NegativeWeight);
        if (positives == 0 || negatives == 0)
        {
            return Measurement.Undefined;
        }

        // A row's placement is the share of the other class that it is ranked rightly against, with ties counting half.
        double[] placements = new double[RowCount];
        double positivesBelow = 0, negativesBelow = 0;
        foreach (var tied in rows.GroupBy(row => scores[row]))
        {
            double tiedPositives = tied.Sum(PositiveWeight), tiedNegatives = tied.Sum(NegativeWeight);
            foreach (int row in tied)
            {
                placements[row] = actual[row] == positive
                    ? (negativesBelow + tiedNegatives / 2) / negatives
                    : 1 - (positivesBelow + tiedPositives / 2) / positives;
            }

            positivesBelow += tiedPositives;
            negativesBelow += tiedNegatives;
        }

        double area = rows.Sum(row => PositiveWeight(row) * placements[row]) / positives;
        double Influence(int row) => weights[row] / (actual[row] == positive ? positives : negatives) * (placements[row] - area);
        return new(area, StandardError(Influence));
    }

    private double StandardError(Func<int, double> influenceOfRow)
    {
        double[] influences = new double[groups.Max() + 1];
        for (int row = 0; row < RowCount; row++)
        {
            influences[groups[row]] += influenceOfRow(row);
        }

        int count = influences.Length;
        return count < 2 ? double.NaN : Math.Sqrt(influences.Sum(influence => influence * influence) * count / (count - 1));
    }
}
