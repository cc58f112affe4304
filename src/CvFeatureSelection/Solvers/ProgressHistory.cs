using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// A search's reports. Any thread adds them, and they reach the caller's logger and callback in order and one at a time,
/// but under no lock: a slow callback holds up only the thread that runs it.
/// </summary>
internal sealed class ProgressHistory(ILogger logger, IProgress<SearchProgress>? progress)
{
    private readonly Lock gate = new();
    private readonly List<SearchProgress> reports = [];
    private int delivered;
    private bool isDelivering;

    /// <summary>When the last report was made.</summary>
    public TimeSpan LastElapsed { get; private set; }

    public SearchProgress[] ToArray()
    {
        lock (gate)
        {
            return [.. reports];
        }
    }

    public void Add(SearchProgress report)
    {
        lock (gate)
        {
            reports.Add(report);
            LastElapsed = report.Elapsed;
        }
    }

    public void WithdrawBounds()
    {
        lock (gate)
        {
            for (int i = 0; i < reports.Count; i++)
            {
                reports[i] = reports[i].WithoutBound();
            }
        }
    }

    /// <summary>Passes on the reports that wait, unless another thread is doing so.</summary>
    public void Deliver()
    {
        while (TryClaim() is { } report)
        {
            try
            {
                Log.Progress(logger, report.UpperBound, report.SelectedIndices.Count, report.LowerBound);
                progress?.Report(report);
            }
            finally
            {
                lock (gate)
                {
                    delivered++;
                    isDelivering = false;
                }
            }
        }
    }

    private SearchProgress? TryClaim()
    {
        lock (gate)
        {
            if (isDelivering || delivered == reports.Count)
            {
                return null;
            }

            isDelivering = true;
            return reports[delivered];
        }
    }
}
