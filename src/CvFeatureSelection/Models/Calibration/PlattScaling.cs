using System.Diagnostics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Fits a <see cref="Sigmoid"/> to held-out scores. It minimises Σ share·(log(1 + exp z) − t·z) over z = slope·score + intercept
/// with slope ≥ 0, by damped Newton steps. Platt's targets t, (N₊ + 1) / (N₊ + 2) for a positive row and 1 / (N₋ + 2) for a
/// negative one, keep the slope finite when the scores separate the classes.
/// </summary>
internal sealed class PlattScaling
{
    // Scores are on the scale of the labels, ±1, so a lesser spread is round-off.
    private const double LeastSpread = 1e-12;

    private const int MostSteps = 100;
    private const double ShortestStep = 1e-12;

    // Armijo's rule: a step must gain this part of what the gradient promises.
    private const double SufficientDecrease = 1e-4;

    // This relative slack lets the last steps through, whose gain is below the round-off of the loss.
    private const double LossRoundOff = 1e-12;

    // The fit ends with a step that promises less than this part of the loss.
    private const double Tolerance = 1e-14;

    private readonly double[] scores;
    private readonly double[] targets;
    private readonly double[] shares;

    private PlattScaling(double[] scores, double[] targets, double[] shares)
    {
        this.scores = scores;
        this.targets = targets;
        this.shares = shares;
    }

    public static Sigmoid Fit(CalibrationData data)
    {
        Debug.Assert(data is { ClassCount: 2, Scores.Length: 1 }, "Two classes share one target column.");
        double[] evidence = data.Evidence();
        double[] targetOfClass = [1 / (evidence[0] + 2), 1 - 1 / (evidence[1] + 2)];
        double[] targets = Array.ConvertAll(data.Classes(), c => targetOfClass[c]);
        double[] shares = data.Shares();

        double rate = TensorPrimitives.Dot<double>(shares, targets);
        var baseRate = new Sigmoid(0, Math.Log(rate / (1 - rate)));

        double centre = TensorPrimitives.Dot<double>(shares, data.Scores[0]);
        double spread = data.Scores[0].Max(score => Math.Abs(score - centre));
        if (!(spread > LeastSpread))
        {
            return baseRate;
        }

        double[] scaled = Array.ConvertAll(data.Scores[0], score => (score - centre) / spread);
        var fit = new PlattScaling(scaled, targets, shares).Minimise(baseRate);
        double slope = fit.Slope / spread;
        return new(slope, fit.Intercept - slope * centre);
    }

    private Sigmoid Minimise(Sigmoid baseRate)
    {
        // The loss is convex, so unless it falls as the slope leaves 0, the base rate is the best answer.
        var point = Expand(baseRate);
        if (!(point.SlopeStep > 0))
        {
            return baseRate;
        }

        for (int step = 0; step < MostSteps; step++)
        {
            if (Descend(point) is not { } next)
            {
                break;
            }

            if (point.Descent < Tolerance * next.Loss)
            {
                return next.Sigmoid;
            }

            point = next;
        }

        return point.Sigmoid;
    }

    /// <summary>Halves the Newton step until the loss falls enough; null if it never does.</summary>
    private Expansion? Descend(Expansion from)
    {
        for (double length = 1; length >= ShortestStep; length /= 2)
        {
            var trial = Expand(new(from.Sigmoid.Slope + length * from.SlopeStep, from.Sigmoid.Intercept + length * from.InterceptStep));
            if (trial.Loss <= from.Loss * (1 + LossRoundOff) - SufficientDecrease * length * from.Descent)
            {
                return trial;
            }
        }

        return null;
    }

    /// <summary>One pass over the scores, for the negative gradient g and the Hessian h in the slope s and the intercept i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Expansion Expand(Sigmoid sigmoid)
    {
        Span<double> logits = stackalloc double[CalibrationData.BlockLength];
        Span<double> lesserOdds = stackalloc double[CalibrationData.BlockLength];
        Span<double> leastLosses = stackalloc double[CalibrationData.BlockLength];
        double loss = 0, gs = 0, gi = 0, hss = 0, hsi = 0, hii = 0;
        for (int start = 0; start < scores.Length; start += logits.Length)
        {
            int count = Math.Min(logits.Length, scores.Length - start);
            for (int k = 0; k < count; k++)
            {
                logits[k] = sigmoid.Slope * scores[start + k] + sigmoid.Intercept;
                lesserOdds[k] = -Math.Abs(logits[k]);
            }

            // log(1 + exp z) = log(1 + exp −|z|) + max(z, 0), which cannot overflow.
            TensorPrimitives.Exp<double>(lesserOdds[..count], lesserOdds);
            TensorPrimitives.LogP1<double>(lesserOdds[..count], leastLosses);
            for (int k = 0; k < count; k++)
            {
                double score = scores[start + k];
                double target = targets[start + k];
                double share = shares[start + k];
                double likelier = 1 / (1 + lesserOdds[k]);
                double probability = logits[k] > 0 ? likelier : likelier * lesserOdds[k];
                double pull = share * (target - probability);
                double curvature = share * likelier * likelier * lesserOdds[k];

                loss += share * (leastLosses[k] + logits[k] * ((logits[k] > 0 ? 1 : 0) - target));
                gs += pull * score;
                gi += pull;
                hss += curvature * score * score;
                hsi += curvature * score;
                hii += curvature;
            }
        }

        double determinant = hss * hii - hsi * hsi;
        double slopeStep = (hii * gs - hsi * gi) / determinant;
        double interceptStep = (hss * gi - hsi * gs) / determinant;
        return new(sigmoid, loss, slopeStep, interceptStep, Descent: slopeStep * gs + interceptStep * gi);
    }

    /// <summary>The loss at a sigmoid, the Newton step from it, and the rate at which the loss falls along that step.</summary>
    private sealed record Expansion(Sigmoid Sigmoid, double Loss, double SlopeStep, double InterceptStep, double Descent);
}
