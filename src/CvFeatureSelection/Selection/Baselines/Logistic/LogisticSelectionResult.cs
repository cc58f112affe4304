namespace CvFeatureSelection;

/// <summary>The result of LR-AIC or LR-BIC: the subset, its model, whose scores are log-odds, and the certificate.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class LogisticSelectionResult<TLabel> : SelectionResult<TLabel>
    where TLabel : notnull
{
    internal LogisticSelectionResult(
        BaselineFit<TLabel> fit, Hyperplane plane, double deviance, double criterion, double lowerBound, SelectionStatus status)
        : base(fit.Method, fit.Finish(plane, status is SelectionStatus.TimeLimit or SelectionStatus.Cancelled), fit.Warnings, fit.Deadline)
    {
        Deviance = deviance;
        Criterion = criterion;
        Status = status;
        LowerBound = status == SelectionStatus.Optimal ? criterion : Math.Min(lowerBound, criterion);
    }

    /// <summary>The AIC or the BIC of the selected features.</summary>
    public double Criterion { get; }

    /// <summary>−2 times the model's log-likelihood.</summary>
    public double Deviance { get; }

    /// <summary>No subset has a lesser criterion, beyond the relative 1e-9 within which criteria tie.</summary>
    public double LowerBound { get; }

    /// <summary>The distance from the lower bound to the criterion, as a fraction of the criterion; 0 when proven.</summary>
    public double Gap => SearchProgress.RelativeGap(Criterion, LowerBound);

    /// <summary>Why the search ended.</summary>
    public SelectionStatus Status { get; }

    private protected override IEnumerable<string> Details() =>
        [Invariant($"{Status}: criterion {Criterion:G7}, lower bound {LowerBound:G7}, gap {100 * Gap:0.##}% (deviance {Deviance:G7}).")];
}
