using CvFeatureSelection.Cluster;
using Microsoft.Extensions.Logging.Testing;

namespace CvFeatureSelection.ClusterTests;

/// <summary>How a fit finds its workers, when Orleans' own calls are held up or fail.</summary>
public class ListingTests
{
    [Fact]
    public async Task Worker_that_is_first_called_before_its_grain_types_are_known_is_used_once_they_are()
    {
        await using var silos = new Silos();

        // Until the gateway has the manifest of a new silo, it starts that silo's grain on itself.
        var wasMisplaced = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await silos.AddSiloAsync(silo => silo.AddOutgoingGrainCallFilter(async call =>
        {
            await (call.MethodName.StartsWith("GetSiloManifest", StringComparison.Ordinal) ? wasMisplaced.Task : Task.CompletedTask);
            await call.Invoke();
        }));
        var client = await silos.ConnectAsync();
        string address = Silos.AddressOf(await silos.AddSiloAsync(silo => Work(silo)));
        var listener = new FakeLogger(line =>
        {
            if (line.Contains($"Silo {address} cannot be used: Orleans took its call to another silo", StringComparison.Ordinal))
            {
                wasMisplaced.TrySetResult();
            }
        });

        await SmallProblem.ShouldBeProvenByAsync(SmallProblem.Selector.WithLogger(listener).UseCluster(client, Timeout.InfiniteTimeSpan));

        wasMisplaced.Task.IsCompleted.Should().BeTrue();
    }

    [Fact]
    public async Task Fit_goes_on_without_the_membership_table_and_names_the_cause()
    {
        await using var silos = new Silos();
        bool isTableDown = false;
        await silos.AddSiloAsync(silo => Work(silo).AddOutgoingGrainCallFilter(call =>
            isTableDown && call.MethodName.StartsWith("ReadAll", StringComparison.Ordinal)
                ? throw new DatabaseException("No connection is active.")
                : call.Invoke()));
        var client = await silos.ConnectAsync();
        var logger = new FakeLogger();
        isTableDown = true;

        await SmallProblem.ShouldBeProvenByAsync(SmallProblem.Selector.WithLogger(logger).UseCluster(client, Timeout.InfiniteTimeSpan));

        isTableDown = false;
        logger.Collector.GetSnapshot().Select(record => record.Message)
            .Should().ContainMatch("*membership table cannot be read*DatabaseException: No connection is active.");
    }

    [Fact]
    public async Task Fit_without_a_worker_says_why_each_silo_is_none()
    {
        await using var silos = new Silos();
        var bystander = await silos.AddSiloAsync(_ => { });
        var broken = await silos.AddSiloAsync(silo => Work(silo).AddIncomingGrainCallFilter(call =>
            call.MethodName == nameof(IWorkerGrain.Renew) ? throw new IOException("The disk is on fire.") : call.Invoke()));
        string[] reasons =
        [
            $"Silo {Silos.AddressOf(bystander)} was started without AddCvFeatureSelectionWorker().",
            $"Silo {Silos.AddressOf(broken)} cannot be used: The disk is on fire.",
        ];
        using var stop = new CancellationTokenSource();
        var unsaid = reasons.ToHashSet();
        var listener = new FakeLogger(line =>
        {
            unsaid.RemoveWhere(line.Contains);
            (unsaid.Count == 0 ? stop : null)?.Cancel();
        });

        var result = await SmallProblem.Selector.WithLogger(listener).UseCluster(await silos.ConnectAsync(), Timeout.InfiniteTimeSpan)
            .FitAsync(SmallProblem.Data.X, SmallProblem.Data.Y, stop.Token);

        unsaid.Should().BeEmpty();
        result.Status.Should().Be(SelectionStatus.Cancelled);
    }

    private static ISiloBuilder Work(ISiloBuilder silo) => silo.AddCvFeatureSelectionWorker(worker => worker.Threads = 1);

    /// <summary>As with that of Redis' client, Orleans cannot send it.</summary>
    private sealed class DatabaseException(string message) : Exception(message);
}
