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

    public async Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken)
    {
        var statuses = await client.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true, cancellationToken).ConfigureAwait(false);
        string[] silos = [.. statuses.Keys.Select(silo => silo.ToParsableString())];
        bool[] areWorkers = await Task.WhenAll(silos.Select(IsWorkerAsync)).ConfigureAwait(false);
        return [.. silos.Where((_, index) => areWorkers[index])];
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

    private async Task<bool> IsWorkerAsync(string silo)
    {
        var renewal = Call(silo, grain => grain.Renew(fit)).WaitAsync(LongestRenewal);
        await ((Task)renewal).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return renewal.IsCompletedSuccessfully && renewal.Result;
    }

    /// <summary>Calls a silo's own grain, asking Orleans to start it on that silo.</summary>
    private TTask Call<TTask>(string silo, Func<IWorkerGrain, TTask> call)
        where TTask : Task
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(silo));
        try
        {
            return call(client.GetGrain<IWorkerGrain>(silo));
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }
}
