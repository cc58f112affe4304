using Microsoft.Extensions.Time.Testing;

namespace CvFeatureSelection.Audit;

/// <summary>A clock on which time passes only by waiting: each timer that is set moves it on by a tick, which ends a short wait.</summary>
internal sealed class SimulatedClock : FakeTimeProvider
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    public TimeSpan Elapsed => GetUtcNow() - Start;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);

        // Under a test runner's context, whatever awaits a timer would go on later and on another thread.
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        Advance(Tick);
        SynchronizationContext.SetSynchronizationContext(context);
        return timer;
    }
}
