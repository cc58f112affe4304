namespace CvFeatureSelection.Tests.Search;

/// <summary>How searches share time, on a clock that moves with their work and with nothing else.</summary>
public class PlanTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(8, rows: 60, features: 22) with { Hinge = true };

    [Fact]
    public void Hard_first_gamma_gets_the_time_that_the_easy_ones_leave()
    {
        // At the tiny values no subset moves a score, so the empty one wins at once.
        var options = new CvOptions { Gammas = [100, .. Enumerable.Repeat(1e-20, 9)] };
        var (whole, needed) = Run(options, TimeSpan.MaxValue);
        var (_, hardAlone) = Run(options with { Gammas = [100] }, TimeSpan.MaxValue);

        var (limited, _) = Run(options, 2 * needed);

        hardAlone.Should().BeGreaterThan(2 * needed / 10, "its first share is too short");
        limited.Status.Should().Be(SelectionStatus.Optimal);
        limited.Best.Subset.Should().Equal(whole.Best.Subset);
    }

    [Fact]
    public void Main_search_gets_the_time_that_the_sizes_leave()
    {
        // So many alternatives make the main search far harder than all the sizes.
        var options = new CvOptions { Alternatives = 1000, BestOfEachSize = true };
        var small = RandomProblem.Ordinary(8, rows: 60, features: 11).ToProblem() with { Wanted = options.Alternatives };
        var (whole, needed) = RunByReadings(small, options, TimeSpan.MaxValue);
        var (_, mainAlone) = RunByReadings(small, options with { BestOfEachSize = false }, TimeSpan.MaxValue);

        var (limited, _) = RunByReadings(small, options, 1.25 * needed);

        mainAlone.Should().BeGreaterThan(1.25 * needed / 2, "its first share is too short");
        limited.Status.Should().Be(SelectionStatus.Optimal);
        limited.Alternatives.Select(Loss).Should().Equal(whole.Alternatives.Select(Loss));
        limited.Sizes.Select(Loss).Should().Equal(whole.Sizes.Select(Loss));
    }

    [Fact]
    public void Without_a_limit_the_clock_changes_no_step()
    {
        var problem = (RandomProblem.Ordinary(8, rows: 900, features: 24) with { Hinge = true }).ToProblem();
        (long Work, long Evaluations) Effort(TimeSpan perReading)
        {
            var search = new CvFeatureSelection.Search(problem, new());
            search.Run(new(TimeSpan.MaxValue, default, new FakeClock { OnRead = clock => clock.Advance(perReading) }));
            search.Status.Should().Be(SelectionStatus.Optimal);
            return (search.State.Work.Total, search.State.Evaluations);
        }

        Effort(TimeSpan.FromMinutes(1)).Should().Be(Effort(TimeSpan.Zero));
    }

    [Fact]
    public void Deadline_anywhere_in_a_search_loses_no_subtree()
    {
        var given = RandomProblem.Ordinary(4, rows: 16, features: 9, folds: 2) with { Hinge = true };
        var problem = given.ToProblem() with { Wanted = 12 };
        double[] expected = [.. given.Enumeration.Losses([], [.. Enumerable.Range(0, 9).Select(j => new[] { j })]).Order().Take(12)];
        int stopsInTree = 0;
        for (int readings = 1; ; readings += 2)
        {
            var search = new CvFeatureSelection.Search(problem, new() { Solver = new BuiltInSolver { DiveBudget = 3 } });
            var ticking = new FakeClock { OnRead = clock => clock.Advance(TimeSpan.FromSeconds(1)) };
            search.Run(new(TimeSpan.FromSeconds(readings), default, ticking));
            if (!search.IsUnfinished)
            {
                break;
            }

            stopsInTree += search.State.OpenNodes.Count > 1 ? 1 : 0;
            search.Run(Deadline.Never);
            search.Status.Should().Be(SelectionStatus.Optimal);
            search.State.Pool.Ranking().Select(subset => subset.Loss).ShouldBeNear(expected);
        }

        stopsInTree.Should().BeGreaterThan(10);
    }

    [Fact]
    public void Solver_that_forgets_its_status_proves_nothing()
    {
        var findings = SearchPlan.Run(Data.ToProblem(), new() { Solver = new ForgetfulSolver() }, Deadline.Never);

        findings.Status.Should().Be(SelectionStatus.Unproven);
        findings.LowerBound.Should().Be(0);
    }

    [Fact]
    public void Work_budget_ends_a_search_unproven_and_the_same_each_time()
    {
        var problem = RandomProblem.Ordinary(5, rows: 60, features: 50).ToProblem();
        Findings Fit() => SearchPlan.Run(problem, new() { WorkBudget = 20_000_000 }, Deadline.Never);

        var (first, second) = (Fit(), Fit());

        first.Status.Should().Be(SelectionStatus.Unproven);
        second.Best.Subset.Should().Equal(first.Best.Subset);
        second.LowerBound.Should().Be(first.LowerBound);
    }

    private static double Loss(RankedSubset subset) => subset.Evaluation.Loss;

    /// <summary>Each bound takes a second.</summary>
    private static (Findings Findings, TimeSpan Took) Run(CvOptions options, TimeSpan limit)
    {
        var clock = new FakeClock();
        var solver = new BuiltInSolver { Observer = (_, _, _) => clock.Advance(TimeSpan.FromSeconds(1)) };
        var deadline = new Deadline(limit, default, clock);
        var findings = SearchPlan.Run(Data.ToProblem(), options with { Solver = solver }, deadline);
        return (findings, deadline.Elapsed);
    }

    /// <summary>Each reading of the clock, of which every evaluation makes a few, takes a second.</summary>
    private static (Findings Findings, TimeSpan Took) RunByReadings(Problem problem, CvOptions options, TimeSpan limit)
    {
        var deadline = new Deadline(limit, default, new FakeClock { OnRead = clock => clock.Advance(TimeSpan.FromSeconds(1)) });
        return (SearchPlan.Run(problem, options, deadline), deadline.Elapsed);
    }

    private sealed class ForgetfulSolver : ISolver
    {
        public SelectionStatus Solve(SearchState state) => default;
    }
}
