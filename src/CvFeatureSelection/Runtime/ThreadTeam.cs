using System.Runtime.ExceptionServices;

namespace CvFeatureSelection;

/// <summary>
/// Threads that stay for many short parallel loops, for which <see cref="Workers"/> would spend more time starting threads
/// than working. It also lends the dense kernels its threads and its deadline. One thread at a time may give it work.
/// </summary>
internal sealed class ThreadTeam : IKernelHost, IDisposable
{
    // A helper spins for about as long as it would take to wake.
    private const int SpinsBeforeSleep = 200;

    private readonly Deadline deadline;
    private readonly List<(Thread Thread, ManualResetEventSlim Call)> helpers = [];
    private readonly ManualResetEventSlim finished = new(false, SpinsBeforeSleep);
    private volatile Loop? loop;
    private volatile bool isDisposed;

    /// <param name="threads">How many threads may work, with the calling one.</param>
    /// <param name="deadline">When a kernel is abandoned.</param>
    public ThreadTeam(int threads, Deadline deadline)
    {
        Threads = Workers.Available(threads);
        this.deadline = deadline;
    }

    public int Threads { get; }

    public void ThrowIfDue() => deadline.ThrowIfDue();

    public void For(int count, Action<int> task) => For(count, (i, _) => task(i));

    /// <summary>
    /// Runs task(i, thread) for each i, where the calling thread is number 0. No task is running when it returns or throws,
    /// and a failure is thrown as it is. It does not wait for a helper that has yet to take a task.
    /// </summary>
    public void For(int count, Action<int, int> task)
    {
        if (count == 0)
        {
            return;
        }

        while (helpers.Count < Math.Min(count, Threads) - 1)
        {
            StartHelper();
        }

        var current = new Loop(count, task, finished);
        finished.Reset();
        loop = current;
        helpers.ForEach(helper => helper.Call.Set());
        current.Work(0);
        finished.Wait();
        if (current.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        helpers.ForEach(helper => helper.Call.Set());
        helpers.ForEach(helper => helper.Thread.Join());
        helpers.ForEach(helper => helper.Call.Dispose());
        helpers.Clear();
        finished.Dispose();
    }

    private void StartHelper()
    {
        int number = helpers.Count + 1;
        var call = new ManualResetEventSlim(false, SpinsBeforeSleep);
        var thread = new Thread(() => Serve(number, call)) { IsBackground = true, Name = nameof(CvFeatureSelection) };
        thread.Start();
        helpers.Add((thread, call));
    }

    private void Serve(int number, ManualResetEventSlim call)
    {
        while (!isDisposed)
        {
            call.Wait();
            call.Reset();
            loop?.Work(number);
        }
    }

    private sealed class Loop(int count, Action<int, int> task, ManualResetEventSlim finished)
    {
        private readonly Lock gate = new();
        private volatile Exception? failure;
        private int taken, ended;

        public Exception? Failure => failure;

        public void Work(int thread)
        {
            for (int i = TakeNext(); i < count; i = TakeNext())
            {
                Run(i, thread);
                if (Interlocked.Increment(ref ended) == count)
                {
                    finished.Set();
                }
            }
        }

        private int TakeNext() => Interlocked.Increment(ref taken) - 1;

        private void Run(int i, int thread)
        {
            try
            {
                if (failure is null)
                {
                    task(i, thread);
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
        }
    }
}
