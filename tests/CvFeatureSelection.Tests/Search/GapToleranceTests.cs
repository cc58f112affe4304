using CsCheck;
using static CvFeatureSelection.Tests.Search.Harness;

namespace CvFeatureSelection.Tests.Search;

public class GapToleranceTests
{
    [Fact]
    public void Tree_that_is_opened_again_under_a_bound_near_the_cutoff_is_finished_in_a_full_queue()
    {
        var problem = RandomProblem.Ordinary(5, rows: 40, features: 14).ToProblem();
        var cramped = new BuiltInSolver { QueueBytes = 0, DiveBudget = 2, Tied = TiedUse.Never };
        var tolerant = new CvFeatureSelection.Search(problem, new() { Solver = cramped, GapTolerance = 1e-7 });
        tolerant.Run(Deadline.Never);
        var exact = new CvFeatureSelection.Search(problem, new() { Solver = cramped, WorkBudget = 10 * tolerant.State.Work.Total });
        exact.State.Restore(tolerant.State.TakeSnapshot());

        exact.Run(Deadline.Never);

        (tolerant.Status, exact.Status).Should().Be((SelectionStatus.Unproven, SelectionStatus.Optimal));
    }

    [Fact]
    public void The_bound_is_true_the_gap_is_within_the_tolerance_and_nothing_is_called_optimal() =>
        ForAll(Gen.Select(Gen.Int.Uniform, AnyOf(1e-12, 0.01, 0.3), AnyOf(TiedUse.Never, TiedUse.Always), Gen.Bool), 24, sample =>
        {
            var (seed, tolerance, tied, hinge) = sample;
            var problem = RandomProblem.Ordinary(seed, features: 7) with { Hinge = hinge };
            double optimum = problem.Naive.Rank().First().Loss;
            var options = new CvOptions { GapTolerance = tolerance, Solver = new BuiltInSolver { Tied = tied } };
            var search = new CvFeatureSelection.Search(problem.ToProblem(), options);

            search.Run(Deadline.Never);

            search.Status.Should().Be(SelectionStatus.Unproven);
            search.State.LowerBound.Should().BeInRange(search.Best.Loss * (1 - tolerance), optimum * (1 + 2 * Naive.Tie));
        });

    [Fact]
    public void What_a_tolerance_skipped_is_still_open_for_an_exact_search() => ForAll(Gen.Int.Uniform, 8, seed =>
    {
        var problem = RandomProblem.Ordinary(seed, features: 7);
        var posed = problem.ToProblem() with { Wanted = 5 };
        var rough = new CvFeatureSelection.Search(posed, new() { GapTolerance = 0.5 });
        rough.Run(Deadline.Never);
        var exact = new CvFeatureSelection.Search(posed, new());
        exact.State.Restore(rough.State.TakeSnapshot());

        exact.Run(Deadline.Never);

        exact.Status.Should().Be(SelectionStatus.Optimal);
        exact.State.Pool.Ranking().Select(found => found.Loss).ShouldBeNear(problem.Naive.Rank().Take(5).Select(score => score.Loss));
    });

    [Theory]
    [InlineData(0.2, false)]
    [InlineData(0.1, false)]
    [InlineData(0.1 - 1e-10, false)]
    [InlineData(0.09, true)]
    [InlineData(0, true)]
    public void The_tree_is_opened_again_only_for_less_tolerance_and_keeps_its_bound(double tolerance, bool reopens)
    {
        var posed = RandomProblem.Ordinary(1, features: 7).ToProblem();
        var rough = new CvFeatureSelection.Search(posed, new() { GapTolerance = 0.1 });
        rough.Run(Deadline.Never);
        var resumed = new SearchState(posed) { GapTolerance = tolerance };
        resumed.Restore(rough.State.TakeSnapshot());

        resumed.BeginRun();

        resumed.OpenNodes.Select(node => (node.OpenCount, node.Bound)).Should().Equal(reopens ? [(7, 0.0)] : []);
        resumed.IsExhausted.Should().BeFalse();
        resumed.LowerBound.Should().Be(rough.State.LowerBound).And.BePositive();
    }

    [Fact]
    public void A_tolerance_ends_a_long_proof_early_and_says_so()
    {
        var reference = LargeCase.Named("sonar, squared, γ = 100");
        var data = Table.Load(reference.File);

        var result = reference.Configure(new CvLsSvmSelector(), data).WithGapTolerance(0.1).WithTimeLimit(Timeout.InfiniteTimeSpan)
            .Fit(data.X, data.Y);

        result.Status.Should().Be(SelectionStatus.Unproven);

        // A subset that is found late leaves a narrower gap, since the bound has been raised against a worse one.
        result.Gap.Should().BeInRange(0.05, 0.1);
        result.LowerBound.Should().BeLessThan(reference.CrossValidationLoss);
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.Unproven).Which.Message.Should().Contain("10%");
    }

    [Theory]
    [InlineData(-0.1)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_tolerance_that_is_no_fraction_is_refused(double tolerance)
    {
        Action[] setters =
        [
            () => new CvSvmSelector().WithGapTolerance(tolerance),
            () => new CvRegressionSelector().WithGapTolerance(tolerance),
            () => new TableSelector().WithGapTolerance(tolerance),
        ];

        setters.Should().AllSatisfy(set => set.Should().Throw<ArgumentOutOfRangeException>().WithMessage("*0.001 stands for 0.1%*"));
    }
}
