namespace CvFeatureSelection;

/// <summary>Constants of Gurobi's class <c>GRB</c>, which have the same values in every version.</summary>
internal static class GurobiCodes
{
    /// <summary>A bound of this size is none, and so is a value that a callback reads.</summary>
    public const double Infinity = 1e100;

    public const int Minimize = 1, MaxInt = 2_000_000_000, MaxThreads = 1024;

    // Errors.
    public const int OutOfMemory = 10001, DataNotAvailable = 10005, NoLicence = 10009, SizeLimitExceeded = 10010;
    public const int NumericError = 10014, NotConvex = 10020;

    // Where a callback is made from, and what it can read there.
    public const int InMip = 3, MipBound = 3001;
    public const int AtSolution = 4;
    public const int AtMessage = 6, Message = 6001;
}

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
