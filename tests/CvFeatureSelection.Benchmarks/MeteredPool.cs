using System.Collections.Concurrent;
using System.Diagnostics;

namespace CvFeatureSelection.Benchmarks;

/// <summary>Counts what one fit sends through another pool.</summary>
internal sealed class MeteredPool(IWorkerPool pool) : IWorkerPool, IWorkerSession
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private IWorkerSession session;
    private long assignments, exchanges, bytes;

    public TimeSpan Patience => pool.Patience;
    public long Assignments => assignments;
    public long Exchanges => exchanges;
    public long Bytes => bytes;
    public ConcurrentDictionary<string, TimeSpan> FirstAssignedAt { get; } = [];

    public IWorkerSession Open(ReadOnlyMemory<byte> data)
    {
        session = pool.Open(data);
        return this;
    }

    public Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken) =>
        session.ListWorkersAsync(cancellationToken);

    public Task PrepareAsync(string worker, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref assignments);
        FirstAssignedAt.TryAdd(worker, clock.Elapsed);
        return session.PrepareAsync(worker, cancellationToken);
    }

    public async Task<byte[]> ExchangeAsync(string worker, byte[] order, CancellationToken cancellationToken)
    {
        byte[] report = await session.ExchangeAsync(worker, order, cancellationToken);
        Interlocked.Increment(ref exchanges);
        Interlocked.Add(ref bytes, order.Length + report.Length);
        return report;
    }

    public void Dispose() => session.Dispose();
}
