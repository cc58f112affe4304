namespace CvFeatureSelection;

/// <summary>
/// One search as it runs: the best subsets, the lower bound, and the reports of both. Solvers write here from any thread.
/// </summary>
internal sealed class SearchState(Problem problem, Deadline deadline, IProgress<SearchProgress>? progress = null)
{
    private readonly Lock gate = new();
    private readonly List<SearchProgress> history = [];
    private volatile SolutionPool pool = new(problem.Wanted);
    private bool withdrawn;

    public Deadline Deadline => deadline;
    public SolutionPool Pool => pool;

    /// <summary>No allowed subset has a lesser criterion.</summary>
    public double LowerBound { get; private set; }

    /// <summary>How many subsets have been offered.</summary>
    public long Evaluations { get; private set; }

    /// <summary>The time spent scoring them.</summary>
    public TimeSpan EvaluationTime { get; private set; }

    public IReadOnlyList<SearchProgress> History => history;
    public List<SelectionWarning> Warnings { get; } = [];

    /// <summary>Has the evaluator score an allowed subset, and keeps it if it is among the best.</summary>
    /// <returns>The subset's criterion.</returns>
    public double Offer(int[] subset, bool evenIfDue = false)
    {
        var started = deadline.Elapsed;
        var evaluation = problem.Evaluate(subset, evenIfDue ? Deadline.Never : deadline);
        lock (gate)
        {
            double before = pool.LeastLoss;
            (Evaluations, EvaluationTime) = (Evaluations + 1, EvaluationTime + deadline.Elapsed - started);
            pool = pool.Add(evaluation);
            if (pool.LeastLoss < before)
            {
                Record();
            }
        }

        return evaluation.Loss;
    }

    /// <summary>Takes a bound on the subsets that are still to be offered. Reports thin out as the search grows old.</summary>
    public void RaiseBound(double bound)
    {
        lock (gate)
        {
            if (bound > LowerBound && !pool.IsEmpty && !withdrawn)
            {
                LowerBound = Math.Min(bound, pool.LeastLoss);
                if (deadline.Elapsed - history[^1].Elapsed > history[^1].Elapsed / 50 + TimeSpan.FromMicroseconds(100))
                {
                    Record();
                }
            }
        }
    }

    /// <summary>Withdraws every bound given so far, and ignores later ones, for a solver whose arithmetic is in doubt.</summary>
    public void WithdrawBound()
    {
        lock (gate)
        {
            (LowerBound, withdrawn) = (0, true);
            for (int i = 0; i < history.Count; i++)
            {
                history[i] = history[i].WithoutBound();
            }
        }
    }

    /// <summary>Makes the last report. A proof closes the gap.</summary>
    public void Finish(SelectionStatus status)
    {
        lock (gate)
        {
            LowerBound = status == SelectionStatus.Optimal ? pool.Ranking().First().Loss : Math.Min(LowerBound, pool.LeastLoss);
            Record();
        }
    }

    private void Record()
    {
        var best = pool.Ranking().First();
        history.Add(new(deadline.Elapsed, best.Subset, best.Loss, Math.Min(LowerBound, best.Loss)));
        Log.Progress(problem.Settings.Logger, best.Loss, best.Subset.Length, history[^1].LowerBound);
        progress?.Report(history[^1]);
    }
}
