namespace CvFeatureSelection;

/// <summary>The built-in search, spread over the workers of a pool for the length of one fit.</summary>
/// <param name="pool">The workers.</param>
/// <param name="fit">The fit's problem. Its searches differ from it only in γ, the constraints and the subsets wanted.</param>
internal sealed class RemoteSolver(IWorkerPool pool, Problem fit) : ISolver, IDisposable
{
    private WorkerRoster? roster;

    public SelectionStatus Solve(SearchState state)
    {
        // There is neither a tree to share, nor a scan that comes in pieces.
        if (state.Problem.Constraints.Free is [] || (fit.IsWide() && ScanChoice.Plan(state, new()) is not { Order.Depth: > 2 }))
        {
            return new BuiltInSolver().Solve(state);
        }

        roster ??= new(pool.Open(FitData.Write(fit)), pool.Patience, state.Deadline.Clock, fit.Settings.Logger);
        using (var localSearch = new LocalSearch(state))
        {
            localSearch.RunRound();
        }

        return new Coordinator(state, roster).Run();
    }

    public void Dispose() => roster?.Dispose();
}
