using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// Solves a loaded model for the wanted subsets. One solve gives the best. For more, the subsets in hand are cut off and the
/// model is solved again, until the best of the rest is no better than the last one wanted.
/// </summary>
internal sealed partial class GurobiSearch(Formulation formulation, GurobiModel model, SearchState state) : ISolveListener
{
    private readonly Problem problem = state.Problem;
    private readonly CertificateCheck check = new(formulation, state);

    /// <param name="usesStart">Whether local search has run, and its subsets are to be starts. If not, it runs afterwards.</param>
    /// <param name="beforeSolve">Called before each solve.</param>
    public SelectionStatus Run(bool usesStart, Action beforeSolve)
    {
        SelectionStatus? status = null;
        while (status is null)
        {
            state.Deadline.ThrowIfDue();
            if (usesStart && check.BestLeft is { } start)
            {
                model.SetStart(formulation.Binaries(start));
            }

            beforeSolve();
            status = Judge(model.Solve(this, state.Deadline));
        }

        if (!usesStart && status is not (SelectionStatus.TimeLimit or SelectionStatus.Cancelled))
        {
            check.Challenge();
        }

        if (status == SelectionStatus.Optimal)
        {
            state.CloseTree(CertificateCheck.ProofTolerance);
        }

        return status.Value;
    }

    public void OnSolution(double[] values) => check.Score(formulation.Subset(values));

    public void OnBound(double bound) => check.Claim(Math.Abs(bound) < GurobiCodes.Infinity ? bound * formulation.Units.Objective : 0);

    public void OnMessage(string text)
    {
        foreach (string line in text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            LogLine(problem.Settings.Logger, line);
        }
    }

    [LoggerMessage(10, LogLevel.Information, "Gurobi: {Line}")]
    private static partial void LogLine(ILogger logger, string line);

    /// <returns>How the search ends, or null if it needs another solve.</returns>
    private SelectionStatus? Judge(SolveResult result)
    {
        int[]? subset = result.Solution is var (values, _) ? formulation.Subset(values) : null;
        double? objective = subset is null ? null : check.Score(subset);
        if (state.Pool.IsEmpty)
        {
            check.Score(problem.Constraints.Cheapest()!);
        }

        var status = Translate(result.Status);
        if (result.Status != GurobiStatus.Cutoff && status != SelectionStatus.Unproven)
        {
            // With nothing to select the model is continuous, and may have no bound but its optimum.
            OnBound(problem.Candidates is [] ? result.Solution?.Objective ?? 0 : result.Bound);
        }

        if (objective is not null)
        {
            check.Compare(result.Solution!.Value.Objective * formulation.Units.Objective, objective.Value);
        }

        return result.Status == GurobiStatus.Optimal ? JudgeOptimum(subset, objective) : status;
    }

    /// <param name="subset">Gurobi's optimum, if it gave one.</param>
    /// <param name="objective">Its objective. It has none if it met the budget only within Gurobi's tolerance.</param>
    private SelectionStatus? JudgeOptimum(int[]? subset, double? objective)
    {
        if (subset is null || check.IsCut(subset))
        {
            return check.Doubt("Gurobi reported an optimum, but no subset that the model allows.");
        }

        if (objective is not null)
        {
            check.BreakTies(subset, objective.Value);

            // The best of the rest ties with the last subset wanted, or is worse.
            if (state.Pool.Cutoff <= Ties.Ceiling(Ties.Ceiling(objective.Value)))
            {
                return check.Verdict();
            }
        }

        foreach (int[] known in state.Pool.Ranking().Select(entry => entry.Subset).Append(subset))
        {
            if (!check.IsCut(known))
            {
                check.Cut(known);
                model.Add(formulation.AnyBut(known, Invariant($"cut{check.CutCount}")));
            }
        }

        return null;
    }

    private SelectionStatus Translate(GurobiStatus status) => status switch
    {
        GurobiStatus.Optimal => SelectionStatus.Optimal,
        GurobiStatus.TimeLimit => SelectionStatus.TimeLimit,
        GurobiStatus.Interrupted => state.Deadline.IsDue ? state.Deadline.Reason : SelectionStatus.Cancelled,
        GurobiStatus.Cutoff or GurobiStatus.IterationLimit or GurobiStatus.NodeLimit or GurobiStatus.SolutionLimit
            or GurobiStatus.ObjectiveLimit or GurobiStatus.WorkLimit or GurobiStatus.MemoryLimit =>
            Stopped(status, SelectionStatus.SolverLimit),

        // Every allowed subset is a solution, and no loss is below 0, so these are true only once all subsets are cut off.
        GurobiStatus.Infeasible or GurobiStatus.InfeasibleOrUnbounded when check.AllAreCut() => SelectionStatus.Optimal,
        GurobiStatus.Infeasible or GurobiStatus.InfeasibleOrUnbounded or GurobiStatus.Unbounded
            or GurobiStatus.Numeric or GurobiStatus.Suboptimal =>
            check.Doubt($"Gurobi ended with the status {status}, through round-off."),
        _ => Stopped(status, SelectionStatus.Unproven),
    };

    private SelectionStatus Stopped(GurobiStatus cause, SelectionStatus status)
    {
        state.Warn(new(WarningKind.Unproven, $"Gurobi stopped without a proof, with the status {cause}."));
        return status;
    }
}
