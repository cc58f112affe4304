using MathNet.Numerics.Statistics;

namespace CvFeatureSelection.Tests.Baselines;

public class L1SvmTests
{
    [Theory]
    [MemberData(nameof(BaselineCase.Files), MemberType = typeof(BaselineCase))]
    public void Fixed_C_gives_the_reference_model(string file)
    {
        var table = Table.Load(file);
        foreach (var expected in BaselineCase.Of(file).L1Svm)
        {
            var result = new L1SvmSelector().WithC(expected.C).Fit(table.X, table.Y);

            double loss = Shortfalls(result.Model, table.X, table.Y).Sum(shortfall => shortfall * shortfall);
            (result.Model.Weights.Sum(Math.Abs) + expected.C * loss)
                .Should().BeApproximately(expected.Objective, 1e-9 * expected.Objective);
            result.Model.Weights.Should().Equal(expected.Weights, (actual, weight) => Math.Abs(actual - weight) < 2e-6);
            result.Model.Bias.Should().BeApproximately(expected.Bias, 2e-6);
            result.Mask.Should().Equal(expected.Weights.Select(weight => weight != 0));
            result.AccuracyByC.Should().BeEmpty();
        }
    }

    [Fact]
    public void Awkward_problems_end_at_the_conditions_for_a_minimum()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var problem = RandomProblem.Awkward(seed, maxFeatures: 30);
            ShouldBeOptimal(problem.X, problem.Y, Math.Pow(10, seed % 7 - 3), problem.Standardize, problem.ToString());
        }
    }

    [Theory]
    [InlineData("wdbc.csv", false)]
    [InlineData("wdbc.csv", true)]
    [InlineData("sonar.csv", true)]
    public void Separable_data_converge_at_the_greatest_published_C(string file, bool standardize)
    {
        var table = Table.Load(file);
        ShouldBeOptimal(table.X, table.Y, 1000, standardize, file);
    }

    [Fact]
    public void Tuning_keeps_the_least_C_of_best_held_out_accuracy()
    {
        var table = Table.Load("paper-snr1.csv");
        double[] grid = [0.001, 0.01, 0.1, 1, 10, 100, 1000];
        double[] accuracies = Array.ConvertAll(grid, c => HeldOut.Accuracy(new L1SvmSelector().WithC(c), table));

        var result = new L1SvmSelector().WithFoldAssignment(table.Folds).Fit(table.X, table.Y);

        result.AccuracyByC.Should().Equal(grid.Zip(accuracies).ToDictionary());
        result.C.Should().Be(grid[Array.IndexOf(accuracies, accuracies.Max())]);
        result.Model.Weights.Should().Equal(new L1SvmSelector().WithC(result.C).Fit(table.X, table.Y).Model.Weights);
    }

    [Fact]
    public void Tiny_C_selects_nothing_and_leaves_the_intercept_unpenalised()
    {
        var table = Table.Load("small.csv");

        var result = new L1SvmSelector().WithC(1e-6).Fit(table.X, table.Y);

        result.SelectedIndices.Should().BeEmpty();
        result.Model.Bias.Should().BeApproximately(table.Y.Average(), 1e-9);
        result.Warnings.Should().ContainSingle().Which.Kind.Should().Be(WarningKind.EmptySubset);
    }

    [Fact]
    public void Fit_that_is_cut_short_says_that_it_did_not_converge()
    {
        var table = Table.Load("wdbc.csv");

        var result = new L1SvmSelector().WithC(1000).WithStandardization().WithTimeLimit(TimeSpan.Zero).Fit(table.X, table.Y);

        result.Converged.Should().BeFalse();
        result.Warnings.Should().Contain(warning => warning.Kind == WarningKind.NotConverged && warning.Message.Contains("time limit"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void C_must_be_finite_and_positive(double c) =>
        new L1SvmSelector().Invoking(selector => selector.WithCGrid(1, c)).Should().Throw<ArgumentException>().WithMessage("C is *");

    [Fact]
    public void Grid_of_C_must_not_be_empty() =>
        new L1SvmSelector().Invoking(selector => selector.WithCGrid()).Should().Throw<ArgumentException>().WithMessage("*empty*");

    private static double[] Shortfalls(LinearModel<int> model, double[][] x, int[] y) =>
        [.. model.DecisionFunction(x).Zip(y, (score, label) => Math.Max(0, 1 - label * score))];

    /// <summary>The loss pulls on no weight by more than its penalty, and on each selected one by exactly that.</summary>
    private static void ShouldBeOptimal(double[][] x, int[] y, double c, bool standardize, string because)
    {
        var result = new L1SvmSelector().WithC(c).WithStandardization(standardize).Fit(x, y);

        result.Converged.Should().BeTrue(because);
        double[] shortfalls = Shortfalls(result.Model, x, y);
        double roundOff = 2 * c * x.Length * (1e-11 + 1e-15 * x[0].Zip(result.Model.Weights, (a, b) => Math.Abs(a * b)).Sum());
        (2 * c * shortfalls.Zip(y, (shortfall, label) => shortfall * label).Sum()).Should().BeApproximately(0, roundOff, because);
        for (int j = 0; j < x[0].Length; j++)
        {
            var (mean, spread) = (x.Average(row => row[j]), x.Select(row => row[j]).PopulationStandardDeviation());
            double pull = 2 * c * shortfalls.Select((shortfall, i) => shortfall * y[i] * (x[i][j] - mean)).Sum();
            double penalty = standardize ? spread : 1, weight = result.Model.Weights[j];
            double violation = weight == 0 ? Math.Abs(pull) - penalty : Math.Abs(pull - Math.Sign(weight) * penalty);
            if (spread > 1e-13 * Math.Abs(mean))
            {
                violation.Should().BeLessThan(1e-6 * penalty + roundOff * spread, because);
            }
        }
    }
}
