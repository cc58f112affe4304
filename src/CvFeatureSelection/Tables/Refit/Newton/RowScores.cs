using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>Some rows' scores under a family, with all that follows from them. A row is named by its place among these.</summary>
internal sealed class RowScores
{
    private readonly FitRows rows;
    private readonly Family family;
    private readonly int scoreCount, coupledCount;
    private readonly double[] means, residuals;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowScores(FitRows rows, Family family, double[] scores)
    {
        this.rows = rows;
        this.family = family;
        scoreCount = family.ScoreCount;
        coupledCount = family.CoupledCount;
        Scores = scores;
        means = new double[scores.Length];
        residuals = new double[scores.Length];
        double squares = 0, variances = 0;
        for (int i = 0; i < rows.Rows.Length; i++)
        {
            int first = i * scoreCount;
            double loss = family.Means(scores.AsSpan(first, scoreCount), means.AsSpan(first, scoreCount));
            for (int score = 0; score < scoreCount; score++)
            {
                double target = family.Target(rows.Rows[i], score);
                double residual = target - means[first + score];
                residuals[first + score] = residual;
                loss -= target * scores[first + score];
                squares += rows.Weights[i] * residual * residual;
                variances += Curvature(i, score, score);
            }

            Loss += rows.Weights[i] * loss;
        }

        Dispersion = family.HasDispersion ? squares / variances : 1;
    }

    /// <summary>Row after row.</summary>
    public double[] Scores { get; }

    /// <summary>Summed over the rows, up to a constant.</summary>
    public double Loss { get; }

    /// <summary>The residuals' variance, as a multiple of the curvature.</summary>
    public double Dispersion { get; }

    /// <summary>Weighted.</summary>
    public double Curvature(int row, int first, int second) =>
        rows.Weights[row] * family.Curvature(means.AsSpan(row * scoreCount, scoreCount), first, second);

    /// <summary>weight·(C·η + r) of the <see cref="NormalEquations"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WorkingTarget(int row, int score)
    {
        double target = rows.Weights[row] * residuals[row * scoreCount + score];
        int firstCoupled = score - score % coupledCount;
        for (int other = firstCoupled; other < firstCoupled + coupledCount; other++)
        {
            target += Curvature(row, score, other) * Scores[row * scoreCount + other];
        }

        return target;
    }

    /// <summary>The test of what these scores have left to explain.</summary>
    public ScoreTest Test()
    {
        var all = Enumerable.Range(0, rows.Rows.Length);
        var eachScore = Enumerable.Range(0, scoreCount);
        double[][] columns = [.. eachScore.Select(score => all.Select(row => residuals[row * scoreCount + score]).ToArray())];
        double[] curvatures = [.. all.Select(row => eachScore.Average(score => Curvature(row, score, score)) / rows.Weights[row])];
        return new(rows.Table, rows.Rows, columns, curvatures);
    }
}
