namespace CvFeatureSelection;

/// <summary>The result of CV-SVM or CV-LS-SVM: the subset, its model, and the certificate.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class CvSelectionResult<TLabel> : SelectionResult<TLabel>, ICvResult
    where TLabel : notnull
{
    private readonly Certificate certificate;

    internal CvSelectionResult(CvFit fit, Labels<TLabel> labels)
        : base(fit.Method, Publish(fit.Models[0], fit, labels, Calibrate(fit.HeldOutScores())), fit.Warnings, fit.Clock)
    {
        certificate = new(fit.Findings);
        FoldModels = fit.FoldModels.Select(fold => Publish(fold[0], fit, labels)).ToReadOnly();
    }

    /// <summary>Each fold's model. Unless a refit was asked for, <see cref="SelectionResult{TLabel}.Model"/> is their mean.</summary>
    public IReadOnlyList<LinearModel<TLabel>> FoldModels { get; }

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

    private protected override IEnumerable<string> Details() => [certificate.ToString()];

    private static Lazy<Sigmoid> Calibrate(CalibrationData scores) => new(() => PlattScaling.Fit(scores));

    private static LinearModel<TLabel> Publish(SubsetModel model, CvFit fit, Labels<TLabel> labels, Lazy<Sigmoid>? sigmoid = null) =>
        new(model.Subset, model.Weights, model.Bias, labels, fit.Features.Names, sigmoid);
}
