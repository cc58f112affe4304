using System.Diagnostics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection;

/// <summary>
/// Fits a <see cref="Softmax"/> to held-out score vectors, by multinomial logistic regression with a light penalty.
/// <para>
/// Let u be a row's scores less their means, followed by a 1. Class c has the logit θ_c·u. With N rows' worth of evidence,
/// the fit minimises Σ share·(log Σ_c exp(θ_c·u) − θ_class·u) + ½ λ Σ_c ‖θ_c‖², where λ = <see cref="Penalty"/> / N.
/// The penalty keeps θ finite when the scores separate the classes, or when a class has no scored row.
/// </para>
/// <para>
/// At the base rates π, the Hessian in θ_c is about π_c M + λI, where M = Σ share·u uᵀ. The search runs in variables that turn
/// this into the identity, so neither rare classes nor collinear scores slow it. A step costs rows × classes².
/// </para>
/// </summary>
internal sealed class MultinomialCalibration
{
    // A normal prior with a standard deviation near 3. Of 0.003 to 1, it gave about the least log loss on new rows of
    // the iris, wine, vehicle and digits data.
    private const double Penalty = 0.1;

    // Targets are ±1, so a score beyond this comes from a wild cell. Unclipped, that one row would flatten the whole fit.
    private const double LargestScore = 10;

    // The fit ends when a step promises less than this gain in mean log loss. Few rows are cheap to fit closely; for many, the
    // coarse tolerance is still below the sampling error of the fit.
    private const double FineTolerance = 1e-10;
    private const double CoarseTolerance = 1e-7;
    private const int ManyScores = 100_000;

    // Many rows are first fitted on one block in so many, which finds most of the way at a fraction of the cost.
    private const int SampleStride = 16;

    private readonly int[] classes;
    private readonly double[] shares;
    private readonly double[] means;
    private readonly double lambda;

    // The entries of u, each along all scored rows.
    private readonly double[][] inputs;

    // θ_c = axes · (scales_c ∘ variables_c), where the axes are the eigenvectors of M.
    private readonly Matrix<double> axes;
    private readonly Matrix<double> scales;

    // For each class, a value for each row of the block in hand: the logit, then the odds, then the loss's derivative.
    private readonly double[][] block;

    private MultinomialCalibration(CalibrationData data)
    {
        classes = data.Classes();
        shares = data.Shares();
        lambda = Penalty / data.Evidence().Sum();
        block = Array.ConvertAll(data.Scores, _ => new double[CalibrationData.BlockLength]);

        double[][] scores = Array.ConvertAll(data.Scores, Clip);
        means = Array.ConvertAll(scores, column => TensorPrimitives.Dot<double>(shares, column));
        for (int c = 0; c < scores.Length; c++)
        {
            TensorPrimitives.Subtract<double>(scores[c], means[c], scores[c]);
        }

        inputs = [.. scores, [.. Enumerable.Repeat(1.0, shares.Length)]];

        var spectrum = SecondMoments().Evd(Symmetricity.Symmetric);
        double[] rates = BaseRates();
        axes = spectrum.EigenVectors;
        scales = Matrix<double>.Build.Dense(
            inputs.Length, ClassCount, (k, c) => 1 / Math.Sqrt(rates[c] * Math.Max(0, spectrum.EigenValues[k].Real) + lambda));
    }

    private int ClassCount => block.Length;

    public static Softmax Fit(CalibrationData data)
    {
        Debug.Assert(data.Scores.Length == data.ClassCount, "Each class has a target column.");
        return new MultinomialCalibration(data).Minimise();
    }

    private static double[] Clip(double[] scores) => Array.ConvertAll(scores, score => Math.Clamp(score, -LargestScore, LargestScore));

    private Matrix<double> SecondMoments()
    {
        var moments = Matrix<double>.Build.Dense(inputs.Length, inputs.Length);
        double[] weighted = new double[shares.Length];
        for (int j = 0; j < inputs.Length; j++)
        {
            TensorPrimitives.Multiply<double>(inputs[j], shares, weighted);
            for (int k = 0; k <= j; k++)
            {
                moments[j, k] = TensorPrimitives.Dot<double>(weighted, inputs[k]);
                moments[k, j] = moments[j, k];
            }
        }

        return moments;
    }

    private double[] BaseRates()
    {
        double[] rates = new double[ClassCount];
        for (int i = 0; i < classes.Length; i++)
        {
            rates[classes[i]] += shares[i];
        }

        return rates;
    }

    private Softmax Minimise()
    {
        var minimiser = new LimitedMemoryBfgs();
        double[] variables = VariablesAtBaseRates();
        bool many = shares.Length >= ManyScores;
        if (many)
        {
            variables = minimiser.Minimise(point => Objective(point, SampleStride), variables, CoarseTolerance);
        }

        variables = minimiser.Minimise(point => Objective(point, stride: 1), variables, many ? CoarseTolerance : FineTolerance);
        double[][] theta = Coefficients(variables).ToColumnArrays();
        double[][] slopes = Array.ConvertAll(theta, ofClass => ofClass[..^1]);
        double[] intercepts = [.. theta.Select((ofClass, c) => ofClass[^1] - TensorPrimitives.Dot<double>(slopes[c], means))];
        return new(slopes, intercepts);
    }

    private double[] VariablesAtBaseRates()
    {
        double[] logRates = Array.ConvertAll(BaseRates(), rate => Math.Log(rate + lambda));
        double level = logRates.Average();
        var theta = Matrix<double>.Build.Dense(inputs.Length, ClassCount);
        theta.SetRow(inputs.Length - 1, Array.ConvertAll(logRates, logRate => logRate - level));
        return axes.TransposeThisAndMultiply(theta).PointwiseDivide(scales).ToColumnMajorArray();
    }

    /// <summary>θ, with a column for each class.</summary>
    private Matrix<double> Coefficients(double[] variables) =>
        axes * Matrix<double>.Build.Dense(inputs.Length, ClassCount, variables).PointwiseMultiply(scales);

    /// <summary>The objective, estimated from one block in every <paramref name="stride"/>.</summary>
    private (double Value, double[] Gradient) Objective(double[] variables, int stride)
    {
        var coefficients = Coefficients(variables);
        double[][] theta = coefficients.ToColumnArrays();
        double[][] lossGradient = Array.ConvertAll(theta, ofClass => new double[ofClass.Length]);
        double loss = 0;
        for (int start = 0; start < shares.Length; start += stride * CalibrationData.BlockLength)
        {
            int count = Math.Min(CalibrationData.BlockLength, shares.Length - start);
            FillLogits(theta, start, count);
            loss += TurnLogitsIntoDerivatives(start, count);
            AddGradient(lossGradient, start, count);
        }

        // A sample is held back as much as it would be on its own, since it is more easily separated than all the rows.
        double penalty = stride * lambda;
        double value = stride * loss + penalty / 2 * theta.Sum(ofClass => TensorPrimitives.SumOfSquares<double>(ofClass));
        var gradient = stride * Matrix<double>.Build.DenseOfColumnArrays(lossGradient) + penalty * coefficients;
        return (value, axes.TransposeThisAndMultiply(gradient).PointwiseMultiply(scales).ToColumnMajorArray());
    }

    private void FillLogits(double[][] theta, int start, int count)
    {
        for (int c = 0; c < ClassCount; c++)
        {
            var logits = block[c].AsSpan(0, count);
            logits.Clear();
            for (int k = 0; k < inputs.Length; k++)
            {
                TensorPrimitives.MultiplyAdd(inputs[k].AsSpan(start, count), theta[c][k], logits, logits);
            }
        }
    }

    /// <summary>Returns the block's loss. Its derivative in a logit is share·(probability − 1 if the row is of that class).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TurnLogitsIntoDerivatives(int start, int count)
    {
        // Taking each row's greatest logit from all of them keeps the exponentials finite.
        Span<double> greatest = stackalloc double[count];
        greatest.Fill(double.NegativeInfinity);
        foreach (double[] logits in block)
        {
            TensorPrimitives.Max(logits.AsSpan(0, count), greatest, greatest);
        }

        double loss = 0;
        for (int i = 0; i < count; i++)
        {
            loss += shares[start + i] * (greatest[i] - block[classes[start + i]][i]);
        }

        Span<double> totals = stackalloc double[count];
        foreach (double[] logits in block)
        {
            var odds = logits.AsSpan(0, count);
            TensorPrimitives.Subtract(odds, greatest, odds);
            TensorPrimitives.Exp(odds, odds);
            TensorPrimitives.Add(totals, odds, totals);
        }

        Span<double> factors = stackalloc double[count];
        TensorPrimitives.Divide(shares.AsSpan(start, count), totals, factors);
        foreach (double[] odds in block)
        {
            TensorPrimitives.Multiply(odds.AsSpan(0, count), factors, odds);
        }

        for (int i = 0; i < count; i++)
        {
            block[classes[start + i]][i] -= shares[start + i];
        }

        TensorPrimitives.Log(totals, totals);
        return loss + TensorPrimitives.Dot(shares.AsSpan(start, count), totals);
    }

    private void AddGradient(double[][] gradient, int start, int count)
    {
        for (int c = 0; c < ClassCount; c++)
        {
            for (int k = 0; k < inputs.Length; k++)
            {
                gradient[c][k] += TensorPrimitives.Dot<double>(block[c].AsSpan(0, count), inputs[k].AsSpan(start, count));
            }
        }
    }
}
