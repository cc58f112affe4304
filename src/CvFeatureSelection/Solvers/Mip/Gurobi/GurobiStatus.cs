namespace CvFeatureSelection;

/// <summary>How a solve ended: <c>GRB.Status</c>.</summary>
internal enum GurobiStatus
{
    Loaded = 1,
    Optimal,
    Infeasible,
    InfeasibleOrUnbounded,
    Unbounded,
    Cutoff,
    IterationLimit,
    NodeLimit,
    TimeLimit,
    SolutionLimit,
    Interrupted,
    Numeric,
    Suboptimal,
    InProgress,
    ObjectiveLimit,
    WorkLimit,
    MemoryLimit,
    LocallyOptimal,
    LocallyInfeasible,
}
