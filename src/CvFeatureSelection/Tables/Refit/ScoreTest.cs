using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CvFeatureSelection;

/// <summary>What a <see cref="ScoreTest"/> found.</summary>
/// <param name="Statistic">The plain test's χ²: what the features would gain, in errors of one row.</param>
/// <param name="Freedom">Its degrees of freedom; 0 if the features add nothing to the given ones.</param>
/// <param name="PValue">That of the weaker test.</param>
internal readonly record struct Evidence(double Statistic, int Freedom, double PValue)
{
    /// <summary>What is left of the gain on unseen rows, by Akaike's criterion.</summary>
    public double NetGain => Statistic - 2 * Freedom;
}

/// <summary>
/// Tests whether some features explain a model's residuals r. With Z the features, projected off those that are given, the score is
/// U = Σ weight·r·z, and the statistic UᵀV⁻¹U. The plain test takes V from the model, as Σ weight·curvature·zzᵀ, and is misled by
/// unequal errors, weights and related rows. The sandwich takes V from the scores of independent clusters of rows, and is misled by
/// features that few rows have. So the weaker of the two counts. Threads may test at once.
/// </summary>
internal sealed class ScoreTest
{
    /// <summary>A test on more rows would find only what is too slight to matter.</summary>
    public const int MostRows = 20_000;

    // A feature with less than this share of its squared length left, once those before it are projected off, adds no freedom.
    public const double LeastNovelty = 1e-7, Jitter = 1e-11;

    private const int MostResidualColumns = 7, RowsPerTile = 256;

    // The sandwich needs clusters to spare. With fewer, one number stands for it: by how much they inflate the variance.
    private const int SpareClusters = 20, ClustersPerFeature = 3;

    private readonly int[] rows, clusterOfRow;
    private readonly int clusterCount;
    private readonly double[] metric;

    // Uncorrelated columns of weight·r, at the scale that the curvatures promise.
    private readonly double[][] pulls;

    /// <param name="table">The training rows, with their weights and relations.</param>
    /// <param name="rows">Those to test on.</param>
    /// <param name="residuals">For each score of the model, the residual of each of those rows.</param>
    /// <param name="curvatures">What each row's variance is proportional to; null for least squares.</param>
    /// <param name="leastRun">For rows in time order, how many neighbours a cluster has at least.</param>
    public ScoreTest(TrainingTable table, int[] rows, double[][] residuals, double[]? curvatures = null, int leastRun = 1)
    {
        int[] sample = RowSample.Of(rows.Length, MostRows);
        this.rows = FeatureColumn.Gather<int>(rows, sample);
        double[] weights = Array.ConvertAll(this.rows, row => table.Weights?[row] ?? 1);
        TensorPrimitives.Divide<double>(weights, weights.Average(), weights);
        metric = [.. sample.Select((index, i) => weights[i] * (curvatures?[index] ?? 1))];
        pulls = Whiten([.. residuals.Select(column => FeatureColumn.Gather<double>(column, sample))], weights, metric.Sum());
        clusterOfRow = table.Folds.Clusters(this.rows, leastRun);
        clusterCount = clusterOfRow.Max() + 1;
    }

    /// <summary>The statistic of features that explain all of the residuals.</summary>
    public double Unexplained => (double)rows.Length * pulls.Length;

    /// <param name="given">Features that are in the model, besides a constant.</param>
    /// <param name="tested">The features in question.</param>
    /// <param name="level">Above this p-value the plain test decides alone, which saves most of the work.</param>
    public Evidence Run(IEnumerable<IFeatureBlock> given, IEnumerable<IFeatureBlock> tested, double level = 1)
    {
        var features = new BlockRow([.. given, .. tested]);
        int width = features.Width, testedWidth = tested.Sum(block => block.Width), first = width - testedWidth;
        using var arena = new Arena();
        var factor = SumProducts(features, arena);
        double[] lengths = new double[width];
        for (int j = 0; j < width; j++)
        {
            lengths[j] = factor[j, j] > 0 ? factor[j, j] : 1;
            factor[j, j] += Jitter * lengths[j];
        }

        if (pulls.Length == 0 || !BlockedCholesky<double>.Factor(factor))
        {
            return new(Statistic: 0, Freedom: 0, PValue: 1);
        }

        int[] novel = [.. Enumerable.Range(first, testedWidth).Where(j => factor[j, j] * factor[j, j] > LeastNovelty * lengths[j])];
        double statistic = novel.Sum(j => DenseRows<double>.Dot(factor.Row(j) + width, factor.Row(j) + width, pulls.Length));
        int freedom = novel.Length * pulls.Length;
        double plain = freedom == 0 ? 1 : ChiSquaredTail(statistic, freedom);
        bool isOpen = freedom > 0 && plain <= level;
        double robust = isOpen ? Sandwich(Project(features, factor, novel, arena), statistic, arena) : 0;
        return new(statistic, freedom, Math.Max(plain, robust));
    }

    /// <summary>The same test of features that are projected off the given ones already, and orthonormal under the weights.</summary>
    /// <param name="features">Each has a value for every row, of which there must be at most <see cref="MostRows"/>.</param>
    public Evidence RunProjected(double[][] features)
    {
        int freedom = features.Length * pulls.Length;
        if (freedom == 0)
        {
            return new(Statistic: 0, Freedom: 0, PValue: 1);
        }

        using var arena = new Arena();
        var projected = arena.Matrix<double>(rows.Length, features.Length);
        for (int j = 0; j < features.Length; j++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                projected[i, j] = features[j][i];
            }
        }

        double statistic = features.Sum(feature => pulls.Sum(pull => Math.Pow(Series.Dot(feature, pull), 2)));
        return new(statistic, freedom, Math.Max(ChiSquaredTail(statistic, freedom), Sandwich(projected, statistic, arena)));
    }

    private static double ChiSquaredTail(double statistic, int freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);

    private static double FisherTail(double ratio, int freedom, double errorFreedom) =>
        SpecialFunctions.BetaRegularized(errorFreedom / 2, freedom / 2.0, errorFreedom / (errorFreedom + freedom * ratio));

    /// <summary>Gram and Schmidt's method, from the largest column on. Of the classes' residuals, which sum to 0, one drops out.</summary>
    private static double[][] Whiten(double[][] residuals, double[] weights, double variance)
    {
        double[] weighted = new double[weights.Length];
        double Product(double[] x, double[] y)
        {
            TensorPrimitives.Multiply<double>(x, weights, weighted);
            return Series.Dot(weighted, y);
        }

        var kept = new List<double[]>();
        foreach (double[] column in residuals.OrderByDescending(column => Product(column, column)).Take(MostResidualColumns))
        {
            double before = Product(column, column);
            kept.ForEach(earlier => TensorPrimitives.MultiplyAdd<double>(earlier, -Product(earlier, column) / variance, column, column));
            double left = Product(column, column);
            if (left > LeastNovelty * before)
            {
                TensorPrimitives.Multiply<double>(column, Math.Sqrt(variance / left), column);
                kept.Add(column);
            }
        }

        kept.ForEach(column => TensorPrimitives.Multiply<double>(column, weights, column));
        return [.. kept];
    }

    /// <summary>[Σ metric·xxᵀ, Σ x·pulls], of which only the upper triangle holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MatrixView<double> SumProducts(BlockRow features, Arena arena)
    {
        int width = features.Width;
        var products = arena.Matrix<double>(width, width + pulls.Length);
        var tile = arena.Matrix<double>(RowsPerTile, width);
        var weighted = arena.Matrix<double>(RowsPerTile, products.Columns);
        for (int start = 0; start < rows.Length; start += RowsPerTile)
        {
            int count = Math.Min(RowsPerTile, rows.Length - start);
            var x = tile.Part(0, 0, count, width);
            features.Write(rows.AsSpan(start, count), x);
            for (int i = 0; i < count; i++)
            {
                DenseRows<double>.Mix(weighted.Row(i), keep: 0, metric[start + i], x.Row(i), width);
                for (int column = 0; column < pulls.Length; column++)
                {
                    weighted[i, width + column] = pulls[column][start + i];
                }
            }

            DenseProduct<double>.MultiplyTransposedUpper(products, ProductMode.Add, x, weighted.Part(0, 0, count, weighted.Columns));
        }

        return products;
    }

    /// <summary>The novel features of every row, projected off all before them and scaled, so that the plain V is the identity.</summary>
    private MatrixView<double> Project(BlockRow features, MatrixView<double> factor, int[] novel, Arena arena)
    {
        var directions = arena.Matrix<double>(features.Width, novel.Length);
        foreach (var (index, feature) in novel.Index())
        {
            directions[feature, index] = 1;
        }

        BlockedCholesky<double>.Solve(factor, directions);
        var projected = arena.Matrix<double>(rows.Length, novel.Length);
        var tile = arena.Matrix<double>(RowsPerTile, features.Width);
        for (int start = 0; start < rows.Length; start += RowsPerTile)
        {
            var x = tile.Part(0, 0, Math.Min(RowsPerTile, rows.Length - start), features.Width);
            features.Write(rows.AsSpan(start, x.Rows), x);
            DenseProduct<double>.Multiply(projected.Part(start, 0, x.Rows, novel.Length), ProductMode.Assign, x, directions);
        }

        return projected;
    }

    /// <summary>The p-value with the variance that the clusters' own scores show.</summary>
    private double Sandwich(MatrixView<double> projected, double plainStatistic, Arena arena)
    {
        int width = projected.Columns, freedom = width * pulls.Length;
        bool hasClustersToSpare = clusterCount >= SpareClusters + ClustersPerFeature * width;
        var scores = arena.Matrix<double>(clusterCount, width);
        double sum = 0;
        foreach (double[] pull in pulls)
        {
            SumClusters(projected, pull, scores);
            sum += hasClustersToSpare ? StatisticOf(scores) : DenseRows<double>.SumOfSquares(scores);
        }

        if (hasClustersToSpare)
        {
            return ChiSquaredTail(sum, freedom);
        }

        // The clusters' scores sum to U, so this is their spread about their mean.
        double spread = (sum - plainStatistic / clusterCount) * clusterCount / (clusterCount - 1);
        return spread > 0 ? FisherTail(plainStatistic / spread, freedom, clusterCount - 1) : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumClusters(MatrixView<double> projected, double[] pull, MatrixView<double> scores)
    {
        DenseRows<double>.Clear(scores);
        for (int i = 0; i < rows.Length; i++)
        {
            DenseRows<double>.AddScaled(scores.Row(clusterOfRow[i]), pull[i], projected.Row(i), scores.Columns);
        }
    }

    /// <summary>UᵀV⁻¹U, where U is the sum of the rows and V the sum of their products.</summary>
    private static double StatisticOf(MatrixView<double> scores)
    {
        int width = scores.Columns;
        using var arena = new Arena();
        var system = arena.Matrix<double>(width, width + 1);
        var total = arena.Vector<double>(width);
        DenseProduct<double>.MultiplyTransposedUpper(system.Part(0, 0, width, width), ProductMode.Add, scores, scores);
        for (int i = 0; i < scores.Rows; i++)
        {
            DenseRows<double>.AddScaled(total, 1, scores.Row(i), width);
        }

        for (int j = 0; j < width; j++)
        {
            system[j, j] += LeastNovelty;
            system[j, width] = total[j];
        }

        return BlockedCholesky<double>.Factor(system) ? DenseRows<double>.SumOfSquares(system.Part(0, width, width, 1)) : 0;
    }
}
