namespace CvFeatureSelection;

/// <summary>
/// All that a cross-validation selector is, whatever its task. The public selectors only read their kind of label into a
/// <see cref="Dataset"/>, and dress the <see cref="CvFit"/> as their kind of result.
/// </summary>
internal sealed record CvMethod(string Name, Loss Loss, Settings Settings, CvOptions Options)
{
    /// <summary>Runs a fit on a thread of its own. Cancelling is the fit's to heed, so the task completes with its result.</summary>
    public static Task<TResult> Start<TResult>(Func<TResult> fit) =>
        Task.Factory.StartNew(fit, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Starts the clock. It is called before the data is read, which counts towards the time limit.</summary>
    public Deadline BeginFit(CancellationToken token)
    {
        SearchCode.PrecompilePerFoldSearch(Settings);
        return new(Settings.TimeLimit, token);
    }

    /// <summary>Checks the options against the data and states the problem, at the first γ given.</summary>
    public Problem ToProblem(Dataset data)
    {
        var problem = new Problem(data, Settings, Loss, Options.Constraints.Resolve(data.X)) { Wanted = Options.Alternatives };
        return Options.Gammas is [double gamma, ..] ? problem with { Gamma = gamma } : problem;
    }

    public TResult Fit<TResult>(Dataset data, Deadline deadline, Func<CvFit, TResult> dress)
        where TResult : ICvResult
    {
        var problem = ToProblem(data);
        var logger = Settings.Logger;
        Log.Started(logger, Name, data.FeatureCount, data.RowCount, problem.Folds.Count);

        var options = Settings.IsOfOuterFold ? Options with { CheckpointFile = null } : Options;
        var findings = SearchPlan.Run(problem, options, deadline);
        var result = dress(new(Name, findings, findings.FinalModels(Options.Refit), findings.Warnings().ToReadOnly(), deadline));
        foreach (var warning in result.Warnings)
        {
            Log.Warning(logger, warning.Message);
        }

        Log.Finished(logger, result.Status, result.CrossValidationLoss, result.SelectedIndices.Count, result.LowerBound, result.Elapsed);
        return result;
    }

    public ScoredSubset Evaluate(Dataset data, IEnumerable<int> subset)
    {
        ArgumentNullException.ThrowIfNull(subset);
        var problem = ToProblem(data);
        int[] features = [.. subset.Select(j => new FeatureKey(j, null).Resolve(data.X, "given")).Distinct().Order()];
        var best = SearchPlan.Gammas(problem, Options, Deadline.Never)
            .Select(gamma => (problem with { Gamma = gamma }).Evaluate(features, Deadline.Never))
            .MinBy(evaluation => evaluation.Loss)!;
        return new(new(best, best.IsInDoubt ? SelectionStatus.NumericalTrouble : SelectionStatus.Unproven), problem);
    }

    public void Export(Dataset data, string path, CancellationToken token = default) =>
        new ModelExport(path).Write(ToProblem(data), Options.Gammas, Options.Solver, token: token);
}
