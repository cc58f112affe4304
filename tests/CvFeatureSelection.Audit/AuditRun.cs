namespace CvFeatureSelection.Audit;

/// <summary>One run of a case's search: where it starts, where it runs, and what ends it.</summary>
/// <param name="Tolerance">The gap tolerance.</param>
/// <param name="Resumes">Whether it is a new search that reads the checkpoint, and not the last one continued.</param>
/// <param name="Seed">The seed of what befalls its workers.</param>
internal sealed record AuditRun(double Tolerance, bool Resumes, int Seed)
{
    /// <summary>How many workers its cluster has, or null for a run on one machine.</summary>
    public int? Workers { get; init; }

    /// <summary>The work that it may add, or null for no such limit.</summary>
    public long? WorkBudget { get; init; }

    /// <summary>After how many events, which are bounds and reports, it is cancelled; null for never.</summary>
    public int? StopAfter { get; init; }

    /// <summary>Whether the checkpoint is left as it was saved in the midst of the run.</summary>
    public bool Crashes { get; init; }

    public override string ToString() => string.Join(", ", new[]
    {
        $"tolerance {Tolerance:G3}",
        Resumes ? "from the checkpoint" : null,
        Workers is null ? null : $"{Workers} workers",
        WorkBudget is null ? null : $"work {WorkBudget}",
        StopAfter is null ? null : $"{(Crashes ? "crash" : "stop")} after {StopAfter}",
    }.OfType<string>());
}
