using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// One thread's effort on the tied bound, in the units of <see cref="WorkCounter"/>. It reports every so often, and abandons
/// the computation by throwing when it is told to stop.
/// </summary>
/// <param name="report">Takes the work since the last report, and returns whether to go on. Several threads may call it at once.</param>
internal sealed class TiedWork(Func<long, bool> report) : IKernelHost
{
    private const long ReportInterval = 500_000;

    // A matrix product does about this many bytes of multiply-adds in the time of one unit.
    private const int ProductBytesPerUnit = 64;

    private long unreported;

    public long Total { get; private set; }

    /// <summary>Counts a step in doubles.</summary>
    public void Spend(long multiplyAdds, long scalarSteps) => Spend<double>(multiplyAdds, scalarSteps);

    /// <param name="multiplyAdds">Those that run on full vectors.</param>
    /// <param name="scalarSteps">Anything else, at about a processor cycle each.</param>
    public void Spend<T>(long multiplyAdds, long scalarSteps)
    {
        long work = multiplyAdds * Unsafe.SizeOf<T>() / ProductBytesPerUnit + scalarSteps;
        Total += work;
        unreported += work;
        if (unreported >= ReportInterval)
        {
            ThrowIfDue();
        }
    }

    public void ThrowIfDue()
    {
        if (!Flush())
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Reports what is still unreported. Returns whether to go on.</summary>
    public bool Flush()
    {
        long work = unreported;
        unreported = 0;
        return report(work);
    }

    /// <summary>Threads share out whole fronts, so a kernel within one runs on its thread alone.</summary>
    public void For(int count, Action<int> task)
    {
        for (int i = 0; i < count; i++)
        {
            task(i);
        }
    }
}
