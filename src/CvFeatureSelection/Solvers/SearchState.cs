using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>
/// All that a search of one problem knows: the pool of solutions, the nodes that are still open, and the lower bound.
/// Solvers write here from any thread, and a later run carries on from it.
/// <para>
/// Its invariant is the certificate: each wanted subset is in the pool, is a completion of an open node, or has an objective
/// of at least <see cref="ToleratedBound"/> or <see cref="DoubtedBound"/>.
/// </para>
/// </summary>
internal sealed partial class SearchState
{
    // A rise of the bound alone is reported once the search is this much older: by a share of its age, and a least time.
    private const int ReportsPerAge = 50;
    private static readonly TimeSpan LeastReportInterval = TimeSpan.FromMicroseconds(100);

    private readonly Lock gate = new();
    private readonly List<SelectionWarning> warnings = [];
    private volatile SolutionPool pool;
    private long evaluations;
    private double? scannedShare;

    // The least objective that a subset may have whose evaluation is in doubt, and that subset.
    private (double Objective, int[] Subset)? leastInDoubt;

    // The share by which a subset may fall short of a true lower bound: a tie, and the round-off on either side of it.
    private double proofTolerance = 2 * Ties.Tolerance;

    public SearchState(Problem problem, IProgress<SearchProgress>? progress = null)
    {
        Problem = problem;
        pool = new(problem.Wanted);
        OpenNodes = [OpenNode.Root(problem.Constraints)];
        History = new(problem.Settings.Logger, progress);
    }

    public Problem Problem { get; }

    /// <summary>When the present run must stop.</summary>
    public Deadline Deadline { get; set; } = Deadline.Never;

    public SolutionPool Pool => pool;

    /// <summary>Whether local search has ended a round, so that no flip or swap beats a subset that it left in the pool.</summary>
    public bool HasLocalOptimum { get; set; }

    /// <summary>The work of this search's first round of local search; 0 if it has had none.</summary>
    public long FirstRoundWork { get; set; }

    /// <summary>
    /// Whether the present run precedes a longer one, and so should end where it would move on to a bound that it cannot afford.
    /// </summary>
    public bool IsBrief { get; set; }

    /// <summary>Whether an earlier run has given the per-fold search its start.</summary>
    public bool HasTriedPerFoldBound { get; set; }

    public WarmStartCache WarmStarts { get; init; } = new();

    /// <summary>How many subsets have been offered in the order of <see cref="AllowedSubsets.List"/>, where there is no tree.</summary>
    public int Enumerated { get; set; }

    /// <summary>Whether it is a worker's, and so has only some of the tree. Its lower bound then says nothing of the rest.</summary>
    public bool IsPartial { get; init; }

    /// <summary>Whether a checkpoint saves it, so that another process may go on from its open nodes.</summary>
    public bool IsSaved { get; init; }

    /// <summary>No allowed subset has a lesser objective.</summary>
    public double LowerBound { get; private set; }

    /// <summary>Whether round-off, or a subset that beats the bound, has made every bound of this search worthless.</summary>
    public bool IsInDoubt { get; private set; }

    /// <summary>
    /// No subset whose evaluation is in doubt has a lesser objective. If that is within the cutoff at the end, there is no proof.
    /// </summary>
    public double DoubtedBound
    {
        get
        {
            lock (gate)
            {
                return leastInDoubt?.Objective ?? double.PositiveInfinity;
            }
        }
    }

    /// <summary>The work of all runs, evaluations included.</summary>
    public WorkCounter Work { get; } = new();

    /// <summary>The work after which the built-in search stops without a proof, or null for no such limit.</summary>
    public long? WorkBudget { get; set; }

    /// <summary>The work that there is time for, if the caller has set no time limit.</summary>
    public double Horizon { get; init; } = Limits.DefaultHorizon;

    /// <summary>The work that there is time for.</summary>
    public double WorkInTime => Problem.Settings.TimeLimit is { } limit ? limit.TotalSeconds * Limits.WorkPerSecond : Horizon;

    /// <summary>Whether, without a time limit of the caller's, it stops as soon as its outlook is bad.</summary>
    public bool GivesUpEarly { get; init; }

    public ProofOutlook Outlook { get; private set; }

    /// <summary>Whether the built-in search is to stop: its budget is spent, or its <see cref="Goal"/> needs no more work.</summary>
    public bool IsOutOfWork => Work.Total >= WorkBudget || HasReachedGoal;

    /// <summary>How many subsets the evaluator has scored.</summary>
    public long Evaluations => Volatile.Read(ref evaluations);

    public WorkCounter EvaluationWork { get; } = new();
    public ProgressHistory History { get; }

    public SelectionWarning[] Warnings
    {
        get
        {
            lock (gate)
            {
                return [.. warnings];
            }
        }
    }

    /// <summary>Begins a solver's run. Why the last one ended without a proof says nothing about this one.</summary>
    public void BeginRun()
    {
        lock (gate)
        {
            DropUnprovenWarning();
            ReopenIfLessTolerant();
        }
    }

    /// <summary>Has the evaluator score an allowed subset, and keeps it if it is among the best.</summary>
    /// <returns>The subset's objective.</returns>
    public double Offer(int[] subset, bool evenIfDue = false)
    {
        var evaluation = Evaluate(subset, evenIfDue);
        Add(evaluation);
        return evaluation.Objective;
    }

    /// <summary>Has the evaluator score a subset, and counts that work.</summary>
    public SubsetEvaluation Evaluate(int[] subset, bool evenIfDue)
    {
        var evaluation = Problem.Evaluate(subset, evenIfDue ? Deadline.Never : Deadline);
        long work = Evaluator.Work(Problem, subset.Length);
        Work.Add(work);
        EvaluationWork.Add(work);
        Interlocked.Increment(ref evaluations);
        return evaluation;
    }

    /// <summary>Keeps an allowed subset that has been scored at this γ, if it is among the best. It may refute the bound.</summary>
    public void Add(SubsetEvaluation evaluation)
    {
        lock (gate)
        {
            double before = pool.LeastObjective;
            DoubtIfRefutedBy(evaluation);
            pool = pool.Add(evaluation);
            LowerBound = Math.Min(LowerBound, pool.LeastObjective);
            NoteDoubt(evaluation);
            if (pool.LeastObjective < before)
            {
                Record();
            }
        }

        History.Deliver();
        Advanced?.Invoke();
    }

    /// <summary>Takes a bound on the subsets that are still to be offered. Reports thin out as the search grows old.</summary>
    public void RaiseBound(double bound)
    {
        lock (gate)
        {
            bound = Math.Min(bound, Math.Min(Cutoff, ToleratedBound));
            bound = Math.Min(bound, Math.Min(pool.LeastObjective, DoubtedBound));
            if (bound > LowerBound && !pool.IsEmpty && !IsInDoubt)
            {
                LowerBound = bound;
                RecordIfDue();
            }
        }

        History.Deliver();
        Advanced?.Invoke();
    }

    /// <summary>A change is reported at once.</summary>
    public void NoteOutlook(ProofOutlook outlook)
    {
        lock (gate)
        {
            bool isNews = outlook != Outlook && !pool.IsEmpty;
            Outlook = outlook;
            if (isNews)
            {
                Record();
            }
        }

        History.Deliver();
    }

    /// <summary>Takes the share of the subsets that a scan has been through.</summary>
    public void NoteScanned(double share)
    {
        lock (gate)
        {
            scannedShare = Math.Max(scannedShare ?? 0, share);
            RecordIfDue();
        }

        History.Deliver();
        Advanced?.Invoke();
    }

    /// <summary>Adds a warning, unless it has one of that kind.</summary>
    public void Warn(SelectionWarning warning)
    {
        lock (gate)
        {
            if (!warnings.Exists(other => other.Kind == warning.Kind))
            {
                warnings.Add(warning);
            }
        }
    }

    /// <summary>Withdraws every bound given so far, and ignores later ones, because they are in doubt.</summary>
    public void Doubt(SelectionWarning reason)
    {
        lock (gate)
        {
            IsInDoubt = true;
            LowerBound = 0;
            History.WithdrawBounds();
            Warn(reason);
        }
    }

    /// <summary>Ends a run with a last report. The pool must not be empty.</summary>
    /// <param name="claimed">Why the solver says that it ended.</param>
    /// <returns>The status that the evidence supports.</returns>
    public SelectionStatus Finish(SelectionStatus claimed)
    {
        Debug.Assert(!pool.IsEmpty, "Every run leaves a subset to show.");
        SelectionStatus status;
        lock (gate)
        {
            bool stopped = claimed is SelectionStatus.TimeLimit or SelectionStatus.Cancelled;
            if (!stopped && leastInDoubt is var (least, subset) && least <= pool.Cutoff)
            {
                Doubt(BeyondPrecision(subset));
            }

            status = stopped ? claimed : Verify(claimed);
            if (status == SelectionStatus.Optimal)
            {
                LowerBound = pool.Best.Objective;
                DropUnprovenWarning();
            }

            Record();
        }

        History.Deliver();
        return status;
    }

    private SelectionStatus Verify(SelectionStatus claimed)
    {
        if (IsInDoubt)
        {
            return SelectionStatus.NumericalTrouble;
        }

        return claimed == SelectionStatus.Optimal && !IsExhausted ? SelectionStatus.Unproven : claimed;
    }

    private void DropUnprovenWarning() => warnings.RemoveAll(warning => warning.Kind == WarningKind.Unproven);

    /// <summary>A subset that beats the lower bound shows that a node was lost or a bound false, whatever the cause.</summary>
    private void DoubtIfRefutedBy(SubsetEvaluation found)
    {
        double shortfall = LowerBound * (1 - proofTolerance) - found.Objective;
        if (IsPartial || !(shortfall > 0))
        {
            return;
        }

        // The bound may be the best subset's own objective, and a loss of all but 0 is mostly error.
        if (found.IsInDoubt)
        {
            Doubt(BeyondPrecision(found.Subset));
        }
        else if (shortfall > found.Error + pool.Best.Error)
        {
            Doubt(new(
                WarningKind.NumericalTrouble,
                Invariant($"A subset with the loss {found.Objective:G10} beats the lower bound of {LowerBound:G10}, ")
                + "so the result is not proven. If the fit has a checkpoint, delete that file before you fit again."));
        }
    }

    private void NoteDoubt(SubsetEvaluation evaluation)
    {
        if (!evaluation.IsInDoubt)
        {
            return;
        }

        double least = evaluation.Objective - evaluation.Error > 0 ? evaluation.Objective - evaluation.Error : 0;
        if (leastInDoubt is null || least < leastInDoubt.Value.Objective)
        {
            leastInDoubt = (least, evaluation.Subset);
        }
    }

    private static SelectionWarning BeyondPrecision(int[] subset) => new(
        WarningKind.NumericalTrouble,
        "Some columns are so nearly dependent that 31 digits cannot score a subset that may be the best. "
        + "Standardise, lower gamma, or drop some of them.",
        subset);

    private void RecordIfDue()
    {
        if (Deadline.Elapsed - History.LastElapsed > History.LastElapsed / ReportsPerAge + LeastReportInterval)
        {
            Record();
        }
    }

    private void Record()
    {
        var best = pool.Best;
        History.Add(new(Deadline.Elapsed, best.Subset, best.Objective, Math.Min(LowerBound, best.Objective))
        {
            ScannedShare = scannedShare,
            Outlook = Outlook,
        });
    }
}
