namespace CvFeatureSelection.Tests.Baselines;

public class SvmRfeTests
{
    [Theory]
    [MemberData(nameof(BaselineCase.Files), MemberType = typeof(BaselineCase))]
    public void Ranking_is_the_reference_and_the_best_ranks_are_kept(string file)
    {
        var (table, expected) = (Table.Load(file), BaselineCase.Of(file).SvmRfe);

        var result = new SvmRfeSelector().WithC(expected.C).WithFeatureCount(3).Fit(table.X, table.Y);

        result.Ranking.Should().Equal(expected.Ranking);
        result.Mask.Should().Equal(expected.Ranking.Select(rank => rank <= 3));
    }

    [Theory]
    [InlineData(60, 8, 0.001)]
    [InlineData(60, 8, 1)]
    [InlineData(60, 8, 1000)]
    [InlineData(20, 30, 1000)]
    [InlineData(20, 100, 0.01)]
    [InlineData(20, 100, 1000)]
    public void Model_attains_the_dual_bound_on_noisy_data(int rows, int features, double c)
    {
        var data = SyntheticData.Generate(rows, features, signalToNoise: 0.25, seed: 1);

        var result = new SvmRfeSelector().WithC(c).WithFeatureCount(features).Fit(data.X, data.Y);

        double loss = result.Model.DecisionFunction(data.X).Zip(data.Y, (score, label) => Math.Max(0, 1 - label * score)).Sum();
        double objective = result.Model.Weights.Sum(weight => weight * weight) / 2 + c * loss;
        result.Converged.Should().BeTrue();
        objective.Should().BeApproximately(Dual(data.X, data.Y, c), 1e-6 * objective);
    }

    [Fact]
    public void Every_round_converges_on_awkward_problems()
    {
        // On the last three, predictor and corrector steps alone never finish.
        foreach (int seed in Enumerable.Range(0, 300).Concat([668, 1202, 6254]))
        {
            var problem = RandomProblem.Awkward(seed, maxFeatures: 20);
            var selector = new SvmRfeSelector().WithC(Math.Pow(10, seed % 7 - 3)).WithFeatureCount(1)
                .WithStandardization(problem.Standardize);

            var result = selector.Fit(problem.X, problem.Y);

            result.Converged.Should().BeTrue(problem.ToString());
            result.Ranking.Order().Should().Equal(Enumerable.Range(1, problem.X[0].Length));
        }
    }

    [Fact]
    public void Tuning_keeps_the_smallest_size_and_then_the_least_C_of_best_held_out_accuracy()
    {
        var table = Table.Load("small.csv");
        var trials = (
            from size in Enumerable.Range(1, 8)
            from c in new[] { 0.1, 1, 1000 }
            select (Size: size, C: c, Accuracy: HeldOut.Accuracy(new SvmRfeSelector().WithC(c).WithFeatureCount(size), table))).ToList();
        var selector = new SvmRfeSelector().WithCGrid(1000, 0.1, 1).WithFoldAssignment(table.Folds);

        var (both, onlyC) = (selector.Fit(table.X, table.Y), selector.WithFeatureCount(5).Fit(table.X, table.Y));

        (both.SelectedIndices.Count, both.C, both.AccuracyByC[both.C]).Should().Be(trials.MaxBy(trial => trial.Accuracy));
        (onlyC.SelectedIndices.Count, onlyC.C, onlyC.AccuracyByC[onlyC.C])
            .Should().Be(trials.Where(trial => trial.Size == 5).MaxBy(trial => trial.Accuracy));
    }

    [Fact]
    public void Step_drops_a_fraction_at_once_and_still_lands_on_the_size()
    {
        var table = Table.Load("paper-snr1.csv");
        var selector = new SvmRfeSelector().WithC(1);
        double[] weights = [.. selector.WithFeatureCount(20).Fit(table.X, table.Y).Model.Weights.Select(Math.Abs)];

        var result = selector.WithStep(0.5).WithFeatureCount(13).Fit(table.X, table.Y);

        result.SelectedIndices.Should().BeEquivalentTo(Enumerable.Range(0, 20).OrderByDescending(j => weights[j]).Take(13));
    }

    [Fact]
    public void Constant_column_ranks_last_and_a_copy_below_its_original()
    {
        var table = Table.Load("small.csv");
        double[][] x = [.. table.X.Select(row => (double[])[7, .. row, row[0]])];

        var result = new SvmRfeSelector().WithC(1).WithFeatureCount(10).Fit(x, table.Y);

        result.Ranking[0].Should().Be(10);
        result.Ranking[9].Should().BeGreaterThan(result.Ranking[1]);
        result.SelectedIndices.Should().Equal(Enumerable.Range(1, 9));
    }

    [Fact]
    public void Cancelled_fit_still_has_the_size_asked_for_and_a_whole_ranking()
    {
        var table = Table.Load("paper-snr1.csv");

        var result = new SvmRfeSelector().WithFeatureCount(4).Fit(table.X, table.Y, new CancellationToken(true));

        result.Mask.Should().Equal(result.Ranking.Select(rank => rank <= 4));
        result.Ranking.Order().Should().Equal(Enumerable.Range(1, 20));
        result.Warnings.Should().Contain(warning => warning.Kind == WarningKind.NotConverged && warning.Message.Contains("cancelled"));
    }

    [Fact]
    public void Impossible_size_or_step_is_refused()
    {
        var (table, selector) = (Table.Load("small.csv"), new SvmRfeSelector());

        selector.Invoking(s => s.WithFeatureCount(9).Fit(table.X, table.Y))
            .Should().Throw<ArgumentException>().WithMessage("9 features*only 8*");
        selector.Invoking(s => s.WithFeatureCount(0)).Should().Throw<ArgumentException>();
        selector.Invoking(s => s.WithStep(1)).Should().Throw<ArgumentException>().WithMessage("The step is 1*");
    }

    /// <summary>The SVM's dual optimum, by sequential minimal optimisation of the most violating pair.</summary>
    private static double Dual(double[][] x, int[] y, double c)
    {
        double[][] kernel = [.. x.Select(a => x.Select(b => a.Zip(b, (u, v) => u * v).Sum()).ToArray())];
        double[] signed = new double[y.Length], gradient = [.. y.Select(label => (double)label)];
        double Up(int i) => (y[i] > 0 ? c : 0) - signed[i];
        double Down(int i) => signed[i] + (y[i] < 0 ? c : 0);
        while (true)
        {
            int up = -1, down = -1;
            for (int i = 0; i < y.Length; i++)
            {
                up = Up(i) > 1e-12 * c && (up < 0 || gradient[i] > gradient[up]) ? i : up;
                down = Down(i) > 1e-12 * c && (down < 0 || gradient[i] < gradient[down]) ? i : down;
            }

            if (gradient[up] - gradient[down] < 1e-7)
            {
                return signed.Select((value, i) => value * (y[i] + gradient[i]) / 2).Sum();
            }

            double curvature = kernel[up][up] + kernel[down][down] - 2 * kernel[up][down];
            double step = Math.Min((gradient[up] - gradient[down]) / curvature, Math.Min(Up(up), Down(down)));
            (signed[up], signed[down]) = (signed[up] + step, signed[down] - step);
            for (int i = 0; i < y.Length; i++)
            {
                gradient[i] -= step * (kernel[up][i] - kernel[down][i]);
            }
        }
    }
}
