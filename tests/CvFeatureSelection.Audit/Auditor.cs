namespace CvFeatureSelection.Audit;

/// <summary>What an audit of one case found.</summary>
/// <param name="Description">The case.</param>
/// <param name="Fault">The first false claim, or null if all held.</param>
/// <param name="Counts">What the case was and what it reached, for the totals.</param>
internal sealed record AuditReport(string Description, string Fault, IReadOnlyDictionary<string, long> Counts);

/// <summary>
/// Takes the search of one case through its runs, and shows the <see cref="Judge"/> all that it claims: the bounds of its nodes, the
/// open nodes as it goes and at each stop, every reported bound, and the ranking and losses that it calls optimal.
/// </summary>
internal sealed class Auditor : IProgress<SearchProgress>
{
    // Each check costs a pass over the subsets.
    private const int MostBoundsChecked = 2000, MostMomentsChecked = 200;

    // After so many exchanges a cluster is left in peace. Short strides and lost work could otherwise make one case take a minute.
    private const int MostRoughExchanges = 80;

    private readonly AuditCase given;
    private readonly Judge judge;
    private readonly SimulatedClock clock = new();
    private readonly string path = Path.Combine(Path.GetTempPath(), $"audit-{Guid.NewGuid():N}.checkpoint");
    private readonly Dictionary<string, long> counts = [];
    private readonly Lock gate = new();
    private Search search;
    private Checkpoint checkpoint;
    private Action stop;
    private int eventsToStop, advancesToSave;

    // A claim in the midst of a run counts only if the search does not withdraw it later, as it does for round-off.
    private string falseClaim;

    private Auditor(AuditCase given)
    {
        this.given = given;
        judge = new(given);
    }

    public static AuditReport Audit(int seed, Scale? scale = null)
    {
        var given = new AuditCase(seed, scale);
        var auditor = new Auditor(given);
        string fault;
        try
        {
            fault = auditor.RunAll();
        }
        catch (Exception exception)
        {
            fault = exception.ToString();
        }

        File.Delete(auditor.path);
        return new(given.ToString(), fault, auditor.counts);
    }

    public void Report(SearchProgress value) => CountEvent();

    private string RunAll()
    {
        Count($"{given.Data.Task}, {given.Problem.Loss.Name} loss");
        Count($"{given.Scale.ToString().ToLowerInvariant()} problems");
        Count(given.Solver.Scan.Use == ScanUse.Always ? "scans of all subsets" : $"tied bound {given.Solver.Tied}");
        foreach (var run in given.Runs)
        {
            if (search is null || run.Resumes)
            {
                StartSearch(run.Tolerance);
            }

            if ((Run(run) ?? CheckEndOfRun()) is { } fault)
            {
                return fault;
            }
        }

        Count($"ended {search.Status}");
        var state = search.State;
        return search.Status switch
        {
            SelectionStatus.Optimal => falseClaim ?? CheckReplacements() ?? CheckProofStaysFinished(),
            SelectionStatus.Unproven when state.GapTolerance > 0 => falseClaim ?? judge.CheckGap(state) ?? CheckReplacements(),
            SelectionStatus.NumericalTrouble when state is { LowerBound: 0, Warnings.Length: > 0 } => null,
            _ => $"It ended {search.Status}, with the bound {state.LowerBound}.",
        };
    }

    private void StartSearch(double tolerance)
    {
        stop = null;
        if (given.HasCheckpoint)
        {
            var deadline = new Deadline(TimeSpan.MaxValue, default, clock);
            checkpoint = Checkpoint.Open(new(path, TimeSpan.MaxValue), FitFingerprint.Of(given.Problem, [given.Problem.Gamma]), deadline);
        }

        search = new(given.Problem, new() { GapTolerance = tolerance, Checkpoint = checkpoint }, this);
        search.State.Advanced += OnAdvance;
    }

    /// <returns>A fault of a worker, if there was one.</returns>
    private string Run(AuditRun run)
    {
        using var source = new CancellationTokenSource();
        stop = source.Cancel;
        eventsToStop = run.StopAfter ?? 0;
        advancesToSave = run.Crashes ? 1 + run.Seed % (1 + eventsToStop / 8) : 0;

        var cluster = run.Workers is null ? null : DrawCluster(run);
        using var remote = cluster is null ? null : new RemoteSolver(cluster, given.Problem);
        search.ContinueWith((ISolver)remote ?? given.Solver with { Observer = OnBound }, search.State.Work.Total + run.WorkBudget);
        search.Run(new(TimeSpan.MaxValue, source.Token, clock));
        if (!run.Crashes)
        {
            checkpoint?.Save();
        }

        Count($"runs {(cluster is null ? "on one machine" : "on workers")}");
        Count("runs from a checkpoint", run.Resumes ? 1 : 0);
        Count("runs with a gap tolerance", run.Tolerance > 0 ? 1 : 0);
        Count("runs stopped", search.IsUnfinished ? 1 : 0);
        Count("runs out of work", search.State.IsOutOfWork && search.Status == SelectionStatus.Unproven ? 1 : 0);
        Count("nodes taken back", cluster?.Orders.Sum(sent => WorkOrder.Read(sent.Order, given.Problem).TakenBack.Length) ?? 0);
        return cluster?.WorkerFault?.ToString();
    }

    /// <summary>Half of the workers join late, and up to half of the exchanges go wrong.</summary>
    private SimulatedCluster DrawCluster(AuditRun run)
    {
        var random = new Random(run.Seed);
        var joins = new TimeSpan[run.Workers.Value];
        for (int worker = 0; worker < joins.Length; worker++)
        {
            joins[worker] = clock.Elapsed + TimeSpan.FromSeconds(random.Next(2) * random.Next(1, 4));
        }

        double mishapShare = random.Next(3) / 4.0;
        int exchanges = 0;
        Mishap NextMishap()
        {
            bool goesWrong = ++exchanges <= MostRoughExchanges && random.NextDouble() < mishapShare;
            var mishap = goesWrong ? random.GetItems(Enum.GetValues<Mishap>(), 1)[0] : Mishap.None;
            Count($"exchanges with the mishap {mishap}");
            return mishap;
        }

        // A worker has only the candidate columns, and numbers them from 0.
        int[] OfCaller(int[] columns) => Array.ConvertAll(columns, column => given.Problem.Candidates[column]);
        return new(joins)
        {
            Clock = clock,
            Patience = joins is [] ? TimeSpan.Zero : TimeSpan.FromMinutes(10),
            Solver = given.WorkersSolver with { Observer = (chosen, open, bound) => OnBound(OfCaller(chosen), OfCaller(open), bound) },
            Random = random,
            NextMishap = NextMishap,
            NextStride = () => exchanges > MostRoughExchanges ? int.MaxValue : 1 << random.Next(given.Scale == Scale.Large ? 12 : 7),
        };
    }

    private string CheckEndOfRun()
    {
        var state = search.State;
        if (state.IsInDoubt)
        {
            // Round-off may raise doubt, but a bound that a subset refutes was false.
            return Array.Find(state.Warnings, warning => warning.Message.Contains("beats", StringComparison.Ordinal))?.Message;
        }

        return search.Status == SelectionStatus.Optimal
            ? judge.CheckRanking(state) ?? judge.CheckHistory(state) ?? CheckNoWarning()
            : judge.CheckOpenNodes(state) ?? judge.CheckHistory(state);
    }

    /// <summary>Twice, since the first fit could leave the file worse than it found it.</summary>
    private string CheckProofStaysFinished()
    {
        for (int fit = 0; fit < 2 && given.HasCheckpoint; fit++)
        {
            StartSearch(tolerance: 0.1);
            search.Run(new(TimeSpan.Zero, default, clock));
            if (search.Status != SelectionStatus.Optimal)
            {
                return $"A finished proof resumed as {search.Status}.";
            }

            checkpoint.Save();
        }

        return judge.CheckRanking(search.State);
    }

    private string CheckReplacements() => new ReplacementAudit(given, judge, search, name => Count(name)).Run();

    private string CheckNoWarning() => search.State.Warnings is [var warning, ..] ? $"A proof warns: {warning.Message}" : null;

    private void Count(string name, long amount = 1)
    {
        lock (gate)
        {
            counts[name] = counts.GetValueOrDefault(name) + amount;
        }
    }

    private void CountEvent()
    {
        if (Interlocked.Decrement(ref eventsToStop) == 0)
        {
            stop?.Invoke();
        }
    }

    private void OnBound(int[] chosen, int[] open, double bound)
    {
        CountEvent();
        lock (gate)
        {
            if (judge.BoundsHoldForAllCompletions && counts.GetValueOrDefault("bounds checked") < MostBoundsChecked)
            {
                string fault = judge.CheckBound(chosen, open, bound, out bool isTight);
                falseClaim ??= fault;
                Count("bounds checked");
                Count("bounds within 1% of the truth", isTight ? 1 : 0);
            }
        }
    }

    /// <summary>A checkpoint may be saved at any such moment. On workers, the open nodes are the coordinator's.</summary>
    private void OnAdvance()
    {
        if (Interlocked.Decrement(ref advancesToSave) == 0)
        {
            checkpoint.Save();
            Count("checkpoints saved in the midst of a run");
        }

        lock (gate)
        {
            if (search.State.LiveNodes is not null && counts.GetValueOrDefault("lists of open nodes checked") < MostMomentsChecked)
            {
                falseClaim ??= judge.CheckOpenNodes(search.State);
                Count("lists of open nodes checked");
            }
        }
    }
}
