using System.Diagnostics;

namespace CvFeatureSelection.ClusterTests;

/// <summary>Workers and callers that are real processes.</summary>
public sealed class ProcessTests : IAsyncLifetime
{
    private static readonly Table Data = Caller.Data;

    private LocalCluster cluster;

    public async Task InitializeAsync() => cluster = await LocalCluster.StartAsync();

    public async Task DisposeAsync() => await cluster.DisposeAsync();

    [Fact]
    public async Task Killed_worker_and_late_worker_leave_the_answer_of_one_machine_and_get_the_data_once()
    {
        var doomed = await cluster.AddWorkerAsync(threads: 1);
        Task<WorkerProcess> late = null;
        var selector = Caller.Selector.UseCluster(cluster.Client, Timeout.InfiniteTimeSpan).AtFirstBound(() =>
        {
            // The only worker dies with the whole tree in hand, and the next is not yet started.
            doomed.Kill();
            late = cluster.AddWorkerAsync(threads: 2);
        });

        var result = await selector.FitAsync(Data.X, Data.Y);

        result.ShouldBeTheAnswerOfOneMachine();
        var survivor = await late;
        await Until(() => survivor.Log.Any(line => line.Contains("it has ended", StringComparison.Ordinal)));
        survivor.Log.Should().ContainSingle(line => line.Contains("Received fit", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Killed_caller_resumes_from_its_checkpoint_on_two_workers()
    {
        var workers = await Task.WhenAll(cluster.AddWorkerAsync(threads: 1), cluster.AddWorkerAsync(threads: 1));
        var folder = Directory.CreateTempSubdirectory();
        string checkpoint = Path.Combine(folder.FullName, "search.checkpoint");
        string[] arguments = [typeof(Caller).Assembly.Location, $"{cluster.GatewayPort}", checkpoint];
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true };
        using (var caller = Process.Start(start))
        {
            string line = await caller.StandardOutput.ReadLineAsync();
            caller.Kill();
            await caller.WaitForExitAsync();
            line.Should().Be("saved");
        }

        var result = await Caller.Selector.UseCluster(cluster.Client).WithCheckpoint(checkpoint).FitAsync(Data.X, Data.Y);

        folder.Delete(recursive: true);
        result.History[0].LowerBound.Should().BePositive("it starts from the killed caller's bound");
        result.ShouldBeTheAnswerOfOneMachine();
        workers.Should().OnlyContain(worker => worker.Log.Any(line => line.Contains("Received fit", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Fit_whose_last_worker_dies_ends_with_its_best_subset_and_says_why()
    {
        var only = await cluster.AddWorkerAsync(threads: 1);
        bool isKilled = false;
        var selector = Caller.Selector.UseCluster(cluster.Client, patience: TimeSpan.Zero).AtFirstBound(() =>
        {
            only.Kill();
            isKilled = true;
        });

        // A fit without patience also ends if it does not yet see the worker that has just joined.
        CvSelectionResult<int> result = null;
        await Until(() =>
        {
            result = selector.Fit(Data.X, Data.Y);
            return isKilled;
        });

        result.Status.Should().Be(SelectionStatus.NoWorkers);
        result.SelectedIndices.Should().NotBeEmpty();
        result.LowerBound.Should().BeInRange(double.Epsilon, result.CrossValidationLoss);
        result.Warnings.Should().Contain(warning => warning.Message.StartsWith("No worker", StringComparison.Ordinal));
    }

    /// <summary>The limit only keeps a broken build from hanging.</summary>
    private static async Task Until(Func<bool> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!holds())
        {
            await Task.Delay(20, patience.Token);
        }
    }
}
