using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A fit's clock, and when it must stop: at its time limit, or when the caller cancels. Nothing else may decide by the
/// clock; a choice of effort goes by a <see cref="WorkCounter"/>.
/// </summary>
internal sealed class Deadline
{
    private const int RowsBetweenLooks = 1024;

    private static readonly TimeSpan DefaultLimit = TimeSpan.FromSeconds(300);

    private readonly long started;
    private readonly TimeSpan limit;

    /// <summary>Starts the clock. A null limit means the default.</summary>
    public Deadline(TimeSpan? limit, CancellationToken token)
        : this(Stopwatch.GetTimestamp(), limit ?? DefaultLimit, token)
    {
    }

    private Deadline(long started, TimeSpan limit, CancellationToken token)
    {
        this.started = started;
        this.limit = limit;
        Token = token;
    }

    public static Deadline Never => new(TimeSpan.MaxValue, default);

    public CancellationToken Token { get; }
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);
    public TimeSpan Remaining => TimeSpan.FromTicks(Math.Max(0, limit.Ticks - Elapsed.Ticks));
    public bool IsDue => Token.IsCancellationRequested || Elapsed >= limit;

    /// <summary>A deadline on the same clock for the first of several searches that share the remaining time.</summary>
    public Deadline Share(int searches) => searches == 1 ? this : new(started, Elapsed + Remaining / searches, Token);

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
        if (row % RowsBetweenLooks == RowsBetweenLooks - 1)
        {
            ThrowIfDue();
        }
    }
}
