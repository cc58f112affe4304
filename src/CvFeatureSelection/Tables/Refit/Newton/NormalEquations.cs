using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A Newton step as a weighted least-squares problem. With the curvatures C, the scores η and the residuals r of the present
/// coefficients, the next ones θ solve
/// <code>
///     (H + Λ)·θ = B,    H = Σ weight·C ⊗ xxᵀ,    B = Σ weight·(C·η + r) ⊗ x
/// </code>
/// where the diagonal Λ is the penalty. H and B are sums over rows, so a fold's are the sums of its parts'.
/// </summary>
internal sealed class NormalEquations
{
    private const int RowsPerTile = 128;

    // Hildreth's method ends when no sweep moves a coefficient by more than this. The features have a size near 1.
    private const double SignTolerance = 1e-10;
    private const int MostSweeps = 10_000;

    private readonly Family family;
    private readonly int width, size;

    // [H B], of which H's upper triangle holds. Coupled scores lie one below the other, and others side by side.
    private readonly MatrixView<double> sums;

    public NormalEquations(Family family, int width, Arena arena)
    {
        this.family = family;
        this.width = width;
        size = family.CoupledCount * width;
        sums = arena.Matrix<double>(size, size + SideCount);
    }

    private int SideCount => family.ScoreCount / family.CoupledCount;

    public void Clear() => DenseRows<double>.Clear(sums);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(NormalEquations other)
    {
        for (int i = 0; i < size; i++)
        {
            DenseRows<double>.AddScaled(sums.Row(i) + i, 1, other.sums.Row(i) + i, sums.Columns - i);
        }
    }

    /// <summary>Becomes the equations of one part of some rows.</summary>
    public void Sum(RowMatrix rows, int part, RowScores present, Deadline deadline)
    {
        Clear();
        using var arena = new Arena();
        var weighted = arena.Matrix<double>(RowsPerTile, width);
        var sides = arena.Matrix<double>(family.ScoreCount, width);
        int end = rows.Rows.Starts[part + 1];
        for (int start = rows.Rows.Starts[part]; start < end; start += RowsPerTile)
        {
            deadline.ThrowIfDue();
            var tile = rows.Features.Part(start, 0, Math.Min(RowsPerTile, end - start), width);
            AddCurvatures(tile, start, present, weighted.Part(0, 0, tile.Rows, width));
            AddSides(tile, start, present, sides);
        }

        Complete(sides);
    }

    /// <summary>The coefficients of each score; null if round-off leaves the equations without a solution.</summary>
    /// <param name="penalties">Each feature's, which all scores share.</param>
    /// <param name="signs">Each feature's <see cref="IFeatureBlock.Signs"/>. Any but 0 needs a family of one score.</param>
    /// <param name="freedoms">If given, receives each feature's effective degrees of freedom, summed over the scores.</param>
    public double[][]? Solve(double[] penalties, int[] signs, double[]? freedoms = null)
    {
        using var arena = new Arena();
        var factor = arena.Matrix<double>(size, sums.Columns);
        DenseRows<double>.Copy(factor, sums);
        for (int i = 0; i < size; i++)
        {
            factor[i, i] += penalties[i % width];
        }

        if (!BlockedCholesky<double>.Factor(factor))
        {
            return null;
        }

        var solution = factor.Part(0, size, size, SideCount);
        BlockedCholesky<double>.Solve(factor, solution);
        double[][] coefficients = new double[family.ScoreCount][];
        for (int score = 0; score < coefficients.Length; score++)
        {
            coefficients[score] = [.. Enumerable.Range(FirstRow(score), width).Select(i => solution[i, Side(score)])];
        }

        bool breaksSigns = coefficients[0].Where((coefficient, j) => coefficient * signs[j] < 0).Any();
        if (freedoms is null && !breaksSigns)
        {
            return coefficients;
        }

        var inverse = arena.Matrix<double>(size, size);
        BlockedCholesky<double>.Invert(factor.Part(0, 0, size, size), weight: 1, inverse);
        for (int j = 0; j < freedoms?.Length; j++)
        {
            freedoms[j] = Enumerable.Range(0, family.ScoreCount)
                .Sum(score => 1 - penalties[j] * inverse[FirstRow(score) + j, FirstRow(score) + j]);
        }

        if (breaksSigns)
        {
            HoldToSigns(coefficients.Single(), signs, inverse);
        }

        return coefficients;
    }

    /// <summary>
    /// Moves the free solution to the best one of the right signs, by Hildreth's method: each bound in turn gets the multiplier that
    /// just meets it, but none below 0. What round-off leaves on the wrong side is cut off, so the signs hold however it ends.
    /// </summary>
    private static void HoldToSigns(double[] coefficients, int[] signs, MatrixView<double> inverse)
    {
        int[] bounded = [.. Enumerable.Range(0, signs.Length).Where(j => signs[j] != 0)];
        double[] multipliers = new double[signs.Length];
        double largestMove = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && largestMove > SignTolerance; sweep++)
        {
            largestMove = 0;
            foreach (int j in bounded)
            {
                double change = Math.Max(-multipliers[j], -signs[j] * coefficients[j] / inverse[j, j]);
                multipliers[j] += change;
                var direction = inverse.Row(j).First(coefficients.Length);
                TensorPrimitives.MultiplyAdd<double>(direction, signs[j] * change, coefficients, coefficients);
                largestMove = Math.Max(largestMove, Math.Abs(change) * inverse[j, j]);
            }
        }

        foreach (int j in bounded.Where(j => multipliers[j] > 0 || signs[j] * coefficients[j] < 0))
        {
            coefficients[j] = 0;
        }
    }

    private int FirstRow(int score) => score % family.CoupledCount * width;

    private int Side(int score) => score / family.CoupledCount;

    /// <summary>Every block of H is symmetric, so its upper triangle is enough until <see cref="Complete"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCurvatures(MatrixView<double> tile, int start, RowScores present, MatrixView<double> weighted)
    {
        for (int first = 0; first < family.CoupledCount; first++)
        {
            for (int second = first; second < family.CoupledCount; second++)
            {
                for (int i = 0; i < tile.Rows; i++)
                {
                    DenseRows<double>.Mix(weighted.Row(i), keep: 0, present.Curvature(start + i, first, second), tile.Row(i), width);
                }

                var block = sums.Part(FirstRow(first), FirstRow(second), width, width);
                DenseProduct<double>.MultiplyTransposedUpper(block, ProductMode.Add, tile, weighted);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSides(MatrixView<double> tile, int start, RowScores present, MatrixView<double> sides)
    {
        for (int i = 0; i < tile.Rows; i++)
        {
            for (int score = 0; score < sides.Rows; score++)
            {
                DenseRows<double>.AddScaled(sides.Row(score), present.WorkingTarget(start + i, score), tile.Row(i), width);
            }
        }
    }

    /// <summary>Puts B in its place, and mirrors the blocks of H that lie above the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Complete(MatrixView<double> sides)
    {
        for (int score = 0; score < sides.Rows; score++)
        {
            for (int j = 0; j < width; j++)
            {
                sums[FirstRow(score) + j, size + Side(score)] = sides[score, j];
            }
        }

        for (int row = 0; row < size; row++)
        {
            int top = row - row % width;
            for (int left = top + width; left < size; left += width)
            {
                for (int j = 0; j < row - top; j++)
                {
                    sums[row, left + j] = sums[top + j, left + row - top];
                }
            }
        }
    }
}
