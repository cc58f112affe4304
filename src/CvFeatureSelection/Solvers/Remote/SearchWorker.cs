namespace CvFeatureSelection;

/// <summary>
/// One process's part in a fit that is spread over several. It runs the built-in search on the nodes that it is given, on threads
/// of its own, and answers each order with what it has found and what it has left. Thread-safe.
/// </summary>
public sealed class SearchWorker : IDisposable
{
    private readonly Problem fit;
    private readonly BuiltInSolver solver;
    private readonly TimeProvider clock;
    private readonly Lock gate = new();
    private WorkerRun? run;
    private bool isDisposed;

    /// <summary>Checks the data against the library's limits.</summary>
    /// <param name="data">What <see cref="IWorkerPool.Open"/> was given.</param>
    /// <param name="threads">The most threads to search on.</param>
    /// <exception cref="InvalidDataException">The data are damaged, are from another release, or are past a limit.</exception>
    public SearchWorker(ReadOnlyMemory<byte> data, int threads)
        : this(data, threads, new(), TimeProvider.System)
    {
    }

    /// <summary>For tests, which set the search's switches and say when a report is due.</summary>
    internal SearchWorker(ReadOnlyMemory<byte> data, int threads, BuiltInSolver solver, TimeProvider clock)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        this.solver = solver;
        this.clock = clock;
        fit = Check("data", () => FitData.Read(data, threads));
    }

    /// <summary>The most bytes that a fit's data can have.</summary>
    public static int MostDataBytes => FitData.MostBytes;

    /// <summary>Acts on an order, and answers when the work is done or a report is due, which is within a few seconds.</summary>
    /// <exception cref="InvalidDataException">The order is damaged, or is past a limit.</exception>
    /// <exception cref="InvalidOperationException">The order is about work that this worker does not have.</exception>
    public async Task<byte[]> ExchangeAsync(byte[] order)
    {
        ArgumentNullException.ThrowIfNull(order);
        var read = Check("order", () => WorkOrder.Read(order, fit));
        var current = RunFor(read);
        Check("order", () => read.Search.CheckedAgainst(current.Problem.Constraints));
        var report = await current.ExchangeAsync(read).ConfigureAwait(false);
        return report.ToBytes();
    }

    /// <summary>Stops the search. Its threads end within a moment.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            run?.Dispose();
        }
    }

    private static T Check<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is InvalidDataException or ArgumentException)
        {
            throw new InvalidDataException($"The worker refuses the {what}: {fault.Message.TrimEnd('.')}.", fault);
        }
    }

    /// <summary>
    /// A later assignment replaces the present one, whose nodes the caller has given to another worker or no longer wants.
    /// </summary>
    private WorkerRun RunFor(WorkOrder order)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            if (order.Problem is { } problem && (run is null || order.Assignment > run.Assignment))
            {
                Check("order", () => order.Search.CheckedAgainst(problem.Constraints));
                run?.Dispose();
                run = new(order, previous: run, solver, clock);
            }

            return run?.Assignment == order.Assignment
                ? run
                : throw new InvalidOperationException(Invariant($"The worker does not have assignment {order.Assignment}."));
        }
    }
}
