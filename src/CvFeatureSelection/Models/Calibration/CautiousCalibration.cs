using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>
/// Calibrates the scores of many classes where the rows may be too few for a slope on every pair of classes. The simpler rival has
/// one slope: a class's logit is the log of its base rate, plus that slope times its own score's distance from its mean. It cannot
/// unmask a class that lies between two others, but it has nothing to overfit. Each is fitted to half of the rows and tried on the
/// other half, and the one of lesser log loss is taken.
/// </summary>
internal static class CautiousCalibration
{
    // The slopes that are tried, over the scores' standard deviation.
    private static readonly double[] Slopes = [0, 0.125, 0.25, 0.5, 0.7, 1, 1.4, 2, 2.8, 4];

    // As if each class had half a row more, so that none is impossible.
    private const double PriorRows = 0.5;

    private const double LeastProbability = 1e-15, LeastDeviation = 1e-12;

    public static SoftmaxFit Fit(CalibrationData data, Deadline deadline)
    {
        if (CrossFit(data, OneSlope).Loss <= CrossFit(data, Discriminant).Loss)
        {
            return new(OneSlope(data));
        }

        // The full fit's penalty is meant for scores that no heavy ridge has shrunk.
        double gain = Math.Max(1, TargetDeviation(data) / Deviation(data));
        double[] Raised(double[] values) => Array.ConvertAll(values, value => gain * value);
        var fit = MultinomialCalibration.Fit(data with { Scores = Array.ConvertAll(data.Scores, Raised) }, deadline);
        return fit with { Softmax = fit.Softmax with { Slopes = Array.ConvertAll(fit.Softmax.Slopes, Raised) } };
    }

    /// <summary>The share of the rows whose class is the likeliest, by a calibration that has not seen them.</summary>
    public static double Accuracy(CalibrationData data)
    {
        var (simple, full) = (CrossFit(data, OneSlope), CrossFit(data, Discriminant));
        return simple.Loss <= full.Loss ? simple.Accuracy : full.Accuracy;
    }

    private static Softmax Discriminant(CalibrationData data) => DiscriminantCalibration.Fit(data).Softmax;

    private static Softmax OneSlope(CalibrationData data)
    {
        double rows = data.Evidence().Sum(), deviation = Deviation(data);
        double[] rates = data.BaseRates(), shares = data.Shares();
        double[] logRates = Array.ConvertAll(rates, rate => Math.Log(rate + PriorRows / rows));
        int[] classes = data.Classes();
        double Centre(int c) => 2 * rates[c] - 1;
        double Loss(double slope)
        {
            double[] totals = new double[classes.Length], odds = new double[classes.Length];
            double own = 0;
            for (int c = 0; c < rates.Length; c++)
            {
                TensorPrimitives.Multiply<double>(CalibrationData.Clip(data.Scores[c]), slope, odds);
                TensorPrimitives.Add<double>(odds, logRates[c] - slope * Centre(c), odds);
                for (int i = 0; i < odds.Length; i++)
                {
                    own += classes[i] == c ? shares[i] * odds[i] : 0;
                    totals[i] += Math.Exp(odds[i]);
                }
            }

            return totals.Select((total, i) => shares[i] * Math.Log(total)).Sum() - own;
        }

        // A slope at which the odds overflow has no finite loss.
        double best = Slopes.Select(slope => slope / deviation).MinBy(slope => double.MinNumber(Loss(slope), double.MaxValue));
        return new(
            [.. rates.Select((_, c) => rates.Select((_, k) => k == c ? best : 0).ToArray())],
            [.. logRates.Select((logRate, c) => logRate - best * Centre(c))]);
    }

    /// <summary>The root mean square of the scores about their means.</summary>
    private static double Deviation(CalibrationData data)
    {
        double[][] centred = Array.ConvertAll(data.Scores, CalibrationData.Clip);
        double[] shares = data.Shares();
        CalibrationData.Centre(centred, shares);
        double variance = centred.Average(scores => scores.Select((score, i) => shares[i] * score * score).Sum());
        return Math.Max(LeastDeviation, Math.Sqrt(variance));
    }

    private static double TargetDeviation(CalibrationData data) => Math.Sqrt(data.BaseRates().Average(rate => 4 * rate * (1 - rate)));

    /// <summary>The mean log loss and the accuracy, where each half of the rows is calibrated on the other.</summary>
    private static (double Loss, double Accuracy) CrossFit(CalibrationData data, Func<CalibrationData, Softmax> fit)
    {
        // The rows take turns within each class. All scores of one row stay together.
        var first = data.Rows.Distinct().OrderBy(row => data.ClassOfRow[row]).Where((_, turn) => turn % 2 == 0).ToHashSet();
        var scoresByHalf = Enumerable.Range(0, data.Rows.Length).GroupBy(i => first.Contains(data.Rows[i]));
        int[][] halves = [.. scoresByHalf.Select(half => half.ToArray())];
        double[] shares = data.Shares(), scores = new double[data.ClassCount];
        double loss = 0, accuracy = 0;
        foreach (var (tried, fitted) in halves.Zip(Enumerable.Reverse(halves)))
        {
            var softmax = fit(data with
            {
                Scores = Array.ConvertAll(data.Scores, ofClass => Array.ConvertAll(fitted, i => ofClass[i])),
                Rows = Array.ConvertAll(fitted, i => data.Rows[i]),
            });
            foreach (int i in tried)
            {
                for (int c = 0; c < scores.Length; c++)
                {
                    scores[c] = data.Scores[c][i];
                }

                double[] probabilities = softmax.Probabilities(scores);
                int actual = data.ClassOfRow[data.Rows[i]];
                loss -= shares[i] * Math.Log(Math.Max(LeastProbability, probabilities[actual]));
                accuracy += Softmax.Likeliest(probabilities) == actual ? shares[i] : 0;
            }
        }

        return (loss, Math.Min(1, accuracy));
    }
}
