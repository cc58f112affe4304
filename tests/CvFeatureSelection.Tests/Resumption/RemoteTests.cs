using CvFeatureSelection.Audit;

namespace CvFeatureSelection.Tests.Resumption;

/// <summary>The search over workers, without a network.</summary>
public class RemoteTests
{
    private static readonly Table Hard = Table.Load("n100-p40.csv");
    private static readonly CvSvmSelector Selector = new CvSvmSelector().WithFoldAssignment(Hard.Folds);
    private static readonly ReferenceCase Optimum = ReferenceCase.All.Single(known => known.File.Contains("n100-p40") && known.IsHinge);

    [Fact]
    public void Workers_give_the_ranking_of_the_oracle_for_every_task_and_constraint()
    {
        int proven = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var given = new AuditCase(seed, Scale.Small);
            var options = new CvOptions { Gammas = [given.Problem.Gamma], WorkerPool = new UnreliablePool(2) };
            var findings = SearchPlan.Run(given.Problem, options, Deadline.Never);
            if (findings.Status != SelectionStatus.NumericalTrouble)
            {
                findings.Status.Should().Be(SelectionStatus.Optimal, "{0}", given);
                findings.Alternatives.Select(subset => subset.Evaluation.Objective)
                    .ShouldBeNear(new Truth(given).Ascending.Take(given.Problem.Wanted).Select(subset => subset.Objective));
                proven++;
            }
        }

        proven.Should().BeGreaterThan(100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Messages_that_are_lost_late_or_repeated_change_no_answer(int seed)
    {
        // The alternatives lie all over the tree, so a lost node would show.
        var selector = Selector.WithExcludedFeatures(36, 37, 38, 39).WithAlternatives(60);
        var alone = selector.Fit(Hard.X, Hard.Y);
        var mishaps = new System.Collections.Concurrent.ConcurrentQueue<Mishap>(
            new Random(seed).GetItems([.. Enum.GetValues<Mishap>(), Mishap.None, Mishap.None], 40));
        var workersUsed = new HashSet<string>();

        // A fit on a busy machine exchanges few messages, so fits go on until enough mishaps have befallen them.
        for (int fits = 0; fits < 40 && (mishaps.Count >= 30 || workersUsed.Count < 2); fits++)
        {
            var pool = new UnreliablePool(workers: 4, () => mishaps.TryDequeue(out var mishap) ? mishap : Mishap.None);

            var result = selector.UseWorkers(pool).Fit(Hard.X, Hard.Y);

            result.Status.Should().Be(SelectionStatus.Optimal);
            result.Alternatives.Select(subset => subset.ToString()).Should().Equal(alone.Alternatives.Select(subset => subset.ToString()));
            result.History.Select(moment => moment.LowerBound).Should().BeInAscendingOrder();
            pool.IsDisposed.Should().BeTrue();
            workersUsed.UnionWith(pool.Orders.Select(order => order.Worker));
        }

        mishaps.Count.Should().BeLessThan(30);
        workersUsed.Should().HaveCountGreaterThan(1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Without_a_worker_that_answers_the_fit_ends_with_its_best_subset_and_says_why(int workers)
    {
        var pool = new UnreliablePool(workers, () => Mishap.OrderLost) { Patience = TimeSpan.Zero };

        var result = Selector.UseWorkers(pool).Fit(Hard.X, Hard.Y);

        result.Status.Should().Be(SelectionStatus.NoWorkers);
        result.SelectedIndices.Should().NotBeEmpty();
        result.LowerBound.Should().BeLessThan(Optimum.CrossValidationLoss);
        result.Warnings.Should().Contain(warning => warning.Message.StartsWith("No worker", StringComparison.Ordinal)
            && warning.Message.Contains("order was lost", StringComparison.Ordinal) == workers > 0);
    }

    [Fact]
    public void Fit_cancelled_on_workers_resumes_from_its_checkpoint_on_one_machine()
    {
        // A shorter proof could end before the workers' first report.
        var reference = LargeCase.Named("sonar, squared, γ = 100");
        var data = Table.Load(reference.File);
        var folder = Directory.CreateTempSubdirectory();
        var selector = reference.Configure(new CvLsSvmSelector(), data).WithCheckpoint(Path.Combine(folder.FullName, "search"));
        using var stop = new CancellationTokenSource();
        var atFirstBound = new Reports(report => (report.LowerBound > 0 ? stop : null)?.Cancel());

        var stopped = selector.UseWorkers(new UnreliablePool(2)).WithProgress(atFirstBound).Fit(data.X, data.Y, stop.Token);
        var resumed = selector.Fit(data.X, data.Y);

        folder.Delete(recursive: true);
        stopped.Status.Should().Be(SelectionStatus.Cancelled);
        resumed.History[0].LowerBound.Should().Be(stopped.LowerBound).And.BePositive();
        resumed.Status.Should().Be(SelectionStatus.Optimal);
        resumed.SelectedIndices.Should().Equal(reference.Selected);
    }

    [Fact]
    public void Gap_tolerance_holds_on_workers_and_a_later_fit_closes_it_from_the_checkpoint()
    {
        var folder = Directory.CreateTempSubdirectory();
        var selector = Selector.WithCheckpoint(Path.Combine(folder.FullName, "search"));

        var loose = selector.WithGapTolerance(0.05).UseWorkers(new UnreliablePool(2)).Fit(Hard.X, Hard.Y);
        var exact = selector.UseWorkers(new UnreliablePool(2)).Fit(Hard.X, Hard.Y);

        folder.Delete(recursive: true);
        loose.Status.Should().Be(SelectionStatus.Unproven);
        loose.Gap.Should().BeInRange(1e-6, 0.05);
        loose.LowerBound.Should().BeLessThan(Optimum.CrossValidationLoss);
        exact.Status.Should().Be(SelectionStatus.Optimal);
        exact.SelectedIndices.Should().Equal(Optimum.Selected);
    }

    [Fact]
    public void Worker_is_sent_no_name_and_no_excluded_column()
    {
        var data = RandomProblem.Ordinary(1).WithColumn(2, (_, i) => 1234.5 + i);
        var pool = new UnreliablePool(1);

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
        var pool = new UnreliablePool(1);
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
                byte[] order = pool.Orders.First().Order;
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
            () => new SearchWorker(FitData.Write(data.Pose()), threads: 1).Dispose(), "The worker refuses the data*too large*");
    }
}
