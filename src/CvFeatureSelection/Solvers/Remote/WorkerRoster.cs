namespace CvFeatureSelection;

/// <summary>Which workers a fit has at the moment, and the calls to them. Only the fit's own thread uses it.</summary>
internal sealed class WorkerRoster(IWorkerSession session, TimeSpan patience, TimeProvider time) : IDisposable
{
    // The list is renewed this often, and a worker that has failed rests for as long.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    // A worker reports within a second or so. One that takes this long counts as failed, whatever the transport says later.
    private static readonly TimeSpan LongestExchange = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource closing = new();
    private readonly Deadline clock = new(TimeSpan.MaxValue, default, time);
    private readonly Dictionary<string, TimeSpan> restingUntil = [];
    private HashSet<string> listed = [];
    private Task<IReadOnlyCollection<string>>? listing;
    private TimeSpan? nextListing;
    private long assignments;

    public TimeSpan Patience => patience;

    /// <summary>What went wrong last, if anything has.</summary>
    public string? LastFailure { get; private set; }

    /// <summary>The call that will bring the next list, if one is under way.</summary>
    public Task? Listing => listing;

    /// <summary>The workers that may be given work.</summary>
    public IEnumerable<string> Available => listed.Where(worker => clock.Elapsed >= restingUntil.GetValueOrDefault(worker));

    public bool IsListed(string worker) => listed.Contains(worker);

    public long NextAssignment() => Interlocked.Increment(ref assignments);

    public void Dispose()
    {
        closing.Cancel();
        session.Dispose();
    }

    /// <summary>Takes a list that has come, and asks for the next when that is due. It never waits.</summary>
    public void Refresh()
    {
        if (listing is { IsCompleted: true })
        {
            listed = listing.IsCompletedSuccessfully ? [.. listing.Result] : [];
            LastFailure = listing.Exception?.GetBaseException().Message ?? LastFailure;
            listing = null;
            nextListing = clock.Elapsed + Interval;
        }

        if (listing is null && !(clock.Elapsed < nextListing))
        {
            listing = ListAsync();
        }
    }

    public void NoteFailure(string worker, string cause)
    {
        restingUntil[worker] = clock.Elapsed + Interval;
        LastFailure = $"{worker}: {cause}";
    }

    public async Task<WorkReport> SendAsync(string worker, WorkOrder order)
    {
        byte[] bytes = order.ToBytes();
        if (order.Problem is not null)
        {
            await session.PrepareAsync(worker, closing.Token).ConfigureAwait(false);
        }

        byte[] answer = await session.ExchangeAsync(worker, bytes, closing.Token).WaitAsync(LongestExchange, time).ConfigureAwait(false);
        var report = WorkReport.Read(answer);
        return report.Assignment == order.Assignment ? report : throw new InvalidDataException("It answered about other work.");
    }

    /// <summary>Being asynchronous, it turns whatever the session throws into a failed task.</summary>
    private async Task<IReadOnlyCollection<string>> ListAsync() => await session.ListWorkersAsync(closing.Token).ConfigureAwait(false);
}
