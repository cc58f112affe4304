using Microsoft.Extensions.Logging.Testing;

namespace CvFeatureSelection.Tests.Resumption;

/// <summary>Which workers a fit has when they cannot be listed, or cannot be used.</summary>
public sealed class RosterTests : IDisposable
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static readonly Table Small = Table.Load("small.csv");

    private readonly FakeClock clock = new();
    private readonly FakeLogger logger = new();
    private readonly ScriptedPool pool = new();

    private IEnumerable<string> Logged => logger.Collector.GetSnapshot().Select(record => record.Message);

    public void Dispose() => pool.Dispose();

    [Fact]
    public void Last_list_stands_through_an_outage_which_is_logged_once()
    {
        using var roster = Listing("a", "b");

        pool.List = Outage;
        ListFor(roster, seconds: 60);

        roster.Available.Should().BeEquivalentTo("a", "b");
        roster.LastFailure.Should().BeNull("no worker has failed");
        Logged.Should().ContainSingle().Which.Should().Match("The fit has 2 workers.*the last list stands: The table is down.");

        pool.List = () => ["b"];
        ListFor(roster, seconds: 2);
        roster.Available.Should().Equal("b");
    }

    [Fact]
    public void Worker_that_fails_for_longer_than_the_patience_during_an_outage_is_given_up()
    {
        using var roster = Listing("dead", "unlucky");
        pool.List = Outage;

        roster.NoteFailure("dead", "Silence.");
        ListFor(roster, seconds: 31);
        roster.NoteFailure("dead", "Silence.");
        roster.NoteFailure("unlucky", "A lost message.");
        ListFor(roster, seconds: 2);

        roster.Available.Should().Equal("unlucky");
    }

    [Fact]
    public void Each_obstacle_is_logged_when_it_appears()
    {
        pool.Obstacles = ["One is new.", "Two is deaf."];
        using var roster = Listing();

        pool.Obstacles = ["Two is deaf.", "Three has gone."];
        ListFor(roster, seconds: 5);

        Logged.Should().Equal(
            "The fit has 0 workers. One is new.", "The fit has 0 workers. Two is deaf.", "The fit has 0 workers. Three has gone.");
        roster.LastFailure.Should().Be("Two is deaf. Three has gone.");
    }

    [Fact]
    public void Fit_without_patience_proves_every_size_though_only_its_first_listing_succeeds()
    {
        int listings = 0;
        pool.List = () => listings++ == 0 ? ["worker"] : Outage();

        // With each order, the next listing falls due.
        pool.OnOrder = () => clock.Advance(Second);
        var selector = new CvSvmSelector().WithFoldAssignment(Small.Folds).WithBestOfEachSize().UseWorkers(pool);
        var (data, labels) = Dataset.Read(Small.X, Small.Y, selector.Method.Settings);

        var result = selector.Method.Fit(data, new(TimeSpan.MaxValue, default, clock), fit => new CvSelectionResult<int>(fit, labels));

        listings.Should().BeGreaterThan(2);
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(ReferenceCase.All.Single(known => known.ToString() == "small hinge 100").Selected);
    }

    [Fact]
    public void Fit_that_never_gets_a_list_ends_and_names_the_cause()
    {
        pool.List = Outage;

        var result = new CvSvmSelector().UseWorkers(pool).Fit(Small.X, Small.Y);

        result.Status.Should().Be(SelectionStatus.NoWorkers);
        result.Warnings.Select(warning => warning.Message).Should().ContainMatch("No worker*could not be listed*The table is down.");
    }

    private static string[] Outage() => throw new IOException("The table is down.");

    private WorkerRoster Listing(params string[] workers)
    {
        pool.List = () => workers;
        var roster = new WorkerRoster(pool, Patience, clock, logger);
        ListFor(roster, seconds: 2);
        return roster;
    }

    private void ListFor(WorkerRoster roster, int seconds)
    {
        for (int passed = 0; passed < seconds; passed++)
        {
            clock.Advance(Second);
            roster.Refresh();
            roster.Refresh();
        }
    }

    /// <summary>One sound worker under any name, and the lists that a test gives.</summary>
    private sealed class ScriptedPool : IWorkerPool, IWorkerSession
    {
        private SearchWorker only;

        public TimeSpan Patience => TimeSpan.Zero;
        public IReadOnlyCollection<string> Obstacles { get; set; } = [];
        public Func<string[]> List { get; set; }
        public Action OnOrder { get; set; } = () => { };

        public IWorkerSession Open(ReadOnlyMemory<byte> data)
        {
            only = new(data, threads: 1);
            return this;
        }

        public Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken) =>
            Task.FromResult<IReadOnlyCollection<string>>(List());

        public Task PrepareAsync(string worker, CancellationToken cancellationToken) => Task.CompletedTask;

        public Task<byte[]> ExchangeAsync(string worker, byte[] order, CancellationToken cancellationToken)
        {
            OnOrder();
            return only.ExchangeAsync(order);
        }

        public void Dispose() => only?.Dispose();
    }
}
