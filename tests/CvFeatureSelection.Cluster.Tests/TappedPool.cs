using CvFeatureSelection.Cluster;

namespace CvFeatureSelection.ClusterTests;

/// <summary>A cluster's workers for one fit, which begins only when all are there. A test can act between its calls.</summary>
/// <param name="client">The way to the cluster.</param>
/// <param name="workers">How many to wait for.</param>
internal sealed class TappedPool(IClusterClient client, int workers) : IWorkerPool, IWorkerSession
{
    private ClusterSession session;
    private IReadOnlyCollection<string> all = [];

    public TimeSpan Patience { get; init; } = TimeSpan.MaxValue;

    /// <summary>Until this is set the first full list stands, so that a slow answer to a listing costs the fit no worker.</summary>
    public bool ListsAnew { get; set; }

    /// <summary>Runs when a worker's report has come. If it throws, the report is lost.</summary>
    public Func<string, Task> OnReport { get; set; } = _ => Task.CompletedTask;

    public IWorkerSession Open(ReadOnlyMemory<byte> data)
    {
        session = new ClusterSession(client, data);
        return this;
    }

    public async Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken)
    {
        while (all.Count < workers)
        {
            all = await session.ListWorkersAsync(cancellationToken);
        }

        return ListsAnew ? await session.ListWorkersAsync(cancellationToken) : all;
    }

    public Task PrepareAsync(string worker, CancellationToken cancellationToken) => session.PrepareAsync(worker, cancellationToken);

    public async Task<byte[]> ExchangeAsync(string worker, byte[] order, CancellationToken cancellationToken)
    {
        byte[] report = await session.ExchangeAsync(worker, order, cancellationToken);
        await OnReport(worker);
        return report;
    }

    public void Dispose() => session.Dispose();
}
