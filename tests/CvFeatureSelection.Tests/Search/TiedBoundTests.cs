using CsCheck;
using static CvFeatureSelection.Tests.Search.Harness;

namespace CvFeatureSelection.Tests.Search;

/// <summary>The bound that ties the folds: forced on where the oracle can check it, and left to itself on large problems.</summary>
public class TiedBoundTests
{
    private const string Sonar = "sonar, squared, γ = 0.0056";

    private static readonly Gen<TiedHub> AnyHub = AnyOf(Enum.GetValues<TiedHub>());

    [Fact]
    public void No_tied_bound_exceeds_its_best_allowed_completion()
    {
        int tight = 0;
        ForAll(Gen.Select(Awkward(5, 8), AnyHub, AnyOf(1, 10), Gen.Int[0, 3], Gen.Int[3, 12]), 60, sample =>
        {
            var (problem, hub, alternatives, min, max) = sample;
            bool IsAllowed(int[] subset) => subset.Length >= min && subset.Length <= max;
            double[] losses = [.. Naive.Subsets(problem.X[0].Length)
                .Select(subset => IsAllowed(subset) ? problem.Naive.Score(subset).Loss : double.PositiveInfinity)];
            void Check(int[] chosen, int[] open, double bound)
            {
                int taken = chosen.Sum(j => 1 << j), free = open.Sum(j => 1 << j);
                double best = losses.Where((_, bits) => (bits & ~free) == taken).Min();
                bound.Should().BeLessThanOrEqualTo(best * (1 + 1e-12));
                tight += bound > 0.99 * best ? 1 : 0;
            }

            var solver = new BuiltInSolver { Tied = TiedUse.Always, Hub = hub, Observer = Check };
            var result = new Harness(problem) { Alternatives = alternatives, Min = min, Max = max, Solver = solver }.Fit();

            ExactnessTests.ShouldMatch(result, problem.Naive.Rank(IsAllowed).Take(alternatives));
        });

        tight.Should().BeGreaterThan(500, "bounds far below the truth would pass without showing anything");
    }

    [Fact]
    public void Reduced_equations_give_a_loss_within_the_margin_where_taken_and_open_columns_are_both_all_but_dependent() =>
        ForAll(Gen.Int.Uniform, 12, seed =>
        {
            // Columns 0 and 1 are taken, and column 2 leans on their difference. The label is in the difference of columns 2 and 3.
            const double Apart = 2e-5;
            var plain = RandomProblem.Ordinary(seed, rows: 60, features: 6, folds: 3) with { Hinge = false, Gamma = 1e14 };
            double[] Row(double[] z, int i) => [z[1], z[1] + Apart * z[3], z[3] + z[5], z[3] + z[5] + Apart * (plain.Y[i] + z[0] / 2)];
            var given = plain with { X = [.. plain.X.Select(Row)] };
            var problem = given.ToProblem();
            var lanes = problem.Equations<Scalar>(Deadline.Never);
            using var arena = new Arena();
            var work = new TiedWork(_ => true);
            var model = new TiedModelBuilder(problem, lanes, rows: null).Build(TiedHub.Pooled, arena, work);

            var node = new NodeReducer(model, arena, work).Reduce([Decision.In, Decision.In, Decision.Open, Decision.Open]);

            double loss = problem.LossUnit * Enumerable.Range(0, lanes.Length).Sum(lane => LossWithBoth(node[lane]));
            double truth = given.Naive.Score([0, 1, 2, 3]).Loss;
            loss.Should().BeApproximately(truth, RoundOffMargin.Of(problem, lanes, Deadline.Never).At(truth));
        });

    [Fact]
    public void Hubs_threads_and_a_full_queue_change_no_answer() => ForAll(Gen.Select(Awkward(16, 19), AnyHub), 6, sample =>
    {
        var (problem, hub) = sample;
        var plain = new Harness(problem) { Alternatives = 3, Solver = new() { Tied = TiedUse.Never } };
        var expected = plain.Fit();

        Harness[] others =
        [
            plain with { Threads = 3, Solver = new() { Tied = TiedUse.AtOnce, Hub = hub, DiveBudget = 3 } },
            plain with { Threads = 2, Solver = new() { Tied = TiedUse.AtOnce, QueueBytes = 0, DiveBudget = 3 } },
        ];
        foreach (var result in others.Select(other => other.Fit()))
        {
            result.Status.Should().Be(SelectionStatus.Optimal);
            result.Alternatives.Select(found => found.SelectedIndices).Should()
                .BeEquivalentTo(expected.Alternatives.Select(found => found.SelectedIndices), options => options.WithStrictOrdering());
        }
    });

    [Theory]
    [InlineData(Sonar)]
    [InlineData("sonar, hinge, γ = 0.0056")]
    [InlineData("sonar, squared, γ = 0.0056, at most 10")]
    [InlineData("n300-p60, squared, γ = 100")]
    [InlineData("n1000-p80, squared, γ = 100")]
    public void A_large_reference_optimum_is_proven_within_little_work(string name)
    {
        // The per-fold bound alone needs many times as much.
        const long Work = 1_000_000_000;
        var expected = LargeCase.Named(name);
        var search = new CvFeatureSelection.Search(ToProblem(expected), new() { WorkBudget = Work });

        search.Run(Deadline.Never);

        ShouldBeProven(search, expected);
    }

    [Fact]
    public void A_search_that_is_stopped_again_and_again_keeps_true_bounds_and_ends_proven()
    {
        var expected = LargeCase.Named(Sonar);
        var search = new CvFeatureSelection.Search(ToProblem(expected), new());
        var bounds = new List<double>();

        for (long slice = 5_000_000; search.IsUnfinished; slice += slice / 2)
        {
            long end = search.State.Work.Total + slice;
            RunUntil(search, end, TimeSpan.MaxValue);
            bounds.Add(search.State.LowerBound);

            // About a millisecond.
            search.State.Work.Total.Should().BeLessThan(end + 3_000_000);
        }

        ShouldBeProven(search, expected);
        bounds.Should().HaveCountGreaterThan(4).And.BeInAscendingOrder();
    }

    [Fact]
    public void A_work_budget_too_small_for_the_root_still_raises_the_bound()
    {
        var search = new CvFeatureSelection.Search(ToProblem(LargeCase.Named(Sonar)), new() { WorkBudget = 40_000_000 });

        search.Run(Deadline.Never);

        search.Status.Should().Be(SelectionStatus.Unproven);
        search.State.OpenNodes.Should().HaveCountGreaterThan(10).And.OnlyContain(node => node.Bound > 0);
    }

    [Fact]
    public void A_size_starts_from_the_multipliers_of_another()
    {
        var problem = ToProblem(LargeCase.Named(Sonar));
        CvFeatureSelection.Search Run(int size, WarmStartCache cache)
        {
            var exactly = problem with { Constraints = problem.Constraints with { Min = size, Max = size } };
            var search = new CvFeatureSelection.Search(exactly, new() { WarmStarts = cache });
            search.Run(Deadline.Never);
            return search;
        }

        var shared = new WarmStartCache();
        Run(9, shared);
        CvFeatureSelection.Search warm = Run(10, shared), cold = Run(10, new());

        ShouldBeProven(warm, LargeCase.Named(Sonar + ", at most 10"));
        warm.State.Work.Total.Should().BeLessThan(cold.State.Work.Total);
    }

    /// <summary>xᵀG·x for the completion that takes both open columns, by Cramer's rule.</summary>
    private static double LossWithBoth(PartEquations equations)
    {
        var (a, g, _) = equations;
        double determinant = a[0, 0] * a[1, 1] - a[0, 1] * a[0, 1];
        double[] x = [(a[2, 0] * a[1, 1] - a[2, 1] * a[0, 1]) / determinant, (a[2, 1] * a[0, 0] - a[2, 0] * a[0, 1]) / determinant, -1];
        return (from i in Enumerable.Range(0, 3) from j in Enumerable.Range(0, 3) select x[i] * g[i, j] * x[j]).Sum();
    }

    private static Problem ToProblem(LargeCase reference)
    {
        var data = Table.Load(reference.File);
        var given = new RandomProblem(data.X, data.Y, data.Folds) { Hinge = reference.IsHinge, Standardize = true };
        var problem = given.ToProblem() with { Gamma = reference.Gamma };
        return problem with { Constraints = problem.Constraints with { Max = reference.MaxFeatures ?? problem.Constraints.Max } };
    }

    private static void ShouldBeProven(CvFeatureSelection.Search search, LargeCase expected)
    {
        search.Status.Should().Be(SelectionStatus.Optimal);
        search.Best.Subset.Should().Equal(expected.Selected);
        search.Best.Loss.ShouldBeNear(expected.CrossValidationLoss);
    }
}
