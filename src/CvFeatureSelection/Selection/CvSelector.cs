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

    internal CvMethod Method => new(Name, loss, Settings, Options);

    /// <inheritdoc/>
    public override CvSelectionResult<TLabel> Fit<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
    {
        var deadline = Method.BeginFit(cancellationToken);
        var (data, labels) = Dataset.Read(x, y, Settings);
        return Method.Fit(data, deadline, fit => new CvSelectionResult<TLabel>(fit, labels));
    }

    /// <summary>Selects features on a thread of its own. Cancelling completes the task with the best subset so far.</summary>
    /// <inheritdoc cref="IFeatureSelector.Fit"/>
    public Task<CvSelectionResult<TLabel>> FitAsync<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull => CvMethod.Start(() => Fit(x, y, cancellationToken));

    /// <summary>
    /// Scores the given subset without a search, on the folds that <c>Fit</c> would use and whatever the
    /// constraints. With a grid of γ, the score is the least over the grid.
    /// </summary>
    /// <param name="x">The rows.</param>
    /// <param name="y">A label for each row.</param>
    /// <param name="subset">Zero-based column indices, in any order.</param>
    /// <exception cref="ArgumentException">The data, the options or an index are unusable.</exception>
    public ScoredSubset Evaluate<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, IEnumerable<int> subset)
        where TLabel : notnull => Method.Evaluate(Dataset.Read(x, y, Settings).Data, subset);

    /// <summary>Checks the input and states the problem, at the first γ given.</summary>
    internal (Problem Problem, Labels<TLabel> Labels) ToProblem<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y)
        where TLabel : notnull
    {
        var (data, labels) = Dataset.Read(x, y, Settings);
        return (Method.ToProblem(data), labels);
    }

    internal TSelf With(CvOptions options) => Copy(copy => copy.Options = options);

    internal TSelf With(CvMethod method) => With(method.Settings).With(method.Options);
}
