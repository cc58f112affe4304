namespace CvFeatureSelection.TestSupport;

/// <summary>A clock that moves only when it is told to, and that lets a test see each reading.</summary>
public sealed class FakeClock : TimeProvider
{
    private long ticks;

    public Action<FakeClock> OnRead { get; init; }
    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public void Advance(TimeSpan time) => Interlocked.Add(ref ticks, time.Ticks);

    public override long GetTimestamp()
    {
        OnRead?.Invoke(this);
        return Interlocked.Read(ref ticks);
    }
}
