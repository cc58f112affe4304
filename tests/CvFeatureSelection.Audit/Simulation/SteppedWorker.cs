using Microsoft.Extensions.Time.Testing;

namespace CvFeatureSelection.Audit;

/// <summary>
/// A real worker whose search moves only during an exchange, and then by a given number of bounds. So what it reports depends on no
/// clock and no scheduler.
/// </summary>
internal sealed class SteppedWorker : IDisposable
{
    private static readonly TimeSpan UntilReportIsDue = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider clock = new();
    private readonly object gate = new();
    private readonly BoundObserver observer;
    private readonly SearchWorker worker;
    private TaskCompletionSource paused = new();
    private int boundsLeft;
    private bool isDisposed;

    public SteppedWorker(ReadOnlyMemory<byte> data, BuiltInSolver solver)
    {
        observer = solver.Observer;
        worker = new(data, threads: 1, solver with { Observer = AwaitTurn }, clock);
    }

    /// <summary>Delivers an order, and takes the report that is due after so many bounds, or at the end of the search.</summary>
    public byte[] Exchange(byte[] order, int bounds)
    {
        var answer = worker.ExchangeAsync(order);
        if (!answer.IsCompleted)
        {
            Task.WaitAny(answer, Allow(bounds));
            Allow(bounds: 0);
            clock.Advance(UntilReportIsDue);
        }

        return answer.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        worker.Dispose();
        lock (gate)
        {
            isDisposed = true;
            Monitor.PulseAll(gate);
        }
    }

    /// <returns>A task that ends when the search has used them up.</returns>
    private Task Allow(int bounds)
    {
        lock (gate)
        {
            boundsLeft = bounds;
            paused = new();
            if (bounds > 0)
            {
                Monitor.PulseAll(gate);
            }

            return paused.Task;
        }
    }

    private void AwaitTurn(int[] chosen, int[] open, double bound)
    {
        lock (gate)
        {
            while (boundsLeft == 0 && !isDisposed)
            {
                paused.TrySetResult();
                Monitor.Wait(gate);
            }

            if (isDisposed)
            {
                throw new OperationCanceledException();
            }

            boundsLeft--;
        }

        observer?.Invoke(chosen, open, bound);
    }
}
