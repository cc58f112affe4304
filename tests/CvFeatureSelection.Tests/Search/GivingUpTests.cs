namespace CvFeatureSelection.Tests.Search;

public class GivingUpTests
{
    [Fact]
    public void A_hopeless_proof_is_given_up_when_no_time_limit_is_set()
    {
        // The clock stands still, so that the default limit cannot come first on a slow machine. Work limits the test instead.
        const long MostWork = 200_000_000_000;
        var search = new CvFeatureSelection.Search(RandomProblem.Ordinary(5, rows: 60, features: 150).ToProblem(threads: 2), new());

        Harness.RunUntil(search, MostWork);

        search.Status.Should().Be(SelectionStatus.Unproven);
        search.State.LowerBound.Should().BeLessThan(search.Best.Loss);
        search.State.Warnings.Should().ContainSingle().Which.Message.Should().Contain("out of reach");
    }

    [Theory]
    [InlineData(true, SelectionStatus.Unproven)]
    [InlineData(false, SelectionStatus.Cancelled)]
    public void A_bad_outlook_is_reported_and_ends_only_a_search_that_gives_up_early(bool givesUpEarly, SelectionStatus expected)
    {
        const long Horizon = 8_000_000_000;
        var problem = RandomProblem.Ordinary(5, rows: 30, features: 64).ToProblem(threads: 2);
        var search = new CvFeatureSelection.Search(problem, new() { Horizon = Horizon, GivesUpEarly = givesUpEarly });

        Harness.RunUntil(search, Horizon);

        (search.Status, search.State.History.ToArray()[^1].Outlook).Should().Be((expected, ProofOutlook.OutOfReach));
    }

    [Theory]
    [InlineData(2000, false, ProofOutlook.OutOfReach)]
    [InlineData(999, false, ProofOutlook.OutOfReach)]
    [InlineData(950, false, ProofOutlook.InReach)]
    [InlineData(400, false, ProofOutlook.InReach)]
    [InlineData(400, true, ProofOutlook.OutOfReach)]
    public void An_idle_bound_is_written_off_unless_the_open_nodes_drain_in_time(int openLater, bool queueIsFull, ProofOutlook expected)
    {
        const long Work = 10_000_000_000;
        var state = new SearchState(RandomProblem.Ordinary(5, rows: 60, features: 70).ToProblem());
        state.Offer([0]);
        var forecast = new ProofForecast(state, Limits.DefaultHorizon);

        state.Work.Add(Work);
        forecast.Look(queueIsFull, () => 1000).Should().Be(ProofOutlook.Unknown);
        state.Work.Add(Work);

        forecast.Look(queueIsFull, () => openLater).Should().Be(expected);
    }
}
