using CsCheck;
using static CvFeatureSelection.Tests.Search.Harness;

namespace CvFeatureSelection.Tests.Search;

public class ExactnessTests
{
    private static readonly Gen<int> AnyLanes = AnyOf(1, 2, 4, 8);

    [Fact]
    public void Search_equals_naive_enumeration() => ForAll(Gen.Select(Awkward(1, 9), AnyLanes), 200, sample =>
        ShouldMatch(new Harness(sample.Item1) { Lanes = sample.Item2 }.Fit(), sample.Item1.Naive.Rank().Take(1)));

    [Fact]
    public void No_bound_exceeds_its_best_completion()
    {
        int tight = 0;
        ForAll(Gen.Select(Awkward(7, 9), AnyLanes, AnyOf(1, 10, 60)), 100, sample =>
        {
            var (problem, lanes, alternatives) = sample;
            double[] losses = [.. Naive.Subsets(problem.X[0].Length).Select(subset => problem.Naive.Score(subset).Loss)];
            void Check(int[] chosen, int[] open, double bound)
            {
                int taken = chosen.Sum(j => 1 << j), free = open.Sum(j => 1 << j);
                double best = losses.Where((_, bits) => (bits & ~free) == taken).Min();
                bound.Should().BeLessThanOrEqualTo(best * (1 + 1e-12));
                tight += bound > 0.99 * best ? 1 : 0;
            }

            // Asking for alternatives keeps more of the tree alive.
            new Harness(problem) { Lanes = lanes, Alternatives = alternatives, Solver = new() { Observer = Check } }.Fit();
        });

        tight.Should().BeGreaterThan(500, "bounds far below the truth would pass without showing anything");
    }

    [Fact]
    public void Splitting_and_deepening_lose_no_subset() =>
        ForAll(Gen.Select(Awkward(8, 10), AnyOf(0L, 1 << 20), Gen.Int[1, 12], Gen.Int[0, 3], Gen.Int[3, 12]), 50, sample =>
        {
            var (problem, bytes, wanted, min, max) = sample;
            var solver = new BuiltInSolver { DiveBudget = 2, QueueBytes = bytes };

            var result = new Harness(problem) { Solver = solver, Alternatives = wanted, Min = min, Max = max }.Fit();

            ShouldMatch(result, problem.Naive.Rank(subset => subset.Length >= min && subset.Length <= max).Take(wanted));
            result.History.Should().OnlyContain(moment => moment.LowerBound <= result.CrossValidationLoss);
        });

    [Fact]
    public void Shortcuts_near_the_size_limit_lose_no_subset() =>
        ForAll(Gen.Select(Awkward(6, 11), AnyLanes, Gen.Int[1, 4], Gen.Bool, Gen.Int[1, 5]), 80, sample =>
        {
            var (problem, lanes, max, exactly, wanted) = sample;
            int min = exactly ? max : 0;

            var result = new Harness(problem) { Lanes = lanes, Alternatives = wanted, Min = min, Max = max }.Fit();

            ShouldMatch(result, problem.Naive.Rank(subset => subset.Length >= min && subset.Length <= max).Take(wanted));
        });

    [Fact]
    public void Local_search_copes_with_more_required_features_than_free_ones()
    {
        var problem = RandomProblem.Ordinary(7, rows: 60, features: 20) with { Hinge = true };
        int[] required = [.. Enumerable.Range(0, 14)];
        var ranking = Naive.Subsets(6).Select(free => problem.Naive.Score([.. required, .. free.Select(j => j + 14)])).OrderBy(s => s.Loss);

        var result = problem.Configure(new CvSvmSelector()).WithRequiredFeatures(required).Fit(problem.X, problem.Y);

        ShouldMatch(result, ranking.Take(1));
    }

    [Fact]
    public void Threads_vector_width_and_order_of_work_change_no_answer() => ForAll(Awkward(14, 18), 20, problem =>
    {
        var plain = new Harness(problem) { Lanes = 1, Alternatives = 3 };
        var expected = plain.Fit();
        expected.Status.Should().Be(SelectionStatus.Optimal);

        Harness[] others =
        [
            plain with { Lanes = 2, Threads = 2 },
            plain with { Lanes = 4, Threads = 3, Solver = new() { DiveBudget = 5 } },
            plain with { Lanes = 8, Threads = 7, Solver = new() { DiveBudget = 5, QueueBytes = 0 } },
        ];
        foreach (var result in others.Select(other => other.Fit()))
        {
            result.Status.Should().Be(SelectionStatus.Optimal);
            result.Alternatives.Select(Describe).Should().Equal(expected.Alternatives.Select(Describe));
            result.Model.Weights.Should().Equal(expected.Model.Weights);
        }
    });

    [Fact]
    public void Collinear_columns_in_large_units_give_the_true_optimum() =>
        ForAll(Gen.Select(Gen.Int.Uniform, Gen.Int[3, 6], AnyOf(0, 1e-5, 1e-7), AnyLanes), 40, sample =>
        {
            var (seed, exponent, noise, lanes) = sample;
            var problem = RandomProblem.Ordinary(seed, features: 8).WithColumn(7, (row, _) => row[0] + row[2] + noise * row[7]);
            problem = problem with { X = [.. problem.X.Select(row => row.Select(value => value * Math.Pow(10, exponent)).ToArray())] };

            ShouldMatch(new Harness(problem) { Alternatives = 3, Lanes = lanes }.Fit(), problem.Naive.Rank().Take(3));
        });

    [Fact]
    public void Equations_beyond_any_precision_are_not_called_optimal()
    {
        var problem = RandomProblem.Ordinary(1).WithColumn(0, (row, _) => row[0] * 1e15).WithColumn(1, (row, _) => row[0]);

        var result = problem.Fit();

        result.Status.Should().Be(SelectionStatus.NumericalTrouble);
        result.Warnings.Should().Contain(warning => warning.Kind == WarningKind.NumericalTrouble);
        result.SelectedIndices.Should()
            .Equal((problem with { Standardize = true, Gamma = 1e6 }).Naive.Rank(s => !s.Contains(1)).First().Subset);
    }

    [Fact]
    public void Equations_beyond_any_precision_report_no_bound_on_the_way()
    {
        var problem = RandomProblem.Ordinary(1).WithColumn(0, (row, _) => row[0] * 1e15).WithColumn(1, (row, _) => row[0]);
        var bounds = new List<double>();

        problem.Configure(new CvLsSvmSelector()).WithProgress(new Reports(report => bounds.Add(report.LowerBound)))
            .Fit(problem.X, problem.Y);

        bounds.Should().NotBeEmpty().And.OnlyContain(bound => bound == 0);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(true, 4)]
    [InlineData(false, 4)]
    public void A_trillion_ties_go_to_the_fewest_and_first_features(bool hinge, int min)
    {
        // Unstandardised columns this small get weights that move no score.
        var problem = RandomProblem.Ordinary(2, features: 40) with { Hinge = hinge };
        problem = problem with { X = [.. problem.X.Select(row => row.Select(value => value * 1e-14).ToArray())] };

        var result = new Harness(problem) { Min = min }.Fit();

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(Enumerable.Range(0, min));
    }

    internal static void ShouldMatch(CvSelectionResult<int> result, IEnumerable<NaiveScore> ranking)
    {
        NaiveScore[] expected = [.. ranking];
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Alternatives.Select(found => string.Join(' ', found.SelectedIndices)).Should()
            .Equal(expected.Select(score => string.Join(' ', score.Subset)));
        result.Alternatives.Zip(expected).Should()
            .AllSatisfy(pair => pair.First.CrossValidationLoss.ShouldBeNear(pair.Second.Loss));
    }

    private static (string, double) Describe(ScoredSubset subset) => (string.Join(' ', subset.SelectedIndices), subset.CrossValidationLoss);
}
