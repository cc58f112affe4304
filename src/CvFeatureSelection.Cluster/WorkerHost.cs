using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace CvFeatureSelection.Cluster;

/// <summary>The fits that a silo works on. Each has a lease, which every call renews; one that runs out is dropped.</summary>
internal sealed partial class WorkerHost(IOptions<WorkerOptions> options, TimeProvider time, ILogger<WorkerHost> logger) : IDisposable
{
    private readonly WorkerOptions options = options.Value;
    private readonly Lock gate = new();
    private readonly Dictionary<Guid, HostedFit> fits = [];

    public void Renew(Guid id)
    {
        lock (gate)
        {
            fits.GetValueOrDefault(id)?.Renew(options.Lease);
        }
    }

    /// <inheritdoc cref="IWorkerGrain.Upload"/>
    public async Task<int> UploadAsync(Guid id, int length, int offset, byte[] part)
    {
        HostedFit fit;
        lock (gate)
        {
            fit = fits.GetValueOrDefault(id) ?? Admit(id, length);
            fit.Renew(options.Lease);
            if (fit.Append(offset, part))
            {
                LogReceived(logger, id, length);
            }
        }

        // Data that the worker refuses are refused here.
        await (fit.Worker ?? Task.CompletedTask).ConfigureAwait(false);
        return fit.Received;
    }

    public async Task<byte[]> ExchangeAsync(Guid id, byte[] order)
    {
        Task<SearchWorker>? ready;
        lock (gate)
        {
            ready = fits.GetValueOrDefault(id)?.Worker;
            Renew(id);
        }

        if (ready is null)
        {
            throw new InvalidOperationException("The worker does not have this fit's data.");
        }

        var worker = await ready.ConfigureAwait(false);
        return await Task.Run(() => worker.ExchangeAsync(order)).ConfigureAwait(false);
    }

    public void Release(Guid id) => Drop(id, "it has ended");

    public void Dispose()
    {
        lock (gate)
        {
            foreach (var id in fits.Keys.ToArray())
            {
                Drop(id, "the silo is stopping");
            }
        }
    }

    [LoggerMessage(40, LogLevel.Information, "Received fit {Fit}: {Bytes} bytes")]
    private static partial void LogReceived(ILogger logger, Guid fit, int bytes);

    [LoggerMessage(41, LogLevel.Information, "Dropped fit {Fit}: {Reason}")]
    private static partial void LogDropped(ILogger logger, Guid fit, string reason);

    private HostedFit Admit(Guid id, int length)
    {
        if (length < 1 || length > SearchWorker.MostDataBytes)
        {
            throw new InvalidDataException(
                Invariant($"The worker refuses the data: they take {length:N0} bytes, and the limit is {SearchWorker.MostDataBytes:N0}."));
        }

        if (fits.Count >= options.MostFits)
        {
            throw new InvalidOperationException(Invariant($"The worker is busy: it holds {fits.Count} fits, which is its limit."));
        }

        fits[id] = new(length, options.Threads, time, () => Drop(id, "its caller has gone"));
        return fits[id];
    }

    private void Drop(Guid id, string reason)
    {
        lock (gate)
        {
            if (fits.Remove(id, out var fit))
            {
                fit.Dispose();
                LogDropped(logger, id, reason);
            }
        }
    }
}
