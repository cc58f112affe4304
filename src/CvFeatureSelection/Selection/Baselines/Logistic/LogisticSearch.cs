using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// Finds the columns of least deviance + penalty × count, by stepwise search and then branch and bound. A node stands for
/// the subsets of its columns that keep the first few. None of them fits better than all of its columns do, and each pays
/// for those that are kept. Child i drops the i-th open column and keeps those before it; with the most significant
/// first, every child either loses much fit or pays for many columns.
/// </summary>
internal sealed class LogisticSearch
{
    private const double Tie = 1e-9;

    // Nodes are solved in batches of a fixed size, so the number of threads changes nothing.
    private const int Batch = 64;

    private readonly Design design;
    private readonly double penalty;
    private readonly ILogger logger;
    private readonly Deadline deadline;
    private readonly Logistic[] solvers;
    private readonly Stack<Node> open = new();
    private double least = double.PositiveInfinity, leastInDoubt = double.PositiveInfinity;

    /// <summary>Searches until the proof is done, the deadline falls, or <paramref name="patience"/> operations are spent.</summary>
    public LogisticSearch(Design design, double penalty, Settings settings, Deadline deadline, long patience)
    {
        (this.design, this.penalty, logger, this.deadline) = (design, penalty, settings.Logger, deadline);
        solvers = [.. Enumerable.Range(0, Math.Min(settings.Threads, Batch)).Select(_ => new Logistic(design, deadline))];
        double positives = design.Columns[0].Count(sign => sign > 0);
        Best = solvers[0].Fit([0], [Math.Log(positives / (design.RowCount - positives))], least, least);
        least = Criterion(Best);
        Stepwise();
        int[] all = [.. Best.Columns.Union(Enumerable.Range(0, design.Columns.Length))];
        open.Push(new(all, new double[all.Length], 1, 0));

        // The smallest separating subset is the slowest answer to prove, and the one least worth the wait.
        while (open.Count > 0 && !deadline.IsDue && solvers.Sum(solver => solver.Work) < (Best.Deviance == 0 ? patience / 4 : patience))
        {
            var before = Best;
            SolveBatch();
            if (!ReferenceEquals(before, Best))
            {
                Stepwise();
            }
        }

        double bound = open.Select(Bound).Append(leastInDoubt).Min();
        Status = bound > Cutoff ? SelectionStatus.Optimal
            : open.Count == 0 && !deadline.IsDue ? SelectionStatus.NumericalTrouble
            : deadline.IsDue ? deadline.Reason
            : SelectionStatus.Unproven;
        LowerBound = Math.Min(bound, least);
    }

    public LogisticFit Best { get; private set; }
    public double LowerBound { get; }
    public SelectionStatus Status { get; }

    /// <summary>A criterion above this neither wins nor ties, even allowing for round-off in its bound.</summary>
    private double Cutoff => least * (1 + 2 * Tie);

    private double Criterion(LogisticFit fit) => fit.Deviance + penalty * fit.Columns.Length;

    private double Bound(Node node) => node.Floor + penalty * node.Kept;

    /// <summary>Whether a subset with this criterion beats the best. Ties go to the fewest features, then to the lowest indices.</summary>
    private bool Wins(double criterion, int[] columns)
    {
        int Order() => columns.Length != Best.Columns.Length ? columns.Length - Best.Columns.Length
            : columns.Order().Zip(Best.Columns.Order(), (a, b) => a - b).FirstOrDefault(difference => difference != 0);
        return criterion * (1 + Tie) < Criterion(Best) || (criterion <= least * (1 + Tie) && Order() < 0);
    }

    private void Offer(LogisticFit fit)
    {
        double criterion = Criterion(fit);
        if (Wins(criterion, fit.Columns))
        {
            (Best, least) = (fit, Math.Min(least, criterion));
            BaselineLog.Improved(logger, criterion, fit.Columns.Length - 1);
        }
    }

    /// <summary>Adds, drops or else swaps one column at a time while that improves on the best.</summary>
    private void Stepwise()
    {
        for (LogisticFit? from = null; !ReferenceEquals(from, Best) && !deadline.IsDue;)
        {
            from = Best;
            int[] outside = [.. Enumerable.Range(0, design.Columns.Length).Except(from.Columns)];
            var start = new Node(from.Columns, from.V, 1, 0);
            Node[] smaller = [.. Enumerable.Range(1, from.Columns.Length - 1).Select(start.Without)];
            Try([.. smaller, .. outside.Select(start.With)]);
            for (int k = smaller.Length - 1; k >= 0 && ReferenceEquals(from, Best); k--)
            {
                Try([.. outside.Select(smaller[k].With)]);
            }
        }

        void Try(Node[] subsets)
        {
            var fits = Map(subsets, (solver, node) =>
            {
                double needed = Cutoff - penalty * node.Columns.Length;
                return needed < 0 || deadline.IsDue ? Best : solver.Fit(node.Columns, node.Start, needed, needed);
            });
            Array.ForEach(fits, Offer);
        }
    }

    private void SolveBatch()
    {
        var nodes = new List<Node>();
        while (nodes.Count < Batch && open.TryPop(out var node))
        {
            // A node that cannot pay for one more column is down to a single subset.
            if (Bound(node) + penalty <= Cutoff)
            {
                nodes.Add(node);
            }
            else if (Wins(Bound(node), node.Columns[..node.Kept]))
            {
                nodes.Add(node with { Columns = node.Columns[..node.Kept], Start = node.Start[..node.Kept] });
            }
        }

        nodes.Reverse();
        foreach (var (fit, children) in Map([.. nodes], Solve))
        {
            children.ForEach(open.Push);
            if (fit is not null)
            {
                Offer(fit);
                leastInDoubt = fit.Converged ? leastInDoubt : Math.Min(leastInDoubt, fit.Bound + penalty * fit.Columns.Length);
            }
        }
    }

    private (LogisticFit? Fit, List<Node> Children) Solve(Logistic solver, Node node)
    {
        if (deadline.IsDue)
        {
            return (null, [node]);
        }

        int count = node.Columns.Length;
        var fit = solver.Fit(node.Columns, node.Start, Cutoff - penalty * count, Cutoff - penalty * node.Kept);
        fit = fit with { Bound = Math.Max(fit.Bound, node.Floor) };
        var children = new List<Node>();
        if (node.Kept < count && fit.Bound + penalty * node.Kept <= Cutoff)
        {
            var (rises, without) = solver.Removals(fit);
            int[] order = [.. Enumerable.Range(0, count).OrderByDescending(k => k < node.Kept ? double.PositiveInfinity : rises[k])];
            int[] columns = Array.ConvertAll(order, k => node.Columns[k]);
            for (int kept = node.Kept; kept < count && fit.Bound + penalty * kept <= Cutoff; kept++)
            {
                double[] start = without(order[kept]);
                children.Add(new Node(columns, Array.ConvertAll(order, k => start[k]), kept, fit.Bound).Without(kept));
            }
        }

        return (fit, children);
    }

    private T[] Map<T>(Node[] nodes, Func<Logistic, Node, T> solve)
    {
        var results = new T[nodes.Length];
        int taken = -1, threads = Math.Clamp(nodes.Length, 1, solvers.Length);
        Workers.For(threads, threads, thread =>
        {
            for (int k; (k = Interlocked.Increment(ref taken)) < nodes.Length;)
            {
                results[k] = solve(solvers[thread], nodes[k]);
            }
        });
        return results;
    }

    /// <param name="Columns">The columns, from the intercept.</param>
    /// <param name="Start">Weights to start their fit from.</param>
    /// <param name="Kept">How many of the first columns all of the node's subsets have.</param>
    /// <param name="Floor">None of its subsets has a lesser deviance.</param>
    private sealed record Node(int[] Columns, double[] Start, int Kept, double Floor)
    {
        public Node With(int column) => this with { Columns = [.. Columns, column], Start = [.. Start, 0] };

        public Node Without(int position) => this with { Columns = Remove(Columns, position), Start = Remove(Start, position) };

        private static T[] Remove<T>(T[] values, int position) => [.. values.AsSpan(0, position), .. values.AsSpan(position + 1)];
    }
}
