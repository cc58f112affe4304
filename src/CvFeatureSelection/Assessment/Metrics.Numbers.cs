namespace CvFeatureSelection;

public static partial class Metrics
{
    /// <summary>The root of the mean squared error, in the units of the values.</summary>
    /// <param name="y">Each row's value.</param>
    /// <param name="predictions">Each row's prediction.</param>
    /// <param name="weights">How often each row counts, or null for once.</param>
    /// <exception cref="ArgumentException">The lengths differ, there are no rows, or a number is NaN or infinite.</exception>
    public static double RootMeanSquaredError(
        IReadOnlyList<double> y, IReadOnlyList<double> predictions, IReadOnlyList<double>? weights = null) =>
        RootMeanSquare(CheckNumbers(y, predictions, weights), weights, i => y[i] - predictions[i]);

    /// <summary>The mean absolute error, in the units of the values.</summary>
    /// <inheritdoc cref="RootMeanSquaredError"/>
    public static double MeanAbsoluteError(
        IReadOnlyList<double> y, IReadOnlyList<double> predictions, IReadOnlyList<double>? weights = null) =>
        Mean(CheckNumbers(y, predictions, weights), weights, i => Math.Abs(y[i] - predictions[i]));

    /// <summary>
    /// R²: 1 less the ratio of the squared error to that of predicting the mean of <paramref name="y"/>. It is below 0 for
    /// predictions worse than that mean, and NaN if the values are all the same.
    /// </summary>
    /// <inheritdoc cref="RootMeanSquaredError"/>
    public static double RSquared(IReadOnlyList<double> y, IReadOnlyList<double> predictions, IReadOnlyList<double>? weights = null)
    {
        int[] rows = CheckNumbers(y, predictions, weights);

        // Measuring from one of the values keeps the digits of values that are far from zero.
        double origin = y[rows[0]];
        double mean = Mean(rows, weights, i => y[i] - origin);
        double spread = RootMeanSquare(rows, weights, i => y[i] - origin - mean);
        if (spread == 0)
        {
            return double.NaN;
        }

        double ratio = RootMeanSquare(rows, weights, i => y[i] - predictions[i]) / spread;
        return 1 - ratio * ratio;
    }

    /// <summary>Counts in units of the largest value, so that no square overflows or vanishes.</summary>
    private static double RootMeanSquare(int[] rows, IReadOnlyList<double>? weights, Func<int, double> valueOfRow)
    {
        double unit = rows.Max(i => Math.Abs(valueOfRow(i)));
        if (unit is 0 or double.PositiveInfinity)
        {
            return unit;
        }

        return unit * Math.Sqrt(Mean(rows, weights, i => Math.Pow(valueOfRow(i) / unit, 2)));
    }

    /// <summary>Returns the rows that count.</summary>
    private static int[] CheckNumbers(IReadOnlyList<double> y, IReadOnlyList<double> predictions, IReadOnlyList<double>? weights)
    {
        CheckRows(y, predictions, weights);
        int[] rows = [.. RowsThatCount(y.Count, weights)];
        foreach (int i in rows)
        {
            if (!double.IsFinite(y[i]) || !double.IsFinite(predictions[i]))
            {
                throw new ArgumentException(
                    Invariant($"Row {i} has the value {y[i]} and the prediction {predictions[i]}, but both must be finite."));
            }
        }

        return rows;
    }
}
