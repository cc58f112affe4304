using System.Collections.Concurrent;
using Orleans.Runtime.Placement;

namespace CvFeatureSelection.Cluster;

/// <summary>The workers of an Orleans cluster.</summary>
internal sealed record ClusterPool(IClusterClient Client, TimeSpan Patience) : IWorkerPool
{
    public IWorkerSession Open(ReadOnlyMemory<byte> data) => new ClusterSession(Client, data);
}

/// <summary>One fit's calls to the cluster. A worker's name is its silo's address, which Orleans never gives out twice.</summary>
internal sealed class ClusterSession(IClusterClient client, ReadOnlyMemory<byte> data) : IWorkerSession
{
    // Orleans is made for small messages.
    private const int PartBytes = 1 << 20;

    // A silo that has died stays a member for a while, and must not hold up the list.
    private static readonly TimeSpan LongestRenewal = TimeSpan.FromSeconds(5);

    private readonly Guid fit = Guid.NewGuid();
    private readonly ConcurrentDictionary<string, bool> prepared = [];
    private readonly ConcurrentDictionary<string, string> grainKeys = [];
    private string? tableFailure;

    public IReadOnlyCollection<string> Obstacles { get; private set; } = [];

    public async Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken)
    {
        var members = await client.GetGrain<IMembersGrain>(0).List().WaitAsync(cancellationToken).ConfigureAwait(false);
        var answers = await Task.WhenAll(members.Silos.Select(RenewAsync)).ConfigureAwait(false);
        string[] workers = [.. answers.Where(answer => answer.IsWorker).Select(answer => answer.Silo)];

        // The first words for an outage are kept, since later ones differ only in their counters and would each be logged.
        tableFailure = members.TableFailure is null ? null : tableFailure ?? members.TableFailure;
        Obstacles = [.. Explain(answers)];
        return workers;
    }

    public async Task PrepareAsync(string worker, CancellationToken cancellationToken)
    {
        // An empty part asks how much the worker has.
        prepared[worker] = true;
        int received = await Call(worker, grain => grain.Upload(fit, data.Length, 0, [])).ConfigureAwait(false);
        while (received < data.Length)
        {
            cancellationToken.ThrowIfCancellationRequested();
            byte[] part = data.Slice(received, Math.Min(PartBytes, data.Length - received)).ToArray();
            received = await Call(worker, grain => grain.Upload(fit, data.Length, received, part)).ConfigureAwait(false);
        }
    }

    public Task<byte[]> ExchangeAsync(string worker, byte[] order, CancellationToken cancellationToken) =>
        Call(worker, grain => grain.Exchange(fit, order)).WaitAsync(cancellationToken);

    /// <summary>A worker that misses this drops the fit when its lease runs out.</summary>
    public void Dispose()
    {
        foreach (string worker in prepared.Keys)
        {
            ReleaseAsync(worker).Ignore();
        }
    }

    private async Task ReleaseAsync(string worker) => await Call(worker, grain => grain.Release(fit)).ConfigureAwait(false);

    private async Task<Renewal> RenewAsync(string silo)
    {
        try
        {
            bool isWorker = await Call(silo, grain => grain.Renew(fit)).WaitAsync(LongestRenewal).ConfigureAwait(false);
            return new(silo, isWorker, Failure: null);
        }
        catch (Exception failure)
        {
            // The grain may be on the wrong silo for good: see IWorkerGrain.
            grainKeys.TryRemove(silo, out _);
            return new(silo, IsWorker: false, failure is TimeoutException ? "It does not answer." : failure.GetBaseException().Message);
        }
    }

    private IEnumerable<string> Explain(Renewal[] answers)
    {
        if (tableFailure is not null)
        {
            yield return $"The membership table cannot be read, so the last known silos stand: {tableFailure}";
        }

        foreach (var answer in answers.Where(answer => answer.Failure is not null))
        {
            yield return $"Silo {answer.Silo} cannot be used: {answer.Failure}";
        }

        // A silo may well have another job, which is worth a word only to a fit that has to wait.
        if (!answers.Any(answer => answer.IsWorker))
        {
            foreach (var answer in answers.Where(answer => answer.Failure is null))
            {
                yield return $"Silo {answer.Silo} was started without {nameof(ClusterExtensions.AddCvFeatureSelectionWorker)}().";
            }
        }
    }

    /// <summary>Calls a silo's own grain, asking Orleans to start it on that silo.</summary>
    private TTask Call<TTask>(string silo, Func<IWorkerGrain, TTask> call)
        where TTask : Task
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(silo));
        try
        {
            return call(client.GetGrain<IWorkerGrain>(grainKeys.GetOrAdd(silo, WorkerGrain.NewKey)));
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }

    /// <summary>A silo's answer to the renewal of the fit's lease.</summary>
    private sealed record Renewal(string Silo, bool IsWorker, string? Failure);
}
