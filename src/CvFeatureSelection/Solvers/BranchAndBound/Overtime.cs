namespace CvFeatureSelection;

/// <summary>
/// More work for a per-fold search that has used up its start but is nearly done. Starting again with the tied bound costs about as
/// much as that start did, so the search goes on while it is expected to need less, and while that expectation keeps falling.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="start">The work that the search had at first.</param>
internal sealed class Overtime(Problem problem, double start)
{
    // An open node takes about this work, times the growth for each open input. That was measured on 30 to 45 single features,
    // where the sum over the nodes is mostly good to a factor of two.
    private const double WorkPerNode = 8000, GrowthPerInput = 1.2;

    private const double ShareOfStart = 0.25;
    private const int MostGrants = 8;

    private readonly double workPerGrant = ShareOfStart * start;
    private double lastExpected = start;
    private int grants;

    /// <summary>The work after which to ask again, or null if the search should give way.</summary>
    public double? Grant(IEnumerable<OpenNode> open)
    {
        bool hasGroups = Array.Exists(problem.Constraints.Free, input => input.Columns.Length > 1);
        double workPerNode = WorkPerNode * WorkCounter.Vectors(problem.RegressionCount);
        double expected = workPerNode * open.Sum(node => Math.Pow(GrowthPerInput, node.OpenCount));
        if (hasGroups || grants == MostGrants || expected > lastExpected)
        {
            return null;
        }

        lastExpected = expected;
        grants++;
        return workPerGrant;
    }
}
