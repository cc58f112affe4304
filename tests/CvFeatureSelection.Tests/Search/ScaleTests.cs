using CsCheck;
using static CvFeatureSelection.Tests.Search.Harness;

namespace CvFeatureSelection.Tests.Search;

public class ScaleTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void More_than_64_features_are_proven(bool hinge)
    {
        // Each row shows its class in one column only, so every column is needed.
        var random = new Random(1);
        int[] y = [.. Enumerable.Range(0, 4000).Select(_ => 2 * random.Next(2) - 1)];
        double[][] x = [.. y.Select(
            (label, i) => Enumerable.Range(0, 80).Select(j => (j == i / 5 % 80 ? label : 0) + 0.01 * random.NextDouble()).ToArray())];
        var problem = new RandomProblem(x, y, [.. y.Select((_, i) => i % 5)]) { Hinge = hinge };

        var result = problem.Fit();

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(Enumerable.Range(0, 80));
    }

    [Theory]
    [InlineData(900, 10, 60)]
    [InlineData(4000, 9, 20)]
    [InlineData(96_000, 7, 4)]
    public void Merged_rows_lose_no_subset(int rows, int features, int cases) => ForAll(
        Gen.Select(Gen.Int.Uniform, Gen.Int[0, 3], Gen.Int[2, 10]),
        cases,
        sample => MergedRowsLoseNoSubset(RandomProblem.Ordinary(sample.Item1, rows, features), sample.Item2, sample.Item3));

    private static void MergedRowsLoseNoSubset(RandomProblem ordinary, int kind, int max)
    {
        var problem = ordinary with { Hinge = true };
        problem = kind switch
        {
            0 => problem.Weighted(max),
            1 => problem with { X = [.. problem.X.Select(row => row.Select(value => Math.Round(value)).ToArray())] },
            2 => problem.WithColumn(1, (row, i) => row[1] + 4 * problem.Y[i]).WithColumn(3, (row, _) => row[1] + 0.3 * row[3]),
            _ => problem,
        };

        // The evaluator, which other tests hold to the oracle, is quick enough to score every subset of so many rows.
        var posed = problem.Configure(new CvSvmSelector()).ToProblem(problem.X, problem.Y).Problem;
        posed.RowsApart().Should().BeLessThan(posed.RowsPerFold() / 4);
        posed.Equations<Scalar>(Deadline.Never);
        double[] losses = [.. Naive.Subsets(problem.X[0].Length)
            .Select(subset => subset.Length <= max ? posed.Evaluate(subset, Deadline.Never).Loss : double.MaxValue)];
        void Check(int[] chosen, int[] open, double bound)
        {
            int taken = chosen.Sum(j => 1 << j), free = open.Sum(j => 1 << j);
            bound.Should().BeLessThanOrEqualTo(losses.Where((_, bits) => (bits & ~free) == taken).Min());
        }

        var result = new Harness(problem) { Max = max, Alternatives = 4, Solver = new() { Observer = Check } }.Fit();

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Alternatives.Select(found => found.CrossValidationLoss).ShouldBeNear(losses.Order().Take(4), 2e-9);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Wide_data_ends_unproven_at_a_subset_that_no_add_drop_or_swap_improves(bool hinge)
    {
        const int Features = 420, Most = 6;
        var problem = RandomProblem.Ordinary(3, rows: 30, features: Features, folds: 3) with { Hinge = hinge };
        double Loss(IEnumerable<int> subset) => problem.Naive.Score(subset).Loss;
        IEnumerable<int[]> Adds(int[] subset) => Enumerable.Range(0, Features).Except(subset).Select(j => (int[])[.. subset, j]);
        int[] forward = Enumerable.Range(0, Most).Aggregate(Array.Empty<int>(), (subset, _) => Adds(subset).MinBy(Loss));

        var result = hinge
            ? problem.Configure(new CvSvmSelector()).WithMaxFeatures(Most).Fit(problem.X, problem.Y)
            : problem.Configure(new CvLsSvmSelector()).WithMaxFeatures(Most).Fit(problem.X, problem.Y);

        int[] found = [.. result.SelectedIndices];
        int[][] drops = [.. found.Select(j => found.Except([j]).ToArray())];
        var neighbours = drops.Concat(drops.SelectMany(Adds)).Concat(found.Length < Most ? Adds(found) : []);
        result.CrossValidationLoss.ShouldBeNear(Loss(found));
        result.CrossValidationLoss.Should().BeLessThanOrEqualTo(neighbours.Append(forward).Min(Loss) * (1 + 1e-9));
        result.Status.Should().Be(SelectionStatus.Unproven);
        result.Warnings.Select(warning => warning.Kind).Should().Contain([WarningKind.Unproven, WarningKind.TooFewRows]);
    }

    [Fact]
    public void Over_400_features_are_proven_when_there_are_rows_to_spare()
    {
        // Each of the first three columns shows the class through noise of its own, and the others are noise alone.
        var random = new Random(1);
        int[] y = [.. Enumerable.Range(0, 900).Select(_ => 2 * random.Next(2) - 1)];
        double[] Row(int label) => [.. Enumerable.Range(0, 410).Select(j => (j < 3 ? label : 0) + 6 * random.NextDouble())];
        double[][] x = Array.ConvertAll(y, Row);

        var result = new CvLsSvmSelector().WithFolds(2).WithStandardization().WithGamma(0.01).WithMaxFeatures(3)
            .WithTimeLimit(Timeout.InfiniteTimeSpan).Fit(x, y);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(0, 1, 2);
    }

    [Fact]
    public void The_best_single_feature_of_wide_data_is_proven()
    {
        var problem = RandomProblem.Ordinary(4, features: 600);
        int[][] subsets = [[], .. Enumerable.Range(0, 600).Select(j => new[] { j })];

        ExactnessTests.ShouldMatch(
            new Harness(problem) { Max = 1, Alternatives = 3 }.Fit(), subsets.Select(problem.Naive.Score).OrderBy(s => s.Loss).Take(3));
    }

    [Fact]
    public void Wide_data_is_proven_when_the_least_size_leaves_few_subsets()
    {
        var problem = RandomProblem.Ordinary(4, rows: 12, features: 401, folds: 2);
        var selector = problem.Configure(new CvLsSvmSelector()).WithRequiredFeatures([.. Enumerable.Range(0, 385)]);
        var subsets = Enumerable.Range(385, 17).Select(dropped => Enumerable.Range(0, 401).Where(j => j != dropped));

        var result = selector.WithMinFeatures(400).Fit(problem.X, problem.Y);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.CrossValidationLoss.ShouldBeNear(subsets.Min(subset => selector.Evaluate(problem.X, problem.Y, subset).CrossValidationLoss));
    }

    [Theory]
    [InlineData(96 << 20)]
    [InlineData(100_000)]
    public void The_lower_bound_rises_with_the_work_done_and_stays_true(long queueBytes)
    {
        var table = Table.Load("n100-p40.csv");
        double optimum = ReferenceCase.All.Single(reference => reference.File.Contains("n100-p40") && reference.IsHinge)
            .CrossValidationLoss;
        double BoundAfter(int bounds)
        {
            using var stop = new CancellationTokenSource();
            void Count(int[] chosen, int[] open, double bound)
            {
                if (--bounds == 0)
                {
                    stop.Cancel();
                }
            }

            var solver = new BuiltInSolver { Observer = Count, QueueBytes = queueBytes, Tied = TiedUse.Never };
            var result = new Harness(new(table.X, table.Y, table.Folds) { Hinge = true }) { Solver = solver, Token = stop.Token }.Fit();
            result.Status.Should().Be(SelectionStatus.Cancelled);
            return result.LowerBound;
        }

        double[] series = [BoundAfter(100), BoundAfter(250_000), BoundAfter(1_500_000), optimum];

        series.Should().BeInAscendingOrder().And.OnlyHaveUniqueItems();
    }

    [Fact]
    public void Allocation_does_not_grow_with_the_nodes_of_the_per_fold_search()
    {
        var table = Table.Load("wdbc.csv");

        // One long dive, because the queue of nodes that are put aside does grow, up to its limit.
        var solver = new BuiltInSolver { DiveBudget = int.MaxValue, Tied = TiedUse.Never };
        var harness = new Harness(new(table.X, table.Y, table.Folds) { Standardize = true }) { Solver = solver };

        long Allocated(int run)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            harness.Fit();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // This search bounds about 50,000 nodes and visits several times as many. Later runs find their stack in the pool.
        Enumerable.Range(0, 3).Min(Allocated).Should().BeLessThan(2_000_000);
    }

    [Fact]
    public void A_least_size_past_the_limit_is_refused()
    {
        var problem = RandomProblem.Ordinary(6, features: 1200);

        var fit = () => new CvSvmSelector().WithMinFeatures(1001).Fit(problem.X, problem.Y);

        fit.Should().Throw<ArgumentException>().WithMessage("*too large*at least 1001 features*");
    }

    [Theory]
    [InlineData(20_001, 1, "20001 folds")]
    [InlineData(2_000, 300, "folds × features² is 180,000,000")]
    [InlineData(1_200, 500, "folds × rows × features is 720,000,000")]
    public void A_problem_past_the_limits_is_refused(int rows, int features, string cause)
    {
        var problem = RandomProblem.Ordinary(6, rows, features);

        var fit = () => new CvSvmSelector().WithFolds(FoldScheme.LeaveOneOut).Fit(problem.X, problem.Y);

        fit.Should().Throw<ArgumentException>().WithMessage($"*too large*{cause}*");
    }
}
