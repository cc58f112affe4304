namespace CvFeatureSelection;

/// <summary>
/// Chooses between the tree and a scan of all subsets. A scan's work is known beforehand, and a tree's is not. So the tree gets about
/// as much work as the scan would take, and if that is not enough the scan takes over: at worst twice the work of the better choice.
/// </summary>
internal static class ScanChoice
{
    // A caller who sets a time limit, or lifts it, may go on from a checkpoint. So a scan is begun that takes up to so long.
    private const double PatientSeconds = 3600;

    // A small fit is finished by the tree within this work, some 5 ms, and so never compiles the scan.
    private const long LeastTurn = 10_000_000;

    // Without the tied bound the tree seldom beats a scan. So it gets only this share if that bound's root would take half the work.
    private const double ShareWithoutTiedBound = 0.1, RootsPerTurn = 2;

    /// <summary>The scan that a search's present run should end with, if any.</summary>
    public static ScanPlan? Plan(SearchState state, ScanSwitches switches)
    {
        var plan = ScanPlan.For(state.Problem, switches, MostWork(state));

        // A worker with a part of a tree would have to scan the parts of all the others too.
        bool hasPartOfTree = plan is not null && state.IsPartial && state.OpenNodes.Any(node => plan.Order.ToScanNode(node) is null);
        return hasPartOfTree ? null : plan;
    }

    /// <summary>The search's total work at which the scan takes over.</summary>
    public static long TurnOfTree(SearchState state, ScanPlan scan)
    {
        if (state.Problem.IsWide() || scan.Switches.Use == ScanUse.Always || SubsetScan.HasBegun(state, scan.Order))
        {
            return 0;
        }

        bool affordsTiedBound = scan.Work >= RootsPerTurn * TiedCost.Root(state.Problem, TiedHub.Indicator);
        double turn = Math.Max(LeastTurn, affordsTiedBound ? scan.Work : ShareWithoutTiedBound * scan.Work);
        return (long)Math.Min(turn, state.WorkBudget - (AsksForOneSubset(state) ? 0 : scan.Work) ?? turn);
    }

    /// <summary>Such a search goes on in turns, and may meet its goal long before the end. So it need not finish within one.</summary>
    private static bool AsksForOneSubset(SearchState state) => double.IsFinite(state.Goal);

    private static double MostWork(SearchState state)
    {
        if (state.WorkBudget is { } budget && !AsksForOneSubset(state))
        {
            return budget - state.Work.Total;
        }

        // On wide data a worker has nodes only if the caller wants a scan. On other data, the tree's turn is one worker's alone.
        if (state.IsPartial)
        {
            return state.Problem.IsWide() ? double.PositiveInfinity : state.Horizon;
        }

        return state.Problem.Settings.TimeLimit is { } limit
            ? Limits.WorkPerSecond * Math.Max(PatientSeconds, limit == TimeSpan.MaxValue ? 0 : limit.TotalSeconds)
            : state.Horizon;
    }
}
