using MathNet.Numerics.LinearAlgebra;
using static CvFeatureSelection.Tests.Tables.AutoRecipe.World;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.AutoRecipe;

/// <summary>The solver and the test of the final fit, against the textbook's formulas in MathNet's matrices.</summary>
public class NewtonFitTests
{
    [Theory]
    [InlineData("value", TableLink.Identity)]
    [InlineData("size", TableLink.Log)]
    [InlineData("churn", TableLink.Logistic)]
    [InlineData("tier", TableLink.Softmax)]
    [InlineData("tier", TableLink.Identity)]
    public void Weighted_fit_is_a_stationary_point_of_its_penalised_loss(string label, TableLink link)
    {
        var (rows, features) = Prepare(label);
        var family = Family.For(rows.Table).First(family => family.Link == link);
        using var newton = new NewtonFit(rows, family, features, Deadline.Never);

        var fit = newton.Run(similar: null);

        var x = MatrixOf(features, rows.Rows);
        var theta = Matrix<double>.Build.DenseOfColumnArrays(fit.Coefficients);
        var scores = x * theta;
        var means = link switch
        {
            TableLink.Identity => scores,
            TableLink.Log => scores.PointwiseExp(),
            TableLink.Logistic => scores.Map(score => 1 / (1 + Math.Exp(-score))),
            _ => scores.PointwiseExp().NormalizeRows(1),
        };
        var pulls = means.MapIndexed((i, k, mean) => rows.Weights[i] * (family.Target(rows.Rows[i], k) - mean));
        var gradient = x.TransposeThisAndMultiply(pulls) - PenaltyOf(fit) * theta;

        // Where the fit starts, entries are above 50.
        gradient.Enumerate().Max(Math.Abs).Should().BeLessThan(0.1);
    }

    [Fact]
    public void Held_out_scores_of_least_squares_are_those_of_a_fit_without_the_rows()
    {
        var (rows, features) = Prepare("value");
        var family = Family.For(rows.Table).First();
        using var newton = new NewtonFit(rows, family, features, Deadline.Never);
        var fit = newton.Run(similar: null);

        double[] heldOut = newton.HeldOutScores(fit.Penalties);

        int end = rows.Starts[1];
        var x = MatrixOf(features, rows.Rows[end..]);
        var weighted = x.MapIndexed((i, _, cell) => rows.Weights[end + i] * cell);
        var y = Vector<double>.Build.DenseOfEnumerable(rows.Rows[end..].Select(row => family.Target(row, 0)));
        var theta = (weighted.TransposeThisAndMultiply(x) + PenaltyOf(fit)).Solve(weighted.TransposeThisAndMultiply(y));
        heldOut[..end].Should().Equal(MatrixOf(features, rows.Rows[..end]) * theta, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Model_of_a_sample_is_extended_to_that_of_all_rows()
    {
        var table = Customers(900, "value");
        var encoded = Auto.Encode(table, "value", Deadline.Never);
        var features = new RefitParts(encoded.Design.Encodings, Pairs: []).Features();
        var family = Family.For(encoded.Rows).First();
        using var newton = new NewtonFit(FitRows.Folded(encoded, mostRows: 200), family, features, Deadline.Never);
        var fit = newton.Run(similar: null);

        double[] extended = NewtonFit.Extend(fit, encoded, rowsAtATime: 200, Deadline.Never)[0];

        int[] all = [.. Enumerable.Range(0, 900)];
        var x = MatrixOf(features, all);
        var y = Vector<double>.Build.DenseOfEnumerable(all.Select(row => family.Target(row, 0)));
        extended.Should().Equal(
            (x.TransposeThisAndMultiply(x) + PenaltyOf(fit)).Solve(x.TransposeThisAndMultiply(y)), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Score_statistic_is_the_rows_times_the_share_of_the_residuals_that_the_block_explains()
    {
        var encoded = Auto.Encode(Customers(300, "value"), "value", Deadline.Never);
        var (age, plan) = (encoded.Design.Encodings[0].Blocks, encoded.Design.Encodings[1].Blocks);
        int[] all = [.. Enumerable.Range(0, 300)];
        var y = Vector<double>.Build.DenseOfArray(encoded.Rows.Label.Values);
        Vector<double> Residuals(IFeatureBlock[] blocks) => MatrixOf(new(blocks), all) is var x ? y - x * x.PseudoInverse() * y : null;
        var (before, after) = (Residuals(age), Residuals([.. age, .. plan]));

        var evidence = new ScoreTest(encoded.Rows, all, [before.ToArray()]).Run(age, plan);

        evidence.Statistic.Should().BeApproximately(300 * (1 - after * after / (before * before)), 1e-4);
        evidence.Freedom.Should().Be(2, "of three plans, one follows from the others");
    }

    [Theory]
    [InlineData(60)]
    [InlineData(6)]
    public void Test_keeps_its_level_where_rows_of_a_group_share_their_noise(int groupCount)
    {
        int Rejections(bool knowsGroups) => Enumerable.Range(0, 60).Count(seed =>
        {
            var random = new Random(seed);
            int[] groups = [.. Enumerable.Range(0, 600).Select(row => row % groupCount)];
            double[] Shared() => Normals(random, groupCount) is var ofGroup
                ? [.. groups.Zip(Normals(random, 600), (group, noise) => ofGroup[group] + 0.3 * noise)]
                : null;
            var table = new FeatureTable(Numbers("x", Shared()), Numbers("y", Shared()), FeatureColumn.FromNumbers("g", groups));
            var selector = knowsGroups ? Auto.WithGroupColumn("g") : Auto.WithExcludedColumns("g");
            var (rows, columns, _) = ScreenedTable.Of(Recipe.Auto, table, "y", selector.Options);
            var blocks = new EncodedColumn(columns[0], Recipe.Auto.Encoders, TableForm.AsGiven, new(64, 4)).Blocks;
            double mean = rows.Label.Values.Average();
            var test = new ScoreTest(rows, [.. Enumerable.Range(0, 600)], [[.. rows.Label.Values.Select(value => value - mean)]]);
            return test.Run([], blocks).PValue < 0.05;
        });

        Rejections(knowsGroups: true).Should().BeLessThan(groupCount > 10 ? 9 : 15);
        Rejections(knowsGroups: false).Should().BeGreaterThan(20);
    }

    private static (FitRows Rows, BlockRow Features) Prepare(string label)
    {
        var table = label == "size" ? Customers(300, "value") : Customers(300, label);
        if (label == "size")
        {
            table = table.WithColumn(Numbers("size", table["value"].Numbers.ToArray().Select(value => Math.Exp(value / 2))));
        }

        table = table.TakeColumns("age", "plan", "spend", label)
            .WithColumn(FeatureColumn.FromNumbers("w", Enumerable.Range(0, 300).Select(i => 1 + i % 3)));
        var encoded = Auto.WithWeightColumn("w").Encode(table, label, Deadline.Never);
        return (FitRows.Folded(encoded, int.MaxValue), new RefitParts(encoded.Design.Encodings, Pairs: []).Features());
    }

    private static Matrix<double> MatrixOf(BlockRow features, int[] rows)
    {
        using var arena = new Arena();
        var cells = arena.Matrix<double>(rows.Length, features.Width);
        features.Write(rows, cells);
        return Matrix<double>.Build.Dense(rows.Length, features.Width, (i, j) => cells[i, j]);
    }

    private static Matrix<double> PenaltyOf(BlockFit fit) => Matrix<double>.Build.DenseOfDiagonalArray(
        [0, .. fit.Features.Blocks.Zip(fit.Penalties).SelectMany(block => Enumerable.Repeat(block.Second, block.First.Width))]);
}
