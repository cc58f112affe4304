using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>One fold of a <see cref="KernelFit"/> at one penalty.</summary>
/// <param name="Block">The block that it holds out.</param>
/// <param name="Coefficients">For each target column, a coefficient for each feature of the design.</param>
/// <param name="SquaredError">Summed over its scored rows and the target columns, in the design's units.</param>
/// <param name="Weight">The weight of those rows.</param>
internal sealed record KernelFold(int Block, double[][] Coefficients, double SquaredError, double Weight);

/// <summary>A model of all the rows of a <see cref="KernelFit"/>.</summary>
/// <param name="Coefficients">For each target column, a coefficient for each feature of the design.</param>
/// <param name="FeatureMeans">Each feature's mean over the rows.</param>
internal sealed record KernelSolution(double[][] Coefficients, double[] FeatureMeans);

/// <summary>
/// A kernel model, cross-validated on one repeat of the folds, at the best of some penalties. One pass sums the products of each
/// part of the rows. Every fold's equations and held-out error follow from those sums, so the time is linear in the rows.
/// </summary>
internal sealed class KernelFit
{
    private readonly RowPart[] parts;
    private readonly Deadline deadline;
    private readonly double gamma;

    /// <param name="rows">The rows and their folds.</param>
    /// <param name="design">The model's features.</param>
    /// <param name="penalties">The values of λ to try.</param>
    /// <param name="deadline">When to give up.</param>
    /// <param name="repeat">Which deal of the folds.</param>
    /// <param name="solvesAllRows">Whether to make <see cref="Solution"/>.</param>
    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public KernelFit(
        FoldedRows rows, KernelDesign design, double[] penalties, Deadline deadline, int repeat = 0, bool solvesAllRows = false)
    {
        Rows = rows;
        Design = design;
        this.deadline = deadline;
        parts = rows.Repeats[repeat];
        gamma = rows.Encoded.Problem.Gamma * (rows.Encoded.Rows.Weights?.Average() ?? 1);

        using var arena = new Arena();
        var norm = design.KernelNorm(arena);
        var moments = Array.ConvertAll(parts, _ => arena.Matrix<double>(design.Width, design.Width));
        Workers.For(parts.Length, Threads, part => SumProducts(parts[part].Rows, moments[part]));

        int[] heldOut = [.. parts.Where(part => part.IsScored).Select(part => part.Block).Distinct()];
        var foldsByPenalty = Array.ConvertAll(penalties, _ => new KernelFold[heldOut.Length]);
        Workers.For(heldOut.Length, Threads, fold =>
        {
            foreach (var (index, fitted) in FitFold(heldOut[fold], penalties, moments, norm).Index())
            {
                foldsByPenalty[index][fold] = fitted;
            }
        });

        int best = Enumerable.Range(0, penalties.Length).MinBy(index => foldsByPenalty[index].Sum(fold => fold.SquaredError));
        Penalty = penalties[best];
        Folds = foldsByPenalty[best];
        Solution = solvesAllRows ? SolveAllRows(moments, norm, arena) : null;
    }

    public FoldedRows Rows { get; }
    public KernelDesign Design { get; }

    /// <summary>The λ of least held-out squared error.</summary>
    public double Penalty { get; }

    public KernelFold[] Folds { get; }

    /// <summary>The mean over the scored rows, in the design's units. Infinite if some fold has no solution.</summary>
    public double SquaredError => Folds.Sum(fold => fold.SquaredError) / Folds.Sum(fold => fold.Weight);

    /// <summary>The model of all the rows, if it was asked for and has a solution.</summary>
    public KernelSolution? Solution { get; }

    private int Threads => Rows.Encoded.Problem.Settings.Threads;

    /// <summary>For each target column, the held-out score of each scored row, in the caller's units. It is a second pass.</summary>
    public double[][] HeldOutScores()
    {
        double[][] scores = [.. Enumerable.Range(0, Design.TargetCount).Select(_ => new double[Rows.Scored.Length])];
        var scored = Array.FindAll(parts, part => part.IsScored);
        Workers.For(scored.Length, Threads, part => Score(scored[part], scores));
        return scores;
    }

    private void Score(RowPart part, double[][] scores)
    {
        using var arena = new Arena();
        var coefficients = ToMatrix(Folds.First(fold => fold.Block == part.Block).Coefficients, arena);
        Design.Visit(part.Rows, deadline, (rows, tile) =>
        {
            for (int i = 0; i < rows.Length; i++)
            {
                int position = Array.BinarySearch(Rows.Scored, rows[i]);
                for (int column = 0; column < scores.Length; column++)
                {
                    double score = DenseRows<double>.Dot(tile.Row(i), coefficients.Row(column), Design.FeatureCount);
                    scores[column][position] = Design.TargetOrigin + Design.TargetUnit * score;
                }
            }
        });
    }

    private void SumProducts(int[] part, MatrixView<double> moments) => Design.Visit(part, deadline, (rows, tile) =>
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (Rows.Weight(rows[i]) != 1)
            {
                var row = tile.Part(i, 0, 1, tile.Columns);
                DenseRows<double>.Scale(row, Math.Sqrt(Rows.Weight(rows[i])), row);
            }
        }

        DenseProduct<double>.MultiplyTransposedUpper(moments, ProductMode.Add, tile, tile);
    });

    private KernelFold[] FitFold(int block, double[] penalties, MatrixView<double>[] moments, MatrixView<double> norm)
    {
        using var arena = new Arena();
        var training = Sum(moments, part => Rows.Trains(block, part.Block), arena);
        var heldOut = Sum(moments, part => part.Block == block && part.IsScored, arena);
        var equations = new KernelEquations(Design, training, norm, gamma, arena);
        return Array.ConvertAll(penalties, penalty =>
        {
            deadline.ThrowIfDue();
            if (equations.Solve(penalty) is { } coefficients)
            {
                return new KernelFold(block, coefficients, SumOfSquaredResiduals(ToMatrix(coefficients, arena), heldOut), heldOut[0, 0]);
            }

            double[][] zeros = [.. Enumerable.Repeat(new double[Design.FeatureCount], Design.TargetCount)];
            return new KernelFold(block, zeros, double.PositiveInfinity, heldOut[0, 0]);
        });
    }

    private KernelSolution? SolveAllRows(MatrixView<double>[] moments, MatrixView<double> norm, Arena arena)
    {
        var all = Sum(moments, _ => true, arena);
        double[] means = [.. Enumerable.Range(0, Design.FeatureCount).Select(j => all[0, j] / all[0, 0])];
        return new KernelEquations(Design, all, norm, gamma, arena).Solve(Penalty) is { } coefficients ? new(coefficients, means) : null;
    }

    /// <summary>The upper triangle of the products of some parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MatrixView<double> Sum(MatrixView<double>[] moments, Predicate<RowPart> includes, Arena arena)
    {
        var sum = arena.Matrix<double>(Design.Width, Design.Width);
        for (int part = 0; part < parts.Length; part++)
        {
            if (!includes(parts[part]))
            {
                continue;
            }

            for (int i = 0; i < sum.Rows; i++)
            {
                DenseRows<double>.AddScaled(sum.Row(i) + i, 1, moments[part].Row(i) + i, sum.Columns - i);
            }
        }

        return sum;
    }

    /// <summary>Each row holds a target column's coefficients, and −1 for that column, so that it turns a row into its residual.</summary>
    private MatrixView<double> ToMatrix(double[][] coefficients, Arena arena)
    {
        var matrix = arena.Matrix<double>(Design.TargetCount, Design.Width);
        for (int column = 0; column < matrix.Rows; column++)
        {
            coefficients[column].CopyTo(matrix.Row(column).First(Design.FeatureCount));
            matrix[column, Design.FeatureCount + column] = -1;
        }

        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfSquaredResiduals(MatrixView<double> coefficients, MatrixView<double> moments)
    {
        double sum = 0;
        for (int column = 0; column < coefficients.Rows; column++)
        {
            var c = coefficients.Row(column);
            for (int i = 0; i < moments.Rows; i++)
            {
                double fromDiagonal = DenseRows<double>.Dot(moments.Row(i) + i, c + i, moments.Columns - i);
                sum += c[i] * (2 * fromDiagonal - moments[i, i] * c[i]);
            }
        }

        return Math.Max(0, sum);
    }
}
