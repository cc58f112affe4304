using CsCheck;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection.Tests.Options;

public sealed class TwoClassOptionProperties() : OptionProperties(TaskKind.TwoClasses, effort: 5);

public sealed class RegressionOptionProperties() : OptionProperties(TaskKind.Numbers, effort: 2);

public sealed class MulticlassOptionProperties() : OptionProperties(TaskKind.ManyClasses, effort: 2);

/// <summary>Every option against enumeration by the oracle, under both of a task's losses.</summary>
/// <param name="task">The task.</param>
/// <param name="effort">A factor on the number of samples.</param>
public abstract class OptionProperties(TaskKind task, ulong effort)
{
    private static readonly double[] AutoGrid = [.. Enumerable.Range(-12, 25).Select(k => Math.Pow(10, k / 4.0))];

    public static TheoryData<Choice> Each => [.. Enum.GetValues<Choice>()];

    [Theory]
    [MemberData(nameof(Each))]
    public void Option_alone_equals_enumeration(Choice option) =>
        Holds(Gen.Int.Select(seed => new Scenario(task, seed, [option])), 6 * effort);

    [Fact]
    public void Options_combined_equal_enumeration() =>
        Holds(Gen.Select(Gen.Int, Gen.Enum<Choice>().Array[2, 12], (seed, options) => new Scenario(task, seed, options)), 60 * effort);

    [Fact]
    public void Constraints_and_alternatives_equal_enumeration_where_the_search_branches()
    {
        var choices = Gen.Enum<Choice>()
            .Where(choice => choice is not (Choice.GammaGrid or Choice.AutoGamma or Choice.LeaveOneOut)).Array[3, 10];
        var scenarios = Gen.Select(Gen.Int, choices, (seed, options) => new Scenario(task, seed, options, minFeatures: 9, maxFeatures: 11));

        Holds(scenarios, 5 * effort);
    }

    [Theory]
    [InlineData(40, 5, 1e9)]
    [InlineData(8, 12, 1)]
    [InlineData(8, 12, 1e4)]
    [InlineData(8, 12, 1e9)]
    public void Automatic_gamma_survives_wide_data_and_columns_in_large_units(int rows, int features, double unit)
    {
        for (int seed = 0; seed < (task == TaskKind.TwoClasses ? 12 : 2); seed++)
        {
            var data = RandomProblem.Ordinary(seed, rows, features, folds: 2);
            double Scale(int j) => (j + 3) % features <= seed % features ? unit : 1;
            data = data with { X = [.. data.X.Select(row => row.Select((value, j) => value * Scale(j)).ToArray())] };
            var target = new RandomTarget(task, data, new Random(seed));
            var oracle = target.Oracle with { Weights = [.. data.Y.Select(_ => 1.0)] };
            double Error(double gamma) => LeaveOneOutError(oracle with { Gamma = gamma }, [.. Enumerable.Range(0, features)]);

            double chosen = target.Selector.WithFoldAssignment(data.Folds).WithAutoGamma().WithMaxFeatures(0)
                .Fit(new FeatureMatrix(data.X), target.Labels).Gamma;

            // Where large columns alone fit every row, the error hardly depends on γ, and round-off picks one.
            Error(chosen).ShouldBeNear(AutoGrid.Min(Error), 1e-4);
        }
    }

    [Theory]
    [InlineData(40, 8, 9, 1e6)]
    [InlineData(40, 16, 2, 1e8)]
    [InlineData(9, 8, 9, 1e6)]
    [InlineData(8, 12, 3, 1e4)]
    public void Leave_one_out_errors_hold_on_chained_columns(int rows, int features, double factor, double unit)
    {
        var data = RandomProblem.Ordinary(3, rows, features, folds: 2).Chained(factor, unit);
        var oracle = data.Naive with { Weights = [.. data.Y.Select(_ => 1.0)] };
        double[] gammas = [0.001, 1, 1000];

        double[] errors = LeaveOneOut.Errors(data.ToProblem(), gammas, Deadline.Never);

        int[] all = [.. Enumerable.Range(0, features)];
        errors.ShouldBeNear(gammas.Select(gamma => LeaveOneOutError(oracle with { Gamma = gamma }, all)), 1e-4);
    }

    /// <summary>CsCheck's seed fixes only its first sample, so each sample gets its own.</summary>
    private static void Holds(Gen<Scenario> scenarios, ulong samples)
    {
        for (ulong i = 0; i < samples; i++)
        {
            scenarios.Sample(Check, seed: new PCG(1, i).ToString(), iter: 1, threads: 1);
        }
    }

    private static void Check(Scenario scenario)
    {
        if (!Naive.Subsets(scenario.Problem.X[0].Length).Any(scenario.Allows))
        {
            Fails.With(() => scenario.Fit(), "The constraints conflict: *");
            return;
        }

        var result = scenario.Fit();
        var oracle = scenario.Oracle(result) with { Gamma = result.Gamma };
        CheckGamma(scenario, oracle);
        var ranking = oracle.Rank(scenario.Allows).ToList();
        if (scenario.Has(Choice.EachSize) || scenario.Has(Choice.OneStandardError))
        {
            int size = CheckSizes(result, ranking, score => StandardError(oracle, score, scenario.Repeats));
            ranking = scenario.Has(Choice.OneStandardError) ? ranking.FindAll(score => score.Subset.Length <= size) : ranking;
        }

        var best = ranking[0];
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(best.Subset);
        result.CrossValidationLoss.ShouldBeNear(best.Loss);
        result.LowerBound.ShouldBeNear(best.Loss);
        result.FoldLosses.ShouldBeNear(best.FoldLosses);
        result.StandardError.Should().BeApproximately(StandardError(oracle, best, scenario.Repeats), 1e-8 * best.Loss);
        CheckModels(scenario, result, oracle, best);
        ShouldBe(result.Alternatives, [.. ranking.Take(scenario.Wanted)]);
        if (scenario.Has(Choice.Effects))
        {
            double Flipped(int j) => oracle.Score(best.Subset.Contains(j) ? best.Subset.Except([j]) : best.Subset.Append(j)).Loss;
            result.FeatureEffects.Select(effect => best.Loss + effect).ShouldBeNear(result.Mask.Select((_, j) => Flipped(j)));
        }
    }

    private static void CheckModels(Scenario scenario, dynamic result, Naive oracle, NaiveScore best)
    {
        static void ShouldBe(object model, IEnumerable<NaiveModel> expected) =>
            Coefficients(RandomTarget.Columns(model)).ShouldBeNear(Coefficients(expected), 1e-6);
        static IEnumerable<double> Coefficients(IEnumerable<NaiveModel> models) =>
            models.SelectMany(model => model.Weights.Append(model.Bias));

        int[] allRows = [.. oracle.Y.Select((_, i) => i)];
        bool refit = scenario.Has(Choice.Refit);
        ShouldBe((object)result.Model, best.Columns.Select((column, c) => refit ? oracle.Train(best.Subset, allRows, c) : column.Model));
        ShouldBe((object)result.FoldModels[1], best.Columns.Select(column => column.FoldModels[1]));
    }

    private static void CheckGamma(Scenario scenario, Naive oracle)
    {
        bool automatic = scenario.Has(Choice.AutoGamma);
        double[] grid = automatic ? AutoGrid : scenario.Gammas;
        double Merit(double gamma) => automatic
            ? LeaveOneOutError(oracle with { Gamma = gamma }, scenario.Candidates(), scenario.Problem.Weights)
            : (oracle with { Gamma = gamma }).Rank(scenario.Allows).First().Loss;

        grid.Should().Contain(oracle.Gamma);
        if (grid.Length > 1)
        {
            Merit(oracle.Gamma).ShouldBeNear(grid.Min(Merit), automatic ? 1e-6 : 1e-8);
        }
    }

    /// <summary>
    /// Trains once for each row, with one copy less of it, or a weight of 1 if that is less. Standardisation is done once, on all rows.
    /// </summary>
    private static double LeaveOneOutError(Naive oracle, int[] features, double[] copies = null)
    {
        var (weights, rows) = (oracle.Weights, Enumerable.Range(0, oracle.Y.Length).ToArray());
        double Mean(Func<int, double> value) => rows.Sum(i => weights[i] * value(i)) / weights.Sum();
        double[] means = [.. oracle.X[0].Select((_, j) => Mean(i => oracle.X[i][j]))];
        double[] spreads = [.. means.Select((mean, j) => Math.Sqrt(Mean(i => Math.Pow(oracle.X[i][j] - mean, 2))))];
        int[] varying = [.. features.Where(j => spreads[j] > 2e-14 * Math.Abs(means[j]))];
        double[][] x =
            oracle.Standardize ? [.. oracle.X.Select(row => row.Select((v, j) => (v - means[j]) / spreads[j]).ToArray())] : oracle.X;
        return rows.Where(i => weights[i] > 0).Sum(i =>
        {
            double leftOut = Math.Min(1, weights[i] / Math.Max(1, copies?[i] ?? 1));
            double[] less = [.. weights.Select((weight, k) => k == i ? weight - leftOut : weight)];
            var without = oracle with { X = x, Standardize = false, Weights = less, Splits = [new(rows, [i])] };
            double Error(NaiveScore column, int c) => (oracle.Targets?[c][i] ?? oracle.Y[i]) - column.HeldOutScores[0][0];
            return weights[i] * without.Score(varying).Columns.Select(Error).Sum(error => error * error);
        });
    }

    /// <returns>The size that the rule of one standard error chooses.</returns>
    private static int CheckSizes(ICvResult result, List<NaiveScore> ranking, Func<NaiveScore, double> standardError)
    {
        NaiveScore[] sizes = [.. ranking.DistinctBy(score => score.Subset.Length).OrderBy(score => score.Subset.Length)];
        var smallest = sizes.First(score => score.Loss <= ranking[0].Loss + standardError(ranking[0]));
        ShouldBe([.. result.BestOfEachSize, result.SmallestWithinOneStandardError], [.. sizes, smallest]);
        result.BestOfEachSize.Select(size => size.CrossValidationLoss + size.StandardError)
            .ShouldBeNear(sizes.Select(score => score.Loss + standardError(score)));
        return smallest.Subset.Length;
    }

    private static double StandardError(Naive oracle, NaiveScore score, int repeats)
    {
        double[] weights = [.. oracle.Splits.Select(split => split.HeldOut.Sum(i => oracle.Weights[i]))];
        double deviation = score.FoldLosses.Select((loss, k) => loss / weights[k]).StandardDeviation();
        return weights.Sum() * deviation / Math.Sqrt(weights.Length / repeats);
    }

    private static void ShouldBe(IReadOnlyList<ScoredSubset> actual, NaiveScore[] expected)
    {
        actual.Select(subset => string.Join(' ', subset.SelectedIndices)).Should().Equal(expected.Select(e => string.Join(' ', e.Subset)));
        foreach (var (subset, score) in actual.Zip(expected))
        {
            subset.Status.Should().Be(SelectionStatus.Optimal);
            subset.CrossValidationLoss.ShouldBeNear(score.Loss);
        }
    }
}
