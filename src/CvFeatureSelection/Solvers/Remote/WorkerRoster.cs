using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// Which workers a fit has at the moment, and the calls to them. Only the fit's own thread uses it.
/// A listing that fails says nothing about the workers, so the last list stands until another comes.
/// </summary>
internal sealed partial class WorkerRoster(IWorkerSession session, TimeSpan patience, TimeProvider time, ILogger logger) : IDisposable
{
    // The log has every obstacle, and a result's warning only the first few.
    private const int MostObstaclesQuoted = 3;

    // The list is renewed this often, and a worker that has failed rests for as long.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    // An answer comes within a second or so. A call that takes this long counts as failed, whatever the transport says later.
    private static readonly TimeSpan LongestCall = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource closing = new();
    private readonly Deadline clock = new(TimeSpan.MaxValue, default, time);
    private readonly Dictionary<string, TimeSpan> restingUntil = [];

    // A report ends its worker's entry, on whichever thread it comes.
    private readonly ConcurrentDictionary<string, TimeSpan> failingSince = [];

    private HashSet<string> listed = [];
    private bool isListStale;
    private string[] obstacles = [];
    private string? workerFailure;
    private Task<IReadOnlyCollection<string>>? listing;
    private TimeSpan? nextListing;
    private long assignments;

    public TimeSpan Patience => patience;

    /// <summary>How a worker failed last, and why the list is empty if it is. Null if nothing of the kind is known.</summary>
    public string? LastFailure
    {
        get
        {
            var whyNone = listed.Count == 0 ? obstacles.Take(MostObstaclesQuoted) : [];
            string[] causes = [.. whyNone.Prepend(workerFailure).OfType<string>()];
            return causes is [] ? null : string.Join(' ', causes);
        }
    }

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
            TakeList(listing);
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
        var now = clock.Elapsed;
        restingUntil[worker] = now + Interval;
        workerFailure = $"{worker}: {cause}";

        // No list will say that it has gone, and dead workers that are tried in turn would keep the fit waiting for ever.
        var failingFor = now - failingSince.GetOrAdd(worker, now);
        if (isListStale && failingFor > patience)
        {
            listed.Remove(worker);
        }
    }

    public async Task<WorkReport> SendAsync(string worker, WorkOrder order)
    {
        byte[] bytes = order.ToBytes();
        if (order.Problem is not null)
        {
            await session.PrepareAsync(worker, closing.Token).ConfigureAwait(false);
        }

        byte[] answer = await session.ExchangeAsync(worker, bytes, closing.Token).WaitAsync(LongestCall, time).ConfigureAwait(false);
        var report = WorkReport.Read(answer);
        if (report.Assignment != order.Assignment)
        {
            throw new InvalidDataException("It answered about other work.");
        }

        failingSince.TryRemove(worker, out _);
        return report;
    }

    [LoggerMessage(31, LogLevel.Warning, "The fit has {Workers} workers. {Obstacle}")]
    private static partial void LogObstacle(ILogger logger, int workers, string obstacle);

    /// <summary>Being asynchronous, it turns whatever the session throws into a failed task.</summary>
    private async Task<IReadOnlyCollection<string>> ListAsync() =>
        await session.ListWorkersAsync(closing.Token).WaitAsync(LongestCall, time).ConfigureAwait(false);

    /// <summary>An obstacle is logged when it appears, and not again for as long as it lasts.</summary>
    private void TakeList(Task<IReadOnlyCollection<string>> completed)
    {
        string[] known = obstacles;
        try
        {
            listed = [.. completed.GetAwaiter().GetResult()];
            obstacles = [.. session.Obstacles];
            isListStale = false;
        }
        catch (Exception failure)
        {
            // A transport may throw anything.
            obstacles = [$"The workers could not be listed, so the last list stands: {failure.GetBaseException().Message}"];
            isListStale = true;
        }

        foreach (string obstacle in obstacles.Except(known))
        {
            LogObstacle(logger, listed.Count, obstacle);
        }
    }
}
