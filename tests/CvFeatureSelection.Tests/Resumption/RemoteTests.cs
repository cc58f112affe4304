using CvFeatureSelection.Audit;
using static CvFeatureSelection.Audit.SimulatedCluster;
using static CvFeatureSelection.Tests.Resumption.Deceptive;

namespace CvFeatureSelection.Tests.Resumption;

/// <summary>The search over workers, without a network. The audit has them on every task and constraint.</summary>
public sealed class RemoteTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public static TheoryData<string> Mishaps => [.. Enum.GetNames<Mishap>()];

    private string Path => System.IO.Path.Combine(folder.FullName, "search.checkpoint");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Mishaps))]
    public void Messages_that_are_lost_late_or_repeated_change_no_answer(string mishap)
    {
        // The alternatives lie all over the tree, so a lost node would show.
        const int Wanted = 60;
        int exchanges = 0;
        var cluster = new SimulatedCluster(AtOnce(4))
        {
            Solver = new() { Tied = TiedUse.Never, DiveBudget = 4 },
            NextMishap = () => ++exchanges % 4 == 0 ? Enum.Parse<Mishap>(mishap) : Mishap.None,
            NextStride = () => 300,
        };

        var search = SearchOn(cluster, wanted: Wanted);

        search.Status.Should().Be(SelectionStatus.Optimal);
        search.State.Pool.Ranking().Select(subset => subset.Loss).ShouldBeNear(Losses.Order().Take(Wanted));
        search.State.History.ToArray().Select(moment => moment.LowerBound).Should().BeInAscendingOrder();
        exchanges.Should().BeGreaterThan(20);
        cluster.Orders.Select(order => order.Worker).Distinct().Should().HaveCount(4);
        cluster.IsDisposed.Should().BeTrue();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Without_a_worker_that_answers_the_search_ends_with_its_best_subset_and_says_why(int workers)
    {
        var patience = TimeSpan.FromSeconds(30);
        var cluster = new SimulatedCluster(AtOnce(workers)) { Patience = patience, NextMishap = () => Mishap.OrderLost };

        var search = SearchOn(cluster);

        search.Status.Should().Be(SelectionStatus.NoWorkers);
        cluster.Clock.Elapsed.Should().BeGreaterThan(patience).And.BeLessThan(2 * patience);
        search.Best.Subset.Should().NotBeEmpty();
        search.State.LowerBound.Should().Be(0);
        search.State.Warnings.Should().Contain(warning => warning.Message.StartsWith("No worker", StringComparison.Ordinal)
            && warning.Message.Contains("order was lost", StringComparison.Ordinal) == workers > 0);
    }

    [Fact]
    public void Fit_cancelled_on_workers_resumes_from_its_checkpoint_on_one_machine()
    {
        var selector = Selector.WithCheckpoint(Path);
        var cluster = new SimulatedCluster(AtOnce(2)) { Solver = new() { DiveBudget = 2 }, NextStride = () => 30 };
        using var stop = new CancellationTokenSource();
        var atFirstBound = new Reports(report => (report.LowerBound > 0 ? stop : null)?.Cancel());

        var stopped = selector.UseWorkers(cluster).WithProgress(atFirstBound).Fit(Data.X, Data.Y, stop.Token);
        var resumed = selector.Fit(Data.X, Data.Y);

        stopped.Status.Should().Be(SelectionStatus.Cancelled);
        resumed.History[0].LowerBound.Should().Be(stopped.LowerBound).And.BePositive();
        resumed.Status.Should().Be(SelectionStatus.Optimal);
        resumed.CrossValidationLoss.ShouldBeNear(Optimum);
    }

    [Fact]
    public void Gap_tolerance_holds_on_workers_and_a_later_search_closes_it_from_the_checkpoint()
    {
        var loose = SearchOn(new(AtOnce(2)), Path, tolerance: 0.1);
        var exact = SearchOn(WithLateWorker(), Path);

        loose.Status.Should().Be(SelectionStatus.Unproven);
        loose.Best.Loss.Should().BeGreaterThan(Optimum * (1 + 1e-6), "the tolerance must have hidden the optimum");
        loose.State.LowerBound.Should().BeInRange(0.9 * loose.Best.Loss, Optimum);
        exact.Status.Should().Be(SelectionStatus.Optimal);
        exact.Best.Loss.ShouldBeNear(Optimum);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    public void Search_stopped_with_a_gap_tolerance_resumes_with_less_on_a_cluster_whose_second_worker_is_late(double tolerance)
    {
        var stopped = SearchOn(new() { Patience = TimeSpan.Zero }, Path, tolerance: 1e-4);

        var resumed = SearchOn(WithLateWorker(), Path, tolerance);

        stopped.State.Cutoff.Should().BeGreaterThan(Optimum, "a bound at that cutoff must be false");
        resumed.Status.Should().Be(tolerance > 0 ? SelectionStatus.Unproven : SelectionStatus.Optimal);
        resumed.Best.Loss.ShouldBeNear(Optimum);
        resumed.State.LowerBound.Should().BeLessThanOrEqualTo(Optimum * (1 + Naive.Tie));
    }

    [Fact]
    public void Worker_drops_the_node_that_is_taken_back_and_not_another_with_its_decisions()
    {
        var problem = Data.ToProblem();
        OpenNode root = OpenNode.Root(problem.Constraints), twin = root with { Bound = 1 };
        using var worker = new SteppedWorker(FitData.Write(problem), new() { Tied = TiedUse.Never });
        IEnumerable<double> BoundsLeft(WorkOrder order) =>
            WorkReport.Read(worker.Exchange(order.ToBytes(), bounds: 1)).Search.Nodes.Select(node => node.Bound);

        BoundsLeft(new(Assignment: 1, new([], [root, twin])) { Problem = problem }).Should().BeEquivalentTo([0.0, 1.0]);
        BoundsLeft(new(Assignment: 1, new([[.. root.Decisions.Select(_ => Decision.Out)]], [])) { TakenBack = [twin] }).Should().Equal(0);
    }

    [Fact]
    public void Worker_is_sent_no_name_and_no_excluded_column()
    {
        var data = RandomProblem.Ordinary(1).WithColumn(2, (_, i) => 1234.5 + i);
        var pool = new SimulatedCluster(AtOnce(1));

        new CvSvmSelector().WithExcludedFeatures(2).UseWorkers(pool)
            .Fit(new FeatureMatrix(data.X, ["secret", "b", "c", "d", "e", "f"]), data.Y);

        pool.Data.Span.IndexOf(BitConverter.GetBytes(data.X[5][3])).Should().BePositive();
        pool.Data.Span.IndexOf(BitConverter.GetBytes(data.X[5][2])).Should().Be(-1);
        pool.Data.Span.IndexOf("secret"u8).Should().Be(-1);
    }

    [Fact]
    public async Task Worker_meets_damaged_data_and_orders_with_a_clear_error_or_a_report()
    {
        var data = RandomProblem.Ordinary(1, rows: 8, features: 3, folds: 2);
        var pool = new SimulatedCluster(AtOnce(1));
        data.Configure(new CvSvmSelector()).UseWorkers(pool).Fit(data.X, data.Y);
        var random = new Random(1);
        byte[] Damage(ReadOnlySpan<byte> bytes)
        {
            byte[] changed = [.. random.Next(8) == 0 ? bytes[..random.Next(bytes.Length)] : bytes, .. new byte[random.Next(8) / 7]];
            for (int count = 0; count < 2 && changed.Length > 0; count++)
            {
                changed[random.Next(changed.Length)] = (byte)random.GetItems([0, 1, 2, 127, 128, 255], 1)[0];
            }

            return changed;
        }

        int refusals = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            try
            {
                using var worker = new SearchWorker(trial % 2 == 0 ? Damage(pool.Data.Span) : pool.Data, threads: 1);
                byte[] order = pool.Orders[0].Order;
                WorkReport.Read(await worker.ExchangeAsync(trial % 2 == 0 ? order : Damage(order)));
            }
            catch (Exception refusal) when (refusal.Message.StartsWith("The worker ", StringComparison.Ordinal))
            {
                refusals++;
            }
        }

        refusals.Should().BeInRange(500, 1499);
    }

    [Fact]
    public void Worker_holds_data_to_the_limits_of_the_library()
    {
        // The caller's own check is skipped here, as another program's might be.
        var data = RandomProblem.Ordinary(6, rows: 2000, features: 300) with { Folds = [.. Enumerable.Range(0, 2000)] };

        Fails.With<InvalidDataException>(
            () => new SearchWorker(FitData.Write(data.ToProblem()), threads: 1).Dispose(), "The worker refuses the data*too large*");
    }
}
