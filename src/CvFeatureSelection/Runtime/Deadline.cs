using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A fit's clock, and when it must stop: at its time limit, or when the caller cancels.</summary>
internal sealed class Deadline
{
    private readonly long started;
    private readonly TimeSpan limit;

    /// <summary>Starts the clock. A null limit means the default.</summary>
    public Deadline(TimeSpan? limit, CancellationToken token)
        : this(Stopwatch.GetTimestamp(), limit ?? TimeSpan.FromSeconds(300), token)
    {
    }

    private Deadline(long started, TimeSpan limit, CancellationToken token) => (this.started, this.limit, Token) = (started, limit, token);

    public static Deadline Never => new(TimeSpan.MaxValue, default);

    public CancellationToken Token { get; }
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);
    public TimeSpan Remaining => TimeSpan.FromTicks(Math.Max(0, limit.Ticks - Elapsed.Ticks));
    public bool IsDue => Token.IsCancellationRequested || Elapsed >= limit;

    /// <summary>The status of a search that this deadline stopped.</summary>
    public SelectionStatus Reason => Token.IsCancellationRequested ? SelectionStatus.Cancelled : SelectionStatus.TimeLimit;

    /// <summary>A deadline on the same clock for the first of several searches that share the remaining time.</summary>
    public Deadline Share(int searches) => searches == 1 ? this : new(started, Elapsed + Remaining / searches, Token);

    /// <summary>Runs work on a thread of its own, so that the caller can leave at the deadline while it finishes its step.</summary>
    public T Await<T>(Func<T> work)
    {
        var task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([task], TimeSpan.FromMilliseconds(10)) < 0)
        {
            ThrowIfDue();
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>Abandons a pass over the data. The solver's caller catches this and keeps the best subset so far.</summary>
    public void ThrowIfDue()
    {
        if (IsDue)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>For a pass whose rows cost less than reading the clock: it looks only now and then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ThrowIfDue(int row)
    {
        if (row % 1024 == 1023)
        {
            ThrowIfDue();
        }
    }
}
