namespace CvFeatureSelection;

/// <summary>The options of CV-SVM and CV-LS-SVM beyond the common <see cref="Settings"/>.</summary>
internal sealed record CvOptions
{
    /// <summary>The values of γ to try, or null to choose one by leave-one-out error.</summary>
    public double[]? Gammas { get; init; } = [100];

    public ConstraintOptions Constraints { get; init; } = new();
    public ISolver Solver { get; init; } = new BuiltInSolver();
    public IProgress<SearchProgress>? Progress { get; init; }
    public int Alternatives { get; init; } = 1;
    public bool BestOfEachSize { get; init; }
    public bool OneStandardErrorRule { get; init; }
    public bool FeatureEffects { get; init; }
    public bool Refit { get; init; }
}
