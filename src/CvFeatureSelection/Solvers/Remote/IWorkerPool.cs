namespace CvFeatureSelection;

/// <summary>
/// A way to reach <see cref="SearchWorker"/>s in other processes. It only carries bytes: the library decides what they say, and
/// copes with messages that are lost, late or repeated. The package <c>CvFeatureSelection.Cluster</c> has one on Orleans.
/// </summary>
public interface IWorkerPool
{
    /// <summary>How long a fit waits without any worker before it ends with <see cref="SelectionStatus.NoWorkers"/>.</summary>
    TimeSpan Patience { get; }

    /// <summary>Begins a fit. It must not wait for anything.</summary>
    /// <param name="data">What each worker needs, once, to construct its <see cref="SearchWorker"/>.</param>
    IWorkerSession Open(ReadOnlyMemory<byte> data);
}

/// <summary>One fit's use of an <see cref="IWorkerPool"/>. Disposing it lets the workers drop the fit.</summary>
public interface IWorkerSession : IDisposable
{
    /// <summary>
    /// What stood in the way of the last <see cref="ListWorkersAsync"/>, a sentence for each: why a machine is no worker, for example.
    /// The fit logs each when it appears, and quotes the first few if it ends for want of workers. By default there is none.
    /// </summary>
    IReadOnlyCollection<string> Obstacles => [];

    /// <summary>
    /// The names of the workers that are there now. It is called about once a second while the fit needs them.
    /// If it fails, the last list stands.
    /// </summary>
    Task<IReadOnlyCollection<string>> ListWorkersAsync(CancellationToken cancellationToken);

    /// <summary>Sees that a worker has the data. It is called before each piece of work that the worker is given.</summary>
    Task PrepareAsync(string worker, CancellationToken cancellationToken);

    /// <summary>Has a worker's <see cref="SearchWorker.ExchangeAsync"/> answer an order. Any failure may be thrown.</summary>
    Task<byte[]> ExchangeAsync(string worker, byte[] order, CancellationToken cancellationToken);
}
