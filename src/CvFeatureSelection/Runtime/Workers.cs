using System.Runtime.ExceptionServices;

namespace CvFeatureSelection;

/// <summary>Parallel loops on threads of their own, so that a long fit never starves the application's thread pool.</summary>
internal static class Workers
{
    // A caller may ask for more threads than cores, but gains nothing by thousands.
    private const int MostBeyondCores = 16;

    // A loop inside a parallel one stays on its thread, so that together they keep to the caller's limit.
    [ThreadStatic]
    private static bool isInParallelLoop;

    /// <summary>How many threads a loop gets that may use so many.</summary>
    public static int Available(int threads) => isInParallelLoop || OperatingSystem.IsBrowser() || OperatingSystem.IsWasi()
        ? 1
        : Math.Min(threads, Environment.ProcessorCount + MostBeyondCores);

    /// <summary>
    /// A loop that the calling thread joins. All its work has ended when it returns or throws, and a failure is thrown
    /// as it is, not wrapped.
    /// </summary>
    public static void For(int count, int threads, Action<int> body)
    {
        threads = Math.Min(count, Available(threads));
        if (threads > 1)
        {
            new ParallelLoop(count, body).Run(threads);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            body(i);
        }
    }

    private sealed class ParallelLoop(int count, Action<int> body)
    {
        private readonly Lock gate = new();
        private volatile Exception? failure;
        private int taken;

        public void Run(int threads)
        {
            // It is not disposed: the last helper may still be inside Signal when the wait ends.
            var running = new CountdownEvent(initialCount: 1);
            try
            {
                for (int helper = 1; helper < threads; helper++)
                {
                    SpareThreads.Start(Work, running);
                }

                Work();
            }
            finally
            {
                running.Signal();
                running.Wait();
            }

            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }

        private void Work()
        {
            isInParallelLoop = true;
            try
            {
                for (int i = TakeNext(); i < count && failure is null; i = TakeNext())
                {
                    body(i);
                }
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    // A deadline on one thread must not hide a fault on another.
                    if (failure is null or OperationCanceledException)
                    {
                        failure = exception;
                    }
                }
            }
            finally
            {
                isInParallelLoop = false;
            }
        }

        private int TakeNext() => Interlocked.Increment(ref taken) - 1;
    }
}
