namespace CvFeatureSelection;

/// <summary>
/// Runs each job at once on a thread of the library's own. Starting a thread takes longer than many a parallel loop does, so a
/// thread that has finished waits a moment for another job before it ends. Unlike a pool, this never makes a job wait.
/// </summary>
internal static class SpareThreads
{
    private static readonly TimeSpan IdleLifetime = TimeSpan.FromMilliseconds(100);

    private static readonly Lock Gate = new();
    private static readonly List<Spare> Idle = [];

    /// <summary>Starts a job, in the caller's execution context.</summary>
    /// <param name="work">The job. It must not throw.</param>
    /// <param name="running">Counts the job until it has ended and its thread is free again.</param>
    public static void Start(Action work, CountdownEvent running)
    {
        var job = new Job(work, ExecutionContext.Capture(), running);
        var spare = TakeIdle() ?? Spare.StartNew();
        running.AddCount();
        spare.Wake(job);
    }

    private static Spare? TakeIdle()
    {
        lock (Gate)
        {
            if (Idle.Count == 0)
            {
                return null;
            }

            // The one that finished last is the likeliest to be still awake.
            var spare = Idle[^1];
            Idle.RemoveAt(Idle.Count - 1);
            return spare;
        }
    }

    private sealed record Job(Action Work, ExecutionContext? Context, CountdownEvent Running)
    {
        public void Run()
        {
            if (Context is null)
            {
                Work();
            }
            else
            {
                ExecutionContext.Run(Context, _ => Work(), state: null);
            }
        }
    }

#pragma warning disable CA1001 // A semaphore holds nothing to dispose unless its wait handle is asked for.
    private sealed class Spare
#pragma warning restore CA1001
    {
        private readonly SemaphoreSlim woken = new(initialCount: 0);
        private Job? next;

        public static Spare StartNew()
        {
            var spare = new Spare();
            new Thread(spare.Serve) { IsBackground = true, Name = nameof(CvFeatureSelection) }.UnsafeStart();
            return spare;
        }

        public void Wake(Job job)
        {
            next = job;
            woken.Release();
        }

        private void Serve()
        {
            while (AwaitNext() is { } job)
            {
                job.Run();
                lock (Gate)
                {
                    Idle.Add(this);
                }

                job.Running.Signal();
            }
        }

        /// <returns>The next job, or null if the thread is to end.</returns>
        private Job? AwaitNext()
        {
            if (woken.Wait(IdleLifetime))
            {
                return next;
            }

            lock (Gate)
            {
                if (Idle.Remove(this))
                {
                    return null;
                }
            }

            // The thread is not listed as idle, so a caller has taken it and its job is on the way.
            woken.Wait();
            return next;
        }
    }
}
