using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Wide;

public class PathTests
{
    private const int Rows = 30, TrainingRows = 24;

    [Theory]
    [InlineData(false, 1, 0.01, 8)]
    [InlineData(false, 3, 20, 8)]
    [InlineData(true, 2, 3, 8)]
    [InlineData(false, 1, 10, TrainingRows + 10)]
    public void Path_has_the_columns_and_scores_of_plain_forward_selection(bool sparse, int targetCount, double penalty, int size)
    {
        var random = new Random(targetCount);
        int columnCount = size > TrainingRows ? 50 : 500;
        double[][] raw = [.. Enumerable.Range(0, columnCount).Select(_ => Column(random, sparse))];
        double[] emphasis = [.. raw.Select(_ => 0.5 + random.NextDouble())];
        double[][] targets = [.. Enumerable.Range(0, targetCount).Select(_ => Normals(random, Rows))];
        double[] weights = [.. Enumerable.Range(0, Rows).Select(row => row < TrainingRows ? 0.5 + random.NextDouble() : 0)];
        var inputs = Encode(raw.Select((values, j) => Numbers($"x{j}", values)));
        using var matrix = new PathMatrix(inputs, [.. Enumerable.Range(0, Rows)], threads: 1);
        var limits = new PathLimits(Required: [7], new double[columnCount], double.PositiveInfinity);
        using var path = new ForwardPath(PathStart.Of(matrix, targets, [weights], 1)[0], new(new(matrix, emphasis), penalty), limits);

        Lockstep.Advance([path], size, threads: 1, Deadline.Never);

        double[][] scaled = [.. raw.Zip(emphasis, (values, factor) => Scaled(values, factor / values.PopulationStandardDeviation()))];
        (double Error, double[] Scores) Fit(IEnumerable<int> set, double[] target) =>
            Ridge([.. set.Select(j => scaled[j])], target, weights, penalty);
        List<int> expected = [7];
        while (expected.Count < size)
        {
            expected.Add(Enumerable.Range(0, columnCount).Except(expected).MinBy(j => targets.Sum(y => Fit([.. expected, j], y).Error)));
        }

        path.Chosen.Should().Equal(expected);
        path.Scores(targetCount - 1).ToArray().Should().Equal(Fit(expected, targets[^1]).Scores, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Many_categories_of_noise_do_not_beat_a_weak_true_column()
    {
        const int Count = 300;
        var random = new Random(3);
        double[] x = Normals(random, Count), y = [.. x.Zip(Normals(random, Count), (signal, noise) => 0.33 * signal + noise)];
        var noise = Enumerable.Range(0, 40).Select(j => FeatureColumn.FromText($"c{j}", y.Select(_ => $"k{random.Next(20)}")));
        using var matrix = new PathMatrix(Encode([.. noise, Numbers("x", x)]), [.. Enumerable.Range(0, Count)], threads: 1);
        var start = PathStart.Of(matrix, [y], [[.. y.Select(_ => 1.0)]], threads: 1)[0];
        using var path = new ForwardPath(start, new(new(matrix), Penalty: 0.01), new([], new double[41], double.PositiveInfinity));

        Lockstep.Advance([path], size: 1, threads: 1, Deadline.Never);

        path.Chosen.Should().Equal(40);
    }

    private static double[] Column(Random random, bool sparse) =>
        [.. Normals(random, Rows).Select((value, row) => !sparse ? value : row == 0 || random.Next(12) == 0 ? Math.Abs(value) : 0)];

    private static double[] Scaled(double[] values, double factor) => Array.ConvertAll(values, value => factor * value);

    private static EncodedColumn[] Encode(IEnumerable<FeatureColumn> columns)
    {
        Candidate[] candidates = [.. columns.Select((column, j) => new Candidate(column, j, Treatment: null, IsRequired: true, Cost: 0))];
        var detail = new EncodingDetail(MostCategories: 64, MostPieces: 1) { IsScaled = true };
        var kept = ColumnScreen.Of(candidates, threads: 1).Kept;
        return [.. kept.Select(read => new EncodedColumn(read, Recipe.Auto.Encoders, default, detail))];
    }

    /// <summary>The penalised training error, and every row's score.</summary>
    private static (double Error, double[] Scores) Ridge(double[][] columns, double[] target, double[] weights, double penalty)
    {
        var x = Matrix<double>.Build.DenseOfColumnArrays([[.. target.Select(_ => 1.0)], .. columns]);
        var y = Vector<double>.Build.Dense(target);
        var weighted = x.MapIndexed((row, _, value) => weights[row] * value);
        var ridge = Matrix<double>.Build.DenseDiagonal(x.ColumnCount, x.ColumnCount, j => j == 0 ? 0 : penalty);
        var fit = (weighted.TransposeThisAndMultiply(x) + ridge).Cholesky().Solve(weighted.TransposeThisAndMultiply(y));
        var scores = x * fit;
        return ((y - scores).Select((miss, row) => weights[row] * miss * miss).Sum() + fit * (ridge * fit), scores.ToArray());
    }
}
