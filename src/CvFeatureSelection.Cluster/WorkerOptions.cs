namespace CvFeatureSelection;

/// <summary>What a silo's worker will do for its callers.</summary>
public sealed class WorkerOptions
{
    /// <summary>The most threads for one fit. The default is one for each core.</summary>
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>The most fits that it holds at once. The default is 4.</summary>
    public int MostFits { get; set; } = 4;

    /// <summary>How long a fit is kept without a word from its caller, who is then taken to have gone. The default is 30 s.</summary>
    public TimeSpan Lease { get; set; } = TimeSpan.FromSeconds(30);
}
