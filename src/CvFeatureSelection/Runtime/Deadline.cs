using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A fit's clock, and when it must stop: at its time limit, or when the caller cancels. Nothing else may decide by the
/// clock; a choice of effort goes by a <see cref="WorkCounter"/>.
/// </summary>
internal sealed class Deadline
{
    // Some tens of microseconds of work, and a power of two.
    private const long ValuesBetweenLooks = 1 << 15;

    private static readonly TimeSpan DefaultLimit = TimeSpan.FromSeconds(300);

    private readonly long started;
    private readonly TimeSpan limit;

    /// <summary>Starts the clock.</summary>
    /// <param name="limit">The time limit, or null for the default.</param>
    /// <param name="token">The caller's token.</param>
    /// <param name="clock">A test's own clock, or null for the system's.</param>
#pragma warning disable CA1068 // The clock is optional, and only tests give one.
    public Deadline(TimeSpan? limit, CancellationToken token, TimeProvider? clock = null)
#pragma warning restore CA1068
    {
        Clock = clock ?? TimeProvider.System;
        this.limit = limit ?? DefaultLimit;
        started = Clock.GetTimestamp();
        Token = token;
    }

    private Deadline(Deadline whole, TimeSpan limit)
    {
        Clock = whole.Clock;
        started = whole.started;
        this.limit = limit;
        Token = whole.Token;
    }

    public static Deadline Never => new(TimeSpan.MaxValue, default);

    /// <summary>Whatever waits on the fit's behalf waits on this clock.</summary>
    public TimeProvider Clock { get; }

    public CancellationToken Token { get; }
    public TimeSpan Elapsed => Clock.GetElapsedTime(started);
    public TimeSpan Remaining => TimeSpan.FromTicks(Math.Max(0, limit.Ticks - Elapsed.Ticks));
    public bool IsDue => Token.IsCancellationRequested || Elapsed >= limit;

    /// <summary>A deadline on the same clock for the first of several searches that share the remaining time.</summary>
    public Deadline Share(int searches) => searches == 1 ? this : After(Remaining / searches);

    /// <summary>A deadline on the same clock that falls so long from now, or with this one if that is sooner.</summary>
    public Deadline After(TimeSpan time)
    {
        var now = Elapsed;
        return new(this, time < limit - now ? now + time : limit);
    }

    /// <summary>Abandons a pass over the data. The solver's caller catches this and keeps the best subset so far.</summary>
    public void ThrowIfDue()
    {
        if (IsDue)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>For a pass whose steps may cost less than reading the clock: it looks only now and then.</summary>
    /// <param name="step">The number of the step, from 0.</param>
    /// <param name="values">About how many numbers a step works on; at least 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ThrowIfDue(long step, long values)
    {
        long valuesSinceLook = ((step + 1) * values) & (ValuesBetweenLooks - 1);
        if (valuesSinceLook < values)
        {
            ThrowIfDue();
        }
    }
}
