using CvFeatureSelection.Tests.Tables;
using MathNet.Numerics.LinearAlgebra;
using static CvFeatureSelection.TestSupport.InteractingTables;

namespace CvFeatureSelection.Tests.Interactions;

public class KernelFitTests
{
    private const int RowCount = 150;

    [Theory]
    [InlineData("independent")]
    [InlineData("weighted")]
    [InlineData("grouped")]
    [InlineData("in time order")]
    [InlineData("given folds")]
    public void Held_out_scores_are_those_of_a_naive_fit_to_the_folds_training_rows(string relation)
    {
        const double Penalty = 0.3, Sharpness = 0.4;
        var encoded = ToProblem(Friedman(RowCount, seed: 1, columns: 5), relation);
        var rows = new FoldedRows(encoded, mostRows: RowCount);
        var encodings = encoded.Design.Encodings[..2];
        var axes = Array.ConvertAll(encodings, encoding => encoding.Column.ToAxis(encoded.Design.Detail.MostCategories));
        var space = new KernelSpace(axes, [.. encodings.Select(encoding => encoding.Column.Values)]);
        double[][] landmarks = Landmarks.SpreadOut(space, rows.Rows, most: 12);
        var design = new KernelDesign(encoded, [0, 3], [new(space, landmarks, Sharpness)]);

        var fit = new KernelFit(rows, design, [Penalty], Deadline.Never);

        double[] scores = fit.HeldOutScores()[0];
        double[] Gaussians(double[] point) =>
            [.. landmarks.Select(landmark => Math.Exp(-Sharpness * point.Zip(landmark, (a, b) => (a - b) * (a - b)).Sum()))];
        double[] Features(int row)
        {
            double[] point = new double[space.Dimension];
            space.Place(row, point);
            return [1, .. design.Subset.Select(j => encoded.Problem.Data.X.Row(row)[j]), .. Gaussians(point)];
        }

        double[] weights = encoded.Rows.Weights ?? [.. Enumerable.Repeat(1.0, RowCount)];
        double[] y = encoded.Rows.Label.Values;
        var folds = encoded.Problem.Folds;
        double squaredError = 0;
        for (int fold = 0; fold < folds.PerRepeat; fold++)
        {
            int[] training = folds.Training(fold);
            var z = Matrix<double>.Build.DenseOfRowArrays(training.Select(Features));
            var w = Vector<double>.Build.DenseOfEnumerable(training.Select(row => weights[row]));
            var weighted = z.Transpose() * Matrix<double>.Build.DenseOfDiagonalVector(w);
            var penalties = Matrix<double>.Build.Dense(z.ColumnCount, z.ColumnCount);
            for (int j = 1; j <= design.Subset.Length; j++)
            {
                var deviations = z.Column(j) - z.Column(j) * w / w.Sum();
                penalties[j, j] = deviations.PointwisePower(2) * w / w.Sum() / encoded.Problem.Gamma;
            }

            var norm = Matrix<double>.Build.DenseOfRowArrays(landmarks.Select(Gaussians));
            penalties.SetSubMatrix(design.LinearCount, design.LinearCount, Penalty * weights.Average() * norm);
            var solution = (weighted * z + penalties).Solve(weighted * Vector<double>.Build.DenseOfEnumerable(training.Select(i => y[i])));
            foreach (int row in folds.HeldOut(fold))
            {
                double expected = Vector<double>.Build.Dense(Features(row)) * solution;
                scores[Array.IndexOf(rows.Scored, row)].Should().BeApproximately(expected, 1e-4);
                squaredError += weights[row] * Math.Pow(y[row] - expected, 2);
            }
        }

        rows.Scored.Should().HaveCount(folds.HeldOutPerRepeat);
        (fit.SquaredError * encoded.Problem.LossUnit).Should().BeApproximately(squaredError / rows.Scored.Sum(row => weights[row]), 1e-4);
    }

    [Fact]
    public void Row_whose_copy_is_among_its_training_rows_is_not_scored()
    {
        // The last ten rows repeat the first ten, which time order puts in every fold's training rows.
        var table = Friedman(RowCount, seed: 1, columns: 5).TakeRows([.. Enumerable.Range(0, RowCount - 10), .. Enumerable.Range(0, 10)]);

        var rows = new FoldedRows(ToProblem(table, "in time order"), mostRows: RowCount);

        rows.Scored.Should().Equal(Enumerable.Range(RowCount / 6, RowCount - RowCount / 6 - 10));
    }

    [Fact]
    public void Sample_keeps_a_rare_class_whole_and_weights_it_back()
    {
        var table = Of(2000, columns: 2, seed: 0, Gaussian, (x, _) => x[0] > 2);
        var encoded = ToProblem(table, "independent");
        int[] rare = [.. Enumerable.Range(0, 2000).Where(row => encoded.Rows.Label.Values[row] == 1)];

        var rows = new FoldedRows(encoded, mostRows: 300);

        rows.Rows.Should().HaveCount(300).And.Contain(rare);
        (rare.Sum(rows.Weight) / 300).Should().BeApproximately(rare.Length / 2000.0, 1e-12);
    }

    private static TableProblem ToProblem(FeatureTable table, string relation)
    {
        var places = Enumerable.Range(0, table.RowCount);
        FeatureTable With(Func<int, double> cell) => new([.. table.Columns, Made.Numbers("role", places.Select(cell))]);
        var (selector, given) = relation switch
        {
            "weighted" => (Made.Quick.WithWeightColumn("role"), With(row => 1 + row % 7)),
            "grouped" => (Made.Quick.WithGroupColumn("role"), With(row => row / 6)),
            "in time order" => (Made.Quick.WithTimeColumn("role"), With(row => row)),
            "given folds" => (Made.Quick.WithFoldColumn("role"), With(row => row % 3)),
            _ => (Made.Quick, table),
        };
        return selector.Encode(given, "y", Deadline.Never);
    }
}
