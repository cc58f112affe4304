namespace CvFeatureSelection;

/// <summary>
/// Finds the feature subset of least cross-validation loss, and proves it. Each fold trains a least-squares SVM on the
/// subset; the model returned is the mean of the folds' models.
/// </summary>
/// <typeparam name="TSelf">The selector's own type.</typeparam>
public abstract partial class CvSelector<TSelf> : FeatureSelector<TSelf>
    where TSelf : CvSelector<TSelf>
{
    private readonly Loss loss;

    private protected CvSelector(Loss loss) => this.loss = loss;

    internal CvOptions Options { get; private set; } = new();

    /// <inheritdoc/>
    public override CvSelectionResult<TLabel> Fit<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
    {
        var deadline = new Deadline(Settings.TimeLimit, cancellationToken);
        var (problem, labels) = Pose(x, y);
        Log.Started(Settings.Logger, Name, x.ColumnCount, x.RowCount, problem.Folds.Count);

        var findings = SearchPlan.Run(problem, Options, deadline);
        var model = findings.FinalModels(Options.Refit)[0];
        var result = new CvSelectionResult<TLabel>(Name, findings, model, labels, deadline);
        foreach (var warning in result.Warnings)
        {
            Log.Warning(Settings.Logger, warning.Message);
        }

        Log.Finished(Settings.Logger, result.Status, result.CrossValidationLoss, model.Subset.Length, result.LowerBound, result.Elapsed);
        return result;
    }

    /// <summary>Selects features on a thread of its own. Cancelling completes the task with the best subset so far.</summary>
    /// <inheritdoc cref="IFeatureSelector.Fit"/>
    public Task<CvSelectionResult<TLabel>> FitAsync<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull =>
        Task.Factory.StartNew(
            () => Fit(x, y, cancellationToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>
    /// Scores the given subset without a search, on the folds that <see cref="Fit"/> would use and whatever the
    /// constraints. With a grid of γ, the score is the least over the grid.
    /// </summary>
    /// <param name="x">The rows.</param>
    /// <param name="y">A label for each row.</param>
    /// <param name="subset">Zero-based column indices, in any order.</param>
    /// <exception cref="ArgumentException">The data, the options or an index are unusable.</exception>
    public ScoredSubset Evaluate<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, IEnumerable<int> subset)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(subset);
        var (problem, _) = Pose(x, y);
        int[] features = [.. subset.Select(j => new FeatureKey(j, null).Resolve(x, "given")).Distinct().Order()];
        var best = SearchPlan.Gammas(problem, Options, Deadline.Never)
            .Select(gamma => (problem with { Gamma = gamma }).Evaluate(features, Deadline.Never))
            .MinBy(evaluation => evaluation.Loss)!;
        return new(new(best, best.IsInDoubt ? SelectionStatus.NumericalTrouble : SelectionStatus.Unproven), problem);
    }

    /// <summary>Checks the input and states the problem, at the first γ given.</summary>
    internal (Problem Problem, Labels<TLabel> Labels) Pose<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y)
        where TLabel : notnull
    {
        var (data, labels) = Dataset.Read(x, y, Settings);
        var problem = new Problem(data, Settings, loss, Options.Constraints.Resolve(x)) { Wanted = Options.Alternatives };
        return (Options.Gammas is [double gamma, ..] ? problem with { Gamma = gamma } : problem, labels);
    }

    internal TSelf With(CvOptions options) => Copy(copy => copy.Options = options);
}
