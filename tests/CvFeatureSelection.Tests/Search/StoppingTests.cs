using CvFeatureSelection.Audit;
using CvFeatureSelection.Tests.Resumption;

namespace CvFeatureSelection.Tests.Search;

/// <summary>Fits made of several searches, stopped part of the way through.</summary>
public class StoppingTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(21, features: 8) with { Hinge = true };
    private static readonly CvSvmSelector Selector = Data.Configure(new CvSvmSelector()).WithThreads(1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Wherever_a_grid_and_its_sizes_are_stopped_every_claim_holds(bool smallest)
    {
        double[] gammas = [0.01, 100];
        var ranks = gammas.ToDictionary(gamma => gamma, gamma => (Data.Naive with { Gamma = gamma }).Rank().ToArray());
        var selector = Selector.WithGammaGrid(gammas).WithBestOfEachSize().WithAlternatives(3);
        selector = smallest ? selector.WithOneStandardErrorRule() : selector;
        var whole = selector.Fit(Data.X, Data.Y);
        var provenCounts = new HashSet<int>();

        for (int bounds = 1; ; bounds += 3)
        {
            var result = FitUntil(selector, bounds);

            var rank = ranks[result.Gamma];
            double BestOfSize(int size) => rank.First(score => score.Subset.Length == size).Loss;
            result.CrossValidationLoss.ShouldBeNear(rank.Single(score => score.Subset.SequenceEqual(result.SelectedIndices)).Loss);
            double ceiling = smallest ? BestOfSize(result.SelectedIndices.Count) : ranks.Values.Min(scores => scores[0].Loss);
            result.LowerBound.Should().BeLessThanOrEqualTo(ceiling * (1 + Naive.Tie));
            foreach (var size in result.BestOfEachSize.Where(size => size.Status == SelectionStatus.Optimal))
            {
                size.CrossValidationLoss.ShouldBeNear(BestOfSize(size.SelectedIndices.Count));
            }

            // The sizes start once the ranking is proven, and only the rule makes it depend on them.
            bool ranked = result.Alternatives[0].Status == SelectionStatus.Optimal;
            (ranked || smallest || result.BestOfEachSize.Count == 1).Should().BeTrue();
            if (ranked)
            {
                var allowed = rank.Where(score => !smallest || score.Subset.Length <= whole.SelectedIndices.Count);
                result.Gamma.Should().Be(whole.Gamma);
                result.Alternatives.Select(found => found.CrossValidationLoss).ShouldBeNear(allowed.Take(3).Select(score => score.Loss));
            }

            provenCounts.Add(result.BestOfEachSize.Count(size => size.Status == SelectionStatus.Optimal));
            if (result.Status != SelectionStatus.Cancelled)
            {
                result.Status.Should().Be(SelectionStatus.Optimal);
                result.SelectedIndices.Should().Equal(whole.SelectedIndices);
                break;
            }
        }

        provenCounts.Should().Contain([0, 9]).And.HaveCountGreaterThan(4, "the stops fell before, among and after the sizes' proofs");
    }

    [Fact]
    public void Stopped_search_takes_a_better_subset_from_another_and_stays_unproven()
    {
        var problem = Selector.ToProblem(Data.X, Data.Y).Problem;
        var best = Data.Naive.Rank().First();
        var search = new CvFeatureSelection.Search(problem, new());
        search.Run(new Deadline(TimeSpan.Zero, default));
        var empty = search.Best;

        search.Include(problem.Evaluate(best.Subset, Deadline.Never));
        search.Include(empty);

        empty.Subset.Should().BeEmpty();
        search.Best.Subset.Should().Equal(best.Subset);
        search.Status.Should().Be(SelectionStatus.TimeLimit);
        search.State.LowerBound.Should().Be(0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Search_that_ran_out_of_work_goes_on_to_a_proof_without_a_warning(bool onWorkers)
    {
        const int Wanted = 30;
        var problem = Deceptive.Data.ToProblem() with { Wanted = Wanted };
        var search = new CvFeatureSelection.Search(problem, new() { WorkBudget = 3_000_000 });
        search.Run(Deadline.Never);
        search.Status.Should().Be(SelectionStatus.Unproven);
        search.State.Warnings.Should().BeEmpty();
        search.State.OpenNodes.Should().HaveCountGreaterThan(1).And.OnlyContain(node => node.Bound <= Deceptive.BestBelow(node));
        using var remote = new RemoteSolver(new SimulatedCluster(SimulatedCluster.AtOnce(2)), problem);

        search.ContinueWith(onWorkers ? remote : new BuiltInSolver());
        search.IsUnfinished.Should().BeTrue();
        search.Run(Deadline.Never);

        search.Status.Should().Be(SelectionStatus.Optimal);
        search.State.Warnings.Should().BeEmpty();
        search.State.Pool.Ranking().Select(subset => subset.Loss).ShouldBeNear(Deceptive.Losses.Order().Take(Wanted));
    }

    [Fact]
    public void Plan_that_is_advanced_briefly_at_first_keeps_its_bound_and_ends_with_the_true_ranking()
    {
        const int Wanted = 20;
        var problem = Deceptive.Data.ToProblem() with { Wanted = Wanted };
        int unfinished = 0;
        for (long work = 0; work < 100_000_000; work = 2 * work + 100_000)
        {
            using var plan = new SearchPlan(problem, new(), Deadline.Never);
            plan.AdvanceBriefly(work, Deadline.Never);
            double early = plan.Conclude(Deadline.Never).LowerBound;
            unfinished += plan.IsUnfinished && early > 0 ? 1 : 0;

            plan.Advance(Deadline.Never);

            var findings = plan.Conclude(Deadline.Never);
            findings.Status.Should().Be(SelectionStatus.Optimal);
            findings.Alternatives.Select(subset => subset.Evaluation.Loss).ShouldBeNear(Deceptive.Losses.Order().Take(Wanted));
            findings.History.Select(report => report.LowerBound).Should().BeInAscendingOrder().And.Contain(early);
        }

        unfinished.Should().BePositive();
    }

    private static CvSelectionResult<int> FitUntil(CvSvmSelector selector, int bounds)
    {
        using var stop = new CancellationTokenSource();
        var solver = new BuiltInSolver { Observer = (_, _, _) => (--bounds == 0 ? stop : null)?.Cancel() };
        return selector.With(selector.Options with { Solver = solver }).Fit(Data.X, Data.Y, stop.Token);
    }
}
