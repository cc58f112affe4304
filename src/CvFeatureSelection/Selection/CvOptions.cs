namespace CvFeatureSelection;

/// <summary>The options of the cross-validation selectors beyond the common <see cref="Settings"/>.</summary>
internal sealed record CvOptions
{
    /// <summary>The values of γ to try, or null to choose one by leave-one-out error.</summary>
    public double[]? Gammas { get; init; } = [Problem.PublishedGamma];

    public ConstraintOptions Constraints { get; init; } = new();
    public ISolver Solver { get; init; } = new BuiltInSolver();
    public IProgress<SearchProgress>? Progress { get; init; }
    public int Alternatives { get; init; } = 1;
    public bool BestOfEachSize { get; init; }
    public bool OneStandardErrorRule { get; init; }
    public bool FeatureEffects { get; init; }
    public bool Refit { get; init; }
    public double GapTolerance { get; init; }

    /// <inheritdoc cref="SearchState.Goal"/>
    public double Goal { get; init; } = double.PositiveInfinity;

    /// <summary>A cache for searches of similar problems to share, or null for each to have its own.</summary>
    public WarmStartCache? WarmStarts { get; init; }

    public CheckpointOptions? CheckpointFile { get; init; }

    /// <summary>The checkpoint once a fit has opened it, which each of its searches joins.</summary>
    public Checkpoint? Checkpoint { get; init; }

    /// <summary>The other processes on which the built-in search runs, or null for this one.</summary>
    public IWorkerPool? WorkerPool { get; init; }

    /// <summary>
    /// The work, in the unit of <see cref="WorkCounter"/>, after which each built-in search ends unproven; null for no such
    /// limit. On one thread the answer then depends on nothing but the problem.
    /// </summary>
    public long? WorkBudget { get; init; }

    /// <inheritdoc cref="SearchState.Horizon"/>
    public double Horizon { get; init; } = Limits.DefaultHorizon;

    /// <inheritdoc cref="SearchState.GivesUpEarly"/>
    public bool GivesUpEarly { get; init; }
}
