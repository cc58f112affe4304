using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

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
        var killed = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var pool = new TappedPool(cluster.Client, workers: 1) { ListsAnew = true };
        pool.OnReport = worker =>
        {
            // The only worker dies with the whole tree in hand, and the next is not yet started.
            if (killed.Task.IsCompleted)
            {
                return Task.CompletedTask;
            }

            doomed.Kill();
            killed.SetResult(worker);
            throw new IOException("The report died with its worker.");
        };

        var fit = Caller.Selector.UseWorkers(pool).FitAsync(Data.X, Data.Y);
        (await Task.WhenAny(killed.Task, fit)).Should().Be(killed.Task);
        await DeclareDeadAsync(await killed.Task);
        var late = await cluster.AddWorkerAsync(threads: 2);

        (await fit).ShouldBeTheAnswerOfOneMachine();
        await Until(() => late.Log.Any(line => line.Contains("it has ended", StringComparison.Ordinal)));
        late.Log.Should().ContainSingle(line => line.Contains("Received fit", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Killed_caller_resumes_from_its_checkpoint_on_two_workers()
    {
        await Task.WhenAll(cluster.AddWorkerAsync(threads: 1), cluster.AddWorkerAsync(threads: 1));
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

        var pool = new TappedPool(cluster.Client, workers: 2);
        var result = await Caller.Selector.UseWorkers(pool).WithCheckpoint(checkpoint).FitAsync(Data.X, Data.Y);

        folder.Delete(recursive: true);
        result.History[0].LowerBound.Should().BePositive("it starts from the killed caller's bound");
        result.ShouldBeTheAnswerOfOneMachine();
    }

    [Fact]
    public async Task Fit_whose_two_workers_share_its_proof_and_die_ends_with_its_best_subset_and_says_why()
    {
        // This proof would take far longer than the fit's time limit.
        var data = SyntheticData.Generate(rows: 300, trueWeights: Enumerable.Range(0, 130).Select(j => j < 20 ? 1.0 - j % 2 : 0));
        var workers = await Task.WhenAll(cluster.AddWorkerAsync(threads: 1), cluster.AddWorkerAsync(threads: 1));
        var haveReported = new ConcurrentDictionary<string, bool>();
        var bothHaveReported = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var hasBound = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var pool = new TappedPool(cluster.Client, workers: 2) { Patience = TimeSpan.Zero };
        pool.OnReport = worker =>
        {
            haveReported[worker] = true;
            if (haveReported.Count == 2)
            {
                bothHaveReported.TrySetResult();
            }

            return Task.CompletedTask;
        };

        var fit = new CvLsSvmSelector().UseWorkers(pool).WithTimeLimit(Caller.HangGuard)
            .WithProgress(new AtEachBound(() => hasBound.TrySetResult())).FitAsync(data.X, data.Y);
        (await Task.WhenAny(Task.WhenAll(bothHaveReported.Task, hasBound.Task), fit)).Should().NotBe(fit);
        Array.ForEach(workers, worker => worker.Kill());
        pool.ListsAnew = true;
        var result = await fit;

        result.Status.Should().Be(SelectionStatus.NoWorkers);
        result.SelectedIndices.Should().NotBeEmpty();
        result.LowerBound.Should().BeInRange(double.Epsilon, result.CrossValidationLoss);
        result.Warnings.Select(warning => warning.Message).Should().ContainMatch("No worker*The last failure was: *");
        foreach (string silo in haveReported.Keys)
        {
            await DeclareDeadAsync(silo);
        }
    }

    private static async Task Until(Func<bool> holds)
    {
        using var patience = new CancellationTokenSource(Caller.HangGuard);
        while (!holds())
        {
            await Task.Delay(20, patience.Token);
        }
    }

    /// <summary>No silo joins or leaves in good order until the dead are known. This spares the wait for Orleans' probes.</summary>
    private Task<bool> DeclareDeadAsync(string silo) =>
        cluster.Client.ServiceProvider.GetRequiredService<IClusterMembershipService>().TryKill(SiloAddress.FromParsableString(silo));
}
