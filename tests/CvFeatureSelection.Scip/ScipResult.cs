using System.Globalization;

namespace CvFeatureSelection.Scip;

/// <summary>Why SCIP stopped. The values are those of SCIP 10.</summary>
public enum ScipStatus
{
    Optimal = 1,
    Infeasible,
    Unbounded,
    InfeasibleOrUnbounded,
    NodeLimit = 21,
    TimeLimit = 23,
    GapLimit = 25,
}

/// <summary>
/// A solve, finished or paused.
/// Without a solution the objective is +∞ and there are no values; without a bound, that is −∞.
/// </summary>
public sealed record ScipResult(ScipStatus Status, double Objective, double Bound, long Nodes, IReadOnlyDictionary<string, double> Values)
{
    /// <summary>The features that a solution of an exported model selects.</summary>
    public int[] Selected() =>
    [
        .. Values.Where(value => value is { Key: ['z', ..], Value: > 0.5 })
            .Select(z => int.Parse(z.Key[1..], CultureInfo.InvariantCulture)).Order(),
    ];
}
