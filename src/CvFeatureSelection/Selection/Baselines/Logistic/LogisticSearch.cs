using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>
/// Finds the columns of least deviance + penalty × count, by stepwise search and then branch and bound. A node stands for
/// the subsets of its columns that keep the first few. None of them fits better than all of its columns do, and each pays
/// for those that are kept. Child i drops the i-th open column and keeps those before it; with the most significant
/// first, every child either loses much fit or pays for many columns.
/// </summary>
internal sealed class LogisticSearch(Design design, LogisticIncumbent incumbent, LogisticWorkers workers, Deadline deadline)
{
    // Nodes are solved in batches of a fixed size, so the number of threads changes nothing.
    private const int BatchSize = 64;

    // The smallest separating subset is the slowest answer to prove and the one least worth the wait, so it gets less patience.
    private const int SeparationImpatience = 4;

    private readonly Stack<LogisticNode> open = new();

    // The least bound of a subset whose fit did not converge.
    private double leastInDoubt = double.PositiveInfinity;

    /// <summary>Searches until the proof is done, the deadline falls, or <paramref name="patience"/> operations are spent.</summary>
    public static Conclusion Run(Design design, double penalty, Settings settings, Deadline deadline, long patience)
    {
        var workers = new LogisticWorkers(design, Math.Min(settings.Threads, BatchSize), deadline);
        var incumbent = new LogisticIncumbent(FitIntercept(design, workers), penalty, settings.Logger);
        return new LogisticSearch(design, incumbent, workers, deadline).Run(patience);
    }

    private static LogisticFit FitIntercept(Design design, LogisticWorkers workers)
    {
        double positives = design.Columns[Design.Intercept].Count(sign => sign > 0);
        double logOdds = Math.Log(positives / (design.RowCount - positives));
        return workers.Map([LogisticNode.Of([Design.Intercept], [logOdds])], (solver, node) => solver.Fit(node.Columns, node.Start))[0];
    }

    private Conclusion Run(long patience)
    {
        var stepwise = new StepwiseSearch(design, incumbent, workers, deadline);
        stepwise.Run();

        int[] allColumns = [.. incumbent.Best.Columns.Union(Enumerable.Range(0, design.Columns.Length))];
        open.Push(LogisticNode.Of(allColumns, new double[allColumns.Length]));
        while (open.Count > 0 && !deadline.IsDue && !IsSpent(patience))
        {
            bool improved = SolveBatch(TakeBatch());
            if (improved)
            {
                stepwise.Run();
            }
        }

        double boundOfRest = open.Select(Bound).Append(leastInDoubt).Min();
        return new Conclusion(incumbent.Best, Math.Min(boundOfRest, incumbent.Least), Status(boundOfRest));
    }

    private bool IsSpent(long patience) => workers.Work >= (incumbent.Best.SeparatesClasses ? patience / SeparationImpatience : patience);

    private SelectionStatus Status(double boundOfRest)
    {
        if (boundOfRest > incumbent.Cutoff)
        {
            return SelectionStatus.Optimal;
        }

        if (deadline.IsDue)
        {
            return deadline.Reason;
        }

        return open.Count == 0 ? SelectionStatus.NumericalTrouble : SelectionStatus.Unproven;
    }

    private double Bound(LogisticNode node) => node.Floor + incumbent.Price(node.Kept);

    /// <summary>The next open nodes that are still of interest, in the order in which they were opened.</summary>
    private List<LogisticNode> TakeBatch()
    {
        var batch = new List<LogisticNode>();
        while (batch.Count < BatchSize && open.TryPop(out var node))
        {
            bool affordsAnotherColumn = Bound(node) + incumbent.Price(1) <= incumbent.Cutoff;
            if (affordsAnotherColumn)
            {
                batch.Add(node);
            }
            else if (incumbent.IsBeatenBy(Bound(node), node.Columns[..node.Kept]))
            {
                batch.Add(node.KeptOnly());
            }
        }

        batch.Reverse();
        return batch;
    }

    /// <returns>Whether there is a new best fit.</returns>
    private bool SolveBatch(List<LogisticNode> batch)
    {
        bool improved = false;
        foreach (var (fit, children) in workers.Map(batch, Solve))
        {
            children.ForEach(open.Push);
            if (fit is null)
            {
                continue;
            }

            improved |= incumbent.Offer(fit);
            if (!fit.Converged)
            {
                leastInDoubt = Math.Min(leastInDoubt, fit.Bound + incumbent.Price(fit.Columns.Length));
            }
        }

        return improved;
    }

    /// <summary>Fits all of a node's columns, and splits its other subsets among children. Past the deadline, it stays open.</summary>
    private (LogisticFit? Fit, List<LogisticNode> Children) Solve(Logistic solver, LogisticNode node)
    {
        Debug.Assert(node.Kept >= 1 && node.Kept <= node.Columns.Length, "A node keeps the intercept, and no more than it has.");
        try
        {
            deadline.ThrowIfDue();
            double needed = incumbent.DevianceCutoff(node.Columns.Length);
            double useless = incumbent.DevianceCutoff(node.Kept);
            var fit = solver.Fit(node.Columns, node.Start, needed, useless);
            fit = fit with { Bound = Math.Max(fit.Bound, node.Floor) };
            return (fit, Branch(solver, node, fit));
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return (null, [node]);
        }
    }

    private List<LogisticNode> Branch(Logistic solver, LogisticNode node, LogisticFit fit)
    {
        int count = node.Columns.Length;
        bool IsOfInterest(int kept) => kept < count && fit.Bound + incumbent.Price(kept) <= incumbent.Cutoff;
        if (!IsOfInterest(node.Kept))
        {
            return [];
        }

        var removals = solver.Removals(fit);
        double Significance(int position) => position < node.Kept ? double.PositiveInfinity : removals.Rises[position];
        int[] order = [.. Enumerable.Range(0, count).OrderByDescending(Significance)];
        int[] columns = node.Columns.Pick(order);

        var children = new List<LogisticNode>();
        for (int kept = node.Kept; IsOfInterest(kept); kept++)
        {
            double[] start = removals.WeightsWithout(order[kept]).Pick(order);
            children.Add(new LogisticNode(columns, start, kept, fit.Bound).Without(kept));
        }

        return children;
    }

    /// <summary>The best fit that a search found, a lower bound of every subset's criterion, and why it ended.</summary>
    public sealed record Conclusion(LogisticFit Best, double LowerBound, SelectionStatus Status);
}
