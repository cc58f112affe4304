namespace CvFeatureSelection;

/// <summary>The result of a selector for regression or for many classes: the subset, its model, and the certificate. Immutable.</summary>
/// <typeparam name="TModel">The kind of model.</typeparam>
public abstract class CvTaskResult<TModel> : ICvResult
{
    private readonly ModelFeatures features;
    private readonly Certificate certificate;

    private protected CvTaskResult(CvFit fit, Func<LinearScore[], TModel> modelOf)
    {
        TModel Publish(SubsetModel[] columns) =>
            modelOf(Array.ConvertAll(columns, column => new LinearScore(fit.Features, column.Weights, column.Bias)));

        features = fit.Features;
        certificate = new(fit.Findings);
        Method = fit.Method;
        Mask = features.Mask();
        Model = Publish(fit.Models);
        FoldModels = fit.FoldModels.Select(Publish).ToReadOnly();
        Warnings = fit.Warnings;
        Elapsed = fit.Clock.Elapsed;
    }

    /// <summary>The model. It takes rows of all p features.</summary>
    public TModel Model { get; }

    /// <summary>Each fold's model. Unless a refit was asked for, the weights of <see cref="Model"/> are the mean of theirs.</summary>
    public IReadOnlyList<TModel> FoldModels { get; }

    /// <inheritdoc/>
    public string Method { get; }

    /// <inheritdoc/>
    public IReadOnlyList<bool> Mask { get; }

    /// <inheritdoc/>
    public IReadOnlyList<int> SelectedIndices => features.SelectedIndices;

    /// <inheritdoc/>
    public IReadOnlyList<string> SelectedNames => features.SelectedNames;

    /// <inheritdoc/>
    public IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <inheritdoc/>
    public TimeSpan Elapsed { get; }

    /// <inheritdoc/>
    public double CrossValidationLoss => certificate.CrossValidationLoss;

    /// <inheritdoc/>
    public double StandardError => certificate.StandardError;

    /// <inheritdoc/>
    public double LowerBound => certificate.LowerBound;

    /// <inheritdoc/>
    public double Gap => certificate.Gap;

    /// <inheritdoc/>
    public SelectionStatus Status => certificate.Status;

    /// <inheritdoc/>
    public double Gamma => certificate.Gamma;

    /// <inheritdoc/>
    public IReadOnlyList<double> FoldLosses => certificate.FoldLosses;

    /// <inheritdoc/>
    public IReadOnlyList<IReadOnlyList<int>> HeldOutRows => certificate.HeldOutRows;

    /// <inheritdoc/>
    public IReadOnlyList<SearchProgress> History => certificate.History;

    /// <inheritdoc/>
    public IReadOnlyList<ScoredSubset> Alternatives => certificate.Alternatives;

    /// <inheritdoc/>
    public IReadOnlyList<ScoredSubset> BestOfEachSize => certificate.BestOfEachSize;

    /// <inheritdoc/>
    public ScoredSubset? SmallestWithinOneStandardError => certificate.SmallestWithinOneStandardError;

    /// <inheritdoc/>
    public IReadOnlyList<double> FeatureEffects => certificate.FeatureEffects;

    /// <inheritdoc/>
    public double[][] Transform(FeatureMatrix x) => features.Transform(x);

    private protected string Summary(IEnumerable<string> modelLines) =>
        ResultSummary.Of(Method, features, Elapsed, [certificate.ToString(), .. modelLines], Warnings);
}
