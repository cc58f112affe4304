namespace CvFeatureSelection;

/// <summary>The result of CV-SVM or CV-LS-SVM: the subset, its model, and the certificate.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class CvSelectionResult<TLabel> : SelectionResult<TLabel>
    where TLabel : notnull
{
    internal CvSelectionResult(string method, Findings findings, SubsetModel model, Labels<TLabel> labels, Deadline clock)
        : base(method, Publish(model, findings, labels, Calibrate(findings)), findings.Warnings(), clock)
    {
        var problem = findings.Problem;
        var best = findings.Best;
        CrossValidationLoss = best.Loss;
        StandardError = best.StandardError(problem.Folds.PerRepeat);
        LowerBound = findings.LowerBound;
        Status = findings.Status;
        Gamma = problem.Gamma;
        FoldModels = best.Models.Select(fold => Publish(fold[0], findings, labels)).ToReadOnly();
        FoldLosses = Array.AsReadOnly(best.FoldLosses);
        HeldOutRows = best.Models.Select((_, k) => Array.AsReadOnly(problem.Folds.HeldOut(k))).ToReadOnly();
        History = Array.AsReadOnly(findings.History);
        Alternatives = findings.Alternatives.Select(subset => new ScoredSubset(subset, problem)).ToReadOnly();
        BestOfEachSize = findings.Sizes.Select(subset => new ScoredSubset(subset, problem)).ToReadOnly();
        SmallestWithinOneStandardError = findings.Smallest is { } smallest ? new(smallest, problem) : null;
        FeatureEffects = Array.AsReadOnly(findings.Effects);
    }

    /// <summary>
    /// The criterion: the loss summed over the held-out rows of all folds. Having been minimised, it is an optimistic
    /// estimate of the loss on new rows.
    /// </summary>
    public double CrossValidationLoss { get; }

    /// <summary>The standard error of the criterion, from the spread between folds.</summary>
    public double StandardError { get; }

    /// <summary>
    /// No allowed subset has a lesser criterion, beyond the tolerance of the proof: a relative 1e-9, within which losses tie,
    /// for the built-in search, and 1e-6 through Gurobi.
    /// </summary>
    public double LowerBound { get; }

    /// <summary>
    /// The distance from the lower bound to the criterion, as a fraction of the criterion; 0 when proven to that tolerance.
    /// </summary>
    public double Gap => SearchProgress.RelativeGap(CrossValidationLoss, LowerBound);

    /// <summary>Why the search ended.</summary>
    public SelectionStatus Status { get; }

    /// <summary>The γ of the models: the one given, or the one chosen.</summary>
    public double Gamma { get; }

    /// <summary>Each fold's model. Unless a refit was asked for, <see cref="SelectionResult{TLabel}.Model"/> is their mean.</summary>
    public IReadOnlyList<LinearModel<TLabel>> FoldModels { get; }

    /// <summary>Each fold's part of the criterion.</summary>
    public IReadOnlyList<double> FoldLosses { get; }

    /// <summary>The rows that each fold held out.</summary>
    public IReadOnlyList<IReadOnlyList<int>> HeldOutRows { get; }

    /// <summary>Both bounds over time, for the search that gave this result.</summary>
    public IReadOnlyList<SearchProgress> History { get; }

    /// <summary>The best subsets, best first: the selected one, and as many more as <c>WithAlternatives</c> asked for.</summary>
    public IReadOnlyList<ScoredSubset> Alternatives { get; }

    /// <summary>The best subset of each allowed size, smallest first. Empty without <c>WithBestOfEachSize</c>.</summary>
    public IReadOnlyList<ScoredSubset> BestOfEachSize { get; }

    /// <summary>The first of <see cref="BestOfEachSize"/> within one standard error of the best; null if that is empty.</summary>
    public ScoredSubset? SmallestWithinOneStandardError { get; }

    /// <summary>
    /// For each feature, how much the criterion rises when it alone is added or dropped, whatever the constraints; NaN
    /// where time ran out, or round-off leaves it in doubt. Empty without <c>WithFeatureEffects</c>.
    /// </summary>
    public IReadOnlyList<double> FeatureEffects { get; }

    private protected override IEnumerable<string> Details() =>
    [
        Invariant($"{Status}: cross-validation loss {CrossValidationLoss:G7}, lower bound {LowerBound:G7}, gap {100 * Gap:0.##}%")
        + Invariant($" ({FoldLosses.Count} folds, gamma {Gamma:G4})."),
    ];

    private static Lazy<Sigmoid> Calibrate(Findings findings) =>
        PlattScaling.Defer(findings.Problem, Array.ConvertAll(findings.Best.Models, fold => fold[0]));

    private static LinearModel<TLabel> Publish(
        SubsetModel model, Findings findings, Labels<TLabel> labels, Lazy<Sigmoid>? sigmoid = null) =>
        new(model.Subset, model.Weights, model.Bias, labels, findings.Problem.Data.X.Names, sigmoid);
}
