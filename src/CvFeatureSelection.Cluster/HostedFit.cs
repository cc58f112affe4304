namespace CvFeatureSelection.Cluster;

/// <summary>One fit on a silo: its data as they arrive, then its worker, and its lease. The host's lock guards it.</summary>
internal sealed class HostedFit(int length, int threads, TimeProvider time, Action onExpiry) : IDisposable
{
    private readonly ITimer lease = time.CreateTimer(_ => onExpiry(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    // It grows as parts come, so that a length alone takes no memory.
    private MemoryStream? data = new();

    public int Received { get; private set; }

    /// <summary>Null until all the data have come. It fails if they are refused.</summary>
    public Task<SearchWorker>? Worker { get; private set; }

    public void Renew(TimeSpan term) => lease.Change(term, Timeout.InfiniteTimeSpan);

    /// <summary>Takes a part if it is the next one, so that a repeated part does no harm.</summary>
    /// <returns>Whether it was the last.</returns>
    public bool Append(int offset, byte[] part)
    {
        if (data is null || offset != Received)
        {
            return false;
        }

        if (part.Length > length - Received)
        {
            throw new InvalidDataException("The worker refuses the data: they go on past their stated length.");
        }

        data.Write(part);
        Received += part.Length;
        if (Received < length)
        {
            return false;
        }

        var bytes = data.GetBuffer().AsMemory(0, length);
        data = null;
        Worker = Task.Factory.StartNew(
            () => new SearchWorker(bytes, threads), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return true;
    }

    public void Dispose()
    {
        lease.Dispose();
        data?.Dispose();
        Worker?.ContinueWith(
            ready => ready.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
    }
}
