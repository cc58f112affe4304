namespace CvFeatureSelection;

/// <summary>Why a search ended. Every status comes with an allowed subset and a true lower bound.</summary>
public enum SelectionStatus
{
    /// <summary>
    /// Proven: no allowed subset has a lesser criterion, and whatever else was asked for is proven too. The proof holds to a
    /// relative 1e-9, within which criteria tie; through Gurobi it holds to 1e-6.
    /// </summary>
    Optimal,

    /// <summary>The time limit was reached first.</summary>
    TimeLimit,

    /// <summary>The caller cancelled.</summary>
    Cancelled,

    /// <summary>The search stopped by choice without a proof: one was plainly out of reach, or a gap was allowed.</summary>
    Unproven,

    /// <summary>Round-off left the proof in doubt. A warning says why.</summary>
    NumericalTrouble,

    /// <summary>Gurobi reached a limit other than time, such as nodes or memory.</summary>
    SolverLimit,

    /// <summary>The search was to run on a cluster, and no worker was left. A warning says what happened to them.</summary>
    NoWorkers,
}
