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
    private SyntheticData(double[][] x, int[] y, double[] weights) =>
        (X, Y, TrueWeights, TrueMask) = (x, y, Array.AsReadOnly(weights), weights.Select(weight => weight != 0).ToReadOnly());

    /// <summary>The rows. The arrays are the caller's to keep or change.</summary>
    public double[][] X { get; }

    /// <summary>Each row's label, −1 or +1.</summary>
    public int[] Y { get; }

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
        double[] w = [.. trueWeights ?? Enumerable.Range(0, features ?? 20).Select(j => 1.0 - j % 2)];
        int bad = Array.FindIndex(w, weight => !(Math.Abs(weight) <= 1e100));
        Require(w.Length > 0, nameof(trueWeights), $"There are no true weights.");
        Require(w.Length == (features ?? w.Length), nameof(trueWeights), $"There are {w.Length} true weights for {features} features.");
        Require(bad < 0, nameof(trueWeights), $"True weight {bad} is {w.ElementAtOrDefault(bad)}, but must be within ±1e100.");

        // wᵀΣw, with the sum over earlier features carried along.
        double variance = 0, earlier = 0;
        foreach (double weight in w)
        {
            (variance, earlier) = (variance + weight * (weight + 2 * earlier), correlation * (earlier + weight));
        }

        double noise = 1 / Math.Sqrt(1 + signalToNoise), signal = variance > 0 ? 1 / Math.Sqrt(variance * (1 + 1 / signalToNoise)) : 0;
        double fresh = Math.Sqrt(1 - correlation * correlation);

        // System.Random's streams for consecutive seeds are correlated, which a study over seeds cannot have.
        var normal = new Normal(new MersenneTwister(seed, threadSafe: false));
        var (x, y) = (new double[rows][], new int[rows]);
        for (int i = 0; i < rows; i++)
        {
            double[] row = x[i] = new double[w.Length];
            double score = 0;
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = j == 0 ? normal.Sample() : correlation * row[j - 1] + fresh * normal.Sample();
                score += w[j] * row[j];
            }

            y[i] = signal * score + (signal > 0 ? noise : 1) * normal.Sample() >= 0 ? 1 : -1;
        }

        return new(x, y, w);
    }

    private static void Require(bool holds, string parameter, FormattableString fault)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(parameter, Invariant(fault));
        }
    }
}
