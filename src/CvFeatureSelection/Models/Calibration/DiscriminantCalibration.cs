using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection;

/// <summary>
/// A <see cref="Softmax"/> in closed form, by linear discriminant analysis of the held-out scores. It costs a few passes over them,
/// and stands in when <see cref="MultinomialCalibration"/> is stopped.
/// <para>
/// Many classes' scores are first added up into a few inputs, which loses nothing if the model has fewer features than that. Along each
/// canonical axis z of the inputs, the variance is 1, of which w lies within the classes. The classes' true means have the
/// variance τ, so the mean of a class of n rows is shrunk by τ / (τ + w / n), to m. With v = w plus the variance of that estimate,
/// a class's logit is the log of its base rate plus Σ (m·z − m² / 2) / v over the axes.
/// </para>
/// <para>Scores are seldom normal, so that sum is then tempered by the factor that gives the least log loss.</para>
/// </summary>
internal sealed class DiscriminantCalibration
{
    private const int MostInputs = 128;

    // An axis with less than this share of the greatest variance, or with less than this variance, is round-off.
    private const double LeastVarianceShare = 1e-10;
    private const double LeastVariance = 1e-20;

    // The log loss is measured on a sample of the rows that has at most so many logits.
    private const int MostLogits = 2_000_000;

    // A class without rows is as likely as this part of a row.
    private const double RowsOfAbsentClass = 0.1;

    private static readonly double[] Temperings = [1.4, 1, 0.7, 0.5, 0.35, 0.25, 0.12, 0.06, 0];

    private readonly int[] classes;
    private readonly double[] shares;
    private readonly double[] evidence;
    private readonly double[] rates;
    private readonly double[] logRates;

    // Input j is the sum of the scores whose class is j modulo the number of inputs, less its mean.
    private readonly double[][] inputs;
    private readonly double[] means;

    private DiscriminantCalibration(CalibrationData data)
    {
        classes = data.Classes();
        shares = data.Shares();
        evidence = data.Evidence();
        rates = data.BaseRates();
        double leastRate = RowsOfAbsentClass / evidence.Sum();
        logRates = Array.ConvertAll(rates, rate => Math.Log(rate + leastRate));

        inputs = [.. data.Scores.Take(MostInputs).Select(_ => new double[shares.Length])];
        for (int c = 0; c < data.ClassCount; c++)
        {
            double[] input = inputs[c % inputs.Length];
            TensorPrimitives.Add<double>(input, CalibrationData.Clip(data.Scores[c]), input);
        }

        means = CalibrationData.Centre(inputs, shares);
    }

    /// <summary>The softmax, and its mean log loss on the scores.</summary>
    public static (Softmax Softmax, double Loss) Fit(CalibrationData data) => new DiscriminantCalibration(data).Fit();

    private (Softmax Softmax, double Loss) Fit()
    {
        var (weights, offsets) = Discriminants();
        double[] losses = LossOfEachTempering(weights, offsets);
        int best = Array.IndexOf(losses, losses.Min());
        double factor = Temperings[best];

        double[][] slopes = Array.ConvertAll(weights, ofClass => rates.Select((_, c) => factor * ofClass[c % inputs.Length]).ToArray());
        double[] intercepts = [.. logRates.Select((logRate, c) => logRate + factor * (offsets[c] - Dot(weights[c], means)))];
        return (new(slopes, intercepts), losses[best]);
    }

    /// <summary>For each class, Σ (m·z − m² / 2) / v as weights on the inputs and an offset.</summary>
    private (double[][] Weights, double[] Offsets) Discriminants()
    {
        var classMeans = ClassMeans();
        var whitening = Whitening();
        var whiteMeans = classMeans * whitening;
        var between = whiteMeans.TransposeThisAndMultiply(whiteMeans.MapIndexed((c, _, mean) => rates[c] * mean));
        var spectrum = between.Evd(Symmetricity.Symmetric);
        var axes = whitening * spectrum.EigenVectors;
        var meansOnAxes = classMeans * axes;

        double rows = evidence.Sum();
        int presentClasses = evidence.Count(count => count > 0);
        double rowsPerClass = rows / presentClasses;
        var weightsOnAxes = Matrix<double>.Build.Dense(rates.Length, inputs.Length);
        double[] offsets = new double[rates.Length];
        for (int axis = 0; axis < inputs.Length; axis++)
        {
            // One more row of variance 1 keeps w above 0, even if every class has a single row.
            double explained = Math.Clamp(spectrum.EigenValues[axis].Real, 0, 1);
            double w = ((1 - explained) * rows + 1) / (rows - presentClasses + 1);
            double tau = Math.Max(0, explained - w / rowsPerClass);
            double v = w + tau * w / (rowsPerClass * tau + w);
            for (int c = 0; c < rates.Length; c++)
            {
                double m = meansOnAxes[c, axis] * evidence[c] * tau / (evidence[c] * tau + w);
                weightsOnAxes[c, axis] = m / v;
                offsets[c] -= m * m / (2 * v);
            }
        }

        return (weightsOnAxes.TransposeAndMultiply(axes).ToRowArrays(), offsets);
    }

    /// <summary>A row for each class; of zeros if it has no weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix<double> ClassMeans()
    {
        double[][] sums = Array.ConvertAll(inputs, _ => new double[rates.Length]);
        for (int j = 0; j < inputs.Length; j++)
        {
            for (int i = 0; i < classes.Length; i++)
            {
                sums[j][classes[i]] += shares[i] * inputs[j][i];
            }
        }

        return Matrix<double>.Build.Dense(rates.Length, inputs.Length, (c, j) => rates[c] > 0 ? sums[j][c] / rates[c] : 0);
    }

    /// <summary>Its columns combine the inputs into uncorrelated ones of variance 1, or are 0.</summary>
    private Matrix<double> Whitening()
    {
        var spectrum = CalibrationData.SecondMoments(inputs, shares).Evd(Symmetricity.Symmetric);
        double[] variances = [.. spectrum.EigenValues.Select(value => value.Real)];
        double least = Math.Max(LeastVariance, LeastVarianceShare * variances.Max());
        return spectrum.EigenVectors.MapIndexed((_, axis, entry) => variances[axis] > least ? entry / Math.Sqrt(variances[axis]) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] LossOfEachTempering(double[][] weights, double[] offsets)
    {
        double[] losses = new double[Temperings.Length];
        double[] row = new double[inputs.Length];
        double[] discriminants = new double[rates.Length];
        double[] logits = new double[rates.Length];
        double sampledShare = 0;
        foreach (int i in Sample())
        {
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = inputs[j][i];
            }

            for (int c = 0; c < discriminants.Length; c++)
            {
                discriminants[c] = offsets[c] + Dot(weights[c], row);
            }

            for (int t = 0; t < Temperings.Length; t++)
            {
                TensorPrimitives.MultiplyAdd<double>(discriminants, Temperings[t], logRates, logits);
                losses[t] += shares[i] * LogLoss(logits, classes[i]);
            }

            sampledShare += shares[i];
        }

        return Array.ConvertAll(losses, loss => loss / sampledShare);
    }

    /// <summary>Positions of scores that have weight. They are drawn at random, since classes may take turns at any stride.</summary>
    private int[] Sample()
    {
        int[] weighty = [.. Enumerable.Range(0, shares.Length).Where(i => shares[i] > 0)];
        new Random(0).Shuffle(weighty);
        return [.. weighty.Take(Math.Max(1, MostLogits / rates.Length)).Order()];
    }

    /// <summary>Overwrites the logits.</summary>
    private static double LogLoss(double[] logits, int ownClass)
    {
        TensorPrimitives.Subtract<double>(logits, TensorPrimitives.Max<double>(logits), logits);
        double own = logits[ownClass];
        TensorPrimitives.Exp<double>(logits, logits);
        return Math.Log(TensorPrimitives.Sum<double>(logits)) - own;
    }

    private static double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a, b);
}
