using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace CvFeatureSelection;

/// <summary>
/// Rows whose true features are known, by the recipe of the published study. Features are standard normal, and features
/// j and k have the correlation ρ^|j − k|. A row's label is the sign of w·x plus normal noise, whose variance is that
/// of w·x divided by the signal-to-noise ratio.
/// </summary>
public sealed class SyntheticData
{
    private const int DefaultFeatures = 20;
    private const double LargestWeight = 1e100;

    private SyntheticData(double[][] x, int[] y, double[] values, double[] weights)
    {
        X = x;
        Y = y;
        Values = values;
        TrueWeights = Array.AsReadOnly(weights);
        TrueMask = weights.Select(weight => weight != 0).ToReadOnly();
    }

    /// <summary>The rows. The arrays are the caller's to keep or change.</summary>
    public double[][] X { get; }

    /// <summary>Each row's label, −1 or +1.</summary>
    public int[] Y { get; }

    /// <summary>A target for regression: the signal plus the noise, scaled to a variance of 1. Each label is its sign.</summary>
    public double[] Values { get; }

    /// <summary>The weights w.</summary>
    public IReadOnlyList<double> TrueWeights { get; }

    /// <summary>For each feature, whether its true weight is other than 0.</summary>
    public IReadOnlyList<bool> TrueMask { get; }

    /// <summary>Draws rows. With the same seed, a longer draw begins with the rows of a shorter one.</summary>
    /// <param name="rows">The number of rows, n.</param>
    /// <param name="features">The number of features, p. By default it is the number of true weights, or else 20.</param>
    /// <param name="signalToNoise">From 0, for labels that are pure noise, to infinity, for none.</param>
    /// <param name="correlation">ρ, from −1 to 1.</param>
    /// <param name="trueWeights">A weight for each feature. The default is 1, 0, 1, 0, ...</param>
    /// <param name="seed">Seeds the draw.</param>
    /// <exception cref="ArgumentException">A value is out of range, or the weights do not fit the features.</exception>
    public static SyntheticData Generate(
        int rows, int? features = null, double signalToNoise = 1, double correlation = 0.35,
        IEnumerable<double>? trueWeights = null, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(features ?? 1, 1, nameof(features));
        Require(signalToNoise >= 0, nameof(signalToNoise), $"The signal-to-noise ratio is {signalToNoise}, but must be 0 or more.");
        Require(Math.Abs(correlation) <= 1, nameof(correlation), $"The correlation is {correlation}, but must be from -1 to 1.");
        double[] weights = [.. trueWeights ?? Enumerable.Range(0, features ?? DefaultFeatures).Select(j => 1.0 - j % 2)];
        CheckWeights(weights, features ?? weights.Length);

        // The factors of w·x and of standard noise that give their sum a variance of 1.
        double variance = SignalVariance(weights, correlation);
        double signal = variance > 0 ? 1 / Math.Sqrt(variance * (1 + 1 / signalToNoise)) : 0;
        double noise = signal > 0 ? 1 / Math.Sqrt(1 + signalToNoise) : 1;

        // System.Random's streams for consecutive seeds are correlated, which a study over seeds cannot have.
        var normal = new Normal(new MersenneTwister(seed, threadSafe: false));
        double[][] x = new double[rows][];
        double[] values = new double[rows];
        for (int i = 0; i < rows; i++)
        {
            x[i] = DrawRow(normal, weights.Length, correlation);
            double score = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                score += weights[j] * x[i][j];
            }

            values[i] = signal * score + noise * normal.Sample();
        }

        return new(x, Array.ConvertAll(values, value => value >= 0 ? 1 : -1), values, weights);
    }

    private static double[] DrawRow(Normal normal, int features, double correlation)
    {
        double fresh = Math.Sqrt(1 - correlation * correlation);
        double[] row = new double[features];
        row[0] = normal.Sample();
        for (int j = 1; j < features; j++)
        {
            row[j] = correlation * row[j - 1] + fresh * normal.Sample();
        }

        return row;
    }

    /// <summary>The variance of w·x, in one pass: each feature's covariance with the earlier terms follows from the last one's.</summary>
    private static double SignalVariance(double[] weights, double correlation)
    {
        double variance = 0;
        double covarianceWithEarlier = 0;
        foreach (double weight in weights)
        {
            variance += weight * (weight + 2 * covarianceWithEarlier);
            covarianceWithEarlier = correlation * (covarianceWithEarlier + weight);
        }

        return variance;
    }

    private static void CheckWeights(double[] trueWeights, int features)
    {
        int count = trueWeights.Length;
        int bad = Array.FindIndex(trueWeights, weight => !(Math.Abs(weight) <= LargestWeight));
        Require(count > 0, nameof(trueWeights), $"There are no true weights.");
        Require(count == features, nameof(trueWeights), $"There are {count} true weights for {features} features.");
        Require(bad < 0, nameof(trueWeights), $"True weight {bad} is {trueWeights.ElementAtOrDefault(bad)}, but must be within ±1e100.");
    }

    private static void Require(bool holds, string parameter, FormattableString fault)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(parameter, Invariant(fault));
        }
    }
}
