using System.Diagnostics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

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

    // The fit ends when a step promises less than this gain in mean log loss. Few rows are cheap to fit closely; for many, the
    // coarse tolerance is still below the sampling error of the fit.
    private const double FineTolerance = 1e-10;
    private const double CoarseTolerance = 1e-7;
    private const int ManyScores = 100_000;

    // Many rows are first fitted on one block in so many, which finds most of the way at a fraction of the cost.
    private const int SampleStride = 16;

    // The multiply-adds that a fit may do past its deadline: a second or two, and enough for some 10,000 rows of 25 classes.
    private const double AllowedWork = 4e9;

    // What counts as so many multiply-adds: a logit's exponential and the passes around it; and, for each cubed class,
    // MathNet's decomposition and each of its products.
    private const double LogitWork = 20;
    private const double DecompositionWork = 20;
    private const double ProductWork = 4;

    // Up to this many classes, the decomposition takes a fraction of a second.
    private const int MostClassesAwaited = 300;
    private const int MillisecondsBetweenLooks = 20;

    private readonly Allowance allowance;
    private readonly int[] classes;
    private readonly double[] shares;
    private readonly double[] rates;
    private readonly double[] means;
    private readonly double lambda;

    // The entries of u, each along all scored rows.
    private readonly double[][] inputs;

    // θ_c = axes · (scales_c ∘ variables_c), where the axes are the eigenvectors of M.
    private readonly Matrix<double> axes;
    private readonly Matrix<double> scales;

    // For each class, a value for each row of the block in hand: the logit, then the odds, then the loss's derivative.
    private readonly double[][] block;

    // The best θ that has been scored on all rows, with a row for each class, and its objective.
    private double[][]? bestTheta;
    private double leastObjective = double.PositiveInfinity;

    private MultinomialCalibration(CalibrationData data, Allowance allowance)
    {
        this.allowance = allowance;
        double squaredClasses = (double)data.ClassCount * data.ClassCount;
        allowance.Spend(squaredClasses * (data.Rows.Length / 2.0 + DecompositionWork * data.ClassCount));

        classes = data.Classes();
        shares = data.Shares();
        rates = data.BaseRates();
        lambda = Penalty / data.Evidence().Sum();
        block = Array.ConvertAll(data.Scores, _ => new double[CalibrationData.BlockLength]);

        double[][] scores = Array.ConvertAll(data.Scores, CalibrationData.Clip);
        means = CalibrationData.Centre(scores, shares);
        inputs = [.. scores, [.. Enumerable.Repeat(1.0, shares.Length)]];

        var spectrum = Decompose(CalibrationData.SecondMoments(inputs, shares, allowance.ThrowIfOverdue));
        axes = spectrum.EigenVectors;
        scales = Matrix<double>.Build.Dense(
            inputs.Length, ClassCount, (k, c) => 1 / Math.Sqrt(rates[c] * Math.Max(0, spectrum.EigenValues[k].Real) + lambda));
    }

    private int ClassCount => block.Length;

    /// <summary>If the deadline stops it, the answer is its best point or the discriminant, whichever has the lesser loss.</summary>
    /// <param name="data">The scores.</param>
    /// <param name="deadline">The deadline.</param>
    /// <param name="allowedWork">The multiply-adds before it heeds the deadline. Only tests give another number.</param>
    public static SoftmaxFit Fit(CalibrationData data, Deadline deadline, double allowedWork = AllowedWork)
    {
        Debug.Assert(data.Scores.Length == data.ClassCount, "Each class has a target column.");
        MultinomialCalibration? search = null;
        try
        {
            search = new(data, new(allowedWork, deadline));
            return new(search.Minimise());
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            var (discriminant, loss) = DiscriminantCalibration.Fit(data);
            var better = search is { bestTheta: { } theta } && search.leastObjective < loss ? search.SoftmaxOf(theta) : discriminant;
            return SoftmaxFit.Stopped(better, deadline);
        }
    }

    /// <summary>MathNet cannot be interrupted, so a long decomposition gets a thread of its own, which a stop leaves to run out.</summary>
    private Evd<double> Decompose(Matrix<double> moments)
    {
        if (ClassCount <= MostClassesAwaited || OperatingSystem.IsBrowser() || OperatingSystem.IsWasi())
        {
            return moments.Evd(Symmetricity.Symmetric);
        }

        var decomposition = Task.Factory.StartNew(
            () => moments.Evd(Symmetricity.Symmetric), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([decomposition], MillisecondsBetweenLooks) < 0)
        {
            allowance.ThrowIfOverdue();
        }

        return decomposition.GetAwaiter().GetResult();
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
        return SoftmaxOf(Coefficients(variables).ToColumnArrays());
    }

    private Softmax SoftmaxOf(double[][] theta)
    {
        double[][] slopes = Array.ConvertAll(theta, ofClass => ofClass[..^1]);
        double[] intercepts = [.. theta.Select((ofClass, c) => ofClass[^1] - TensorPrimitives.Dot<double>(slopes[c], means))];
        return new(slopes, intercepts);
    }

    private double[] VariablesAtBaseRates()
    {
        double[] logRates = Array.ConvertAll(rates, rate => Math.Log(rate + lambda));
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
        double productWork = ProductWork * ClassCount * variables.Length;
        allowance.Spend(productWork);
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
        if (stride == 1 && value < leastObjective)
        {
            bestTheta = theta;
            leastObjective = value;
        }

        allowance.Spend(productWork);
        var gradient = stride * Matrix<double>.Build.DenseOfColumnArrays(lossGradient) + penalty * coefficients;
        return (value, axes.TransposeThisAndMultiply(gradient).PointwiseMultiply(scales).ToColumnMajorArray());
    }

    private void FillLogits(double[][] theta, int start, int count)
    {
        for (int c = 0; c < ClassCount; c++)
        {
            allowance.Spend(count * (inputs.Length + LogitWork));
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
            allowance.Spend(count * inputs.Length);
            for (int k = 0; k < inputs.Length; k++)
            {
                gradient[c][k] += TensorPrimitives.Dot<double>(block[c].AsSpan(0, count), inputs[k].AsSpan(start, count));
            }
        }
    }
}
