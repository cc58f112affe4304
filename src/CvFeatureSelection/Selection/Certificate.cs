namespace CvFeatureSelection;

/// <summary>
/// The findings of a fit as <see cref="ICvResult"/> publishes them. Unlike the findings, it holds no reference to the data.
/// </summary>
internal sealed class Certificate
{
    public Certificate(Findings findings)
    {
        var problem = findings.Problem;
        var best = findings.Best;
        CrossValidationLoss = best.Loss;
        StandardError = best.StandardError(problem.Folds.PerRepeat);
        LowerBound = findings.LowerBound;
        Gap = findings.Gap;
        Status = findings.Status;
        Gamma = problem.Gamma;
        FoldLosses = Array.AsReadOnly(best.FoldLosses);
        HeldOutRows = best.Models.Select((_, k) => Array.AsReadOnly(problem.Folds.HeldOut(k))).ToReadOnly();
        History = Array.AsReadOnly(findings.History);
        Alternatives = findings.Alternatives.Select(subset => new ScoredSubset(subset, problem)).ToReadOnly();
        BestOfEachSize = findings.Sizes.Select(subset => new ScoredSubset(subset, problem)).ToReadOnly();
        SmallestWithinOneStandardError = findings.Smallest is { } smallest ? new(smallest, problem) : null;
        FeatureEffects = Array.AsReadOnly(findings.Effects);
    }

    public double CrossValidationLoss { get; }
    public double StandardError { get; }
    public double LowerBound { get; }
    public double Gap { get; }
    public SelectionStatus Status { get; }
    public double Gamma { get; }
    public IReadOnlyList<double> FoldLosses { get; }
    public IReadOnlyList<IReadOnlyList<int>> HeldOutRows { get; }
    public IReadOnlyList<SearchProgress> History { get; }
    public IReadOnlyList<ScoredSubset> Alternatives { get; }
    public IReadOnlyList<ScoredSubset> BestOfEachSize { get; }
    public ScoredSubset? SmallestWithinOneStandardError { get; }
    public IReadOnlyList<double> FeatureEffects { get; }

    public override string ToString() =>
        Invariant($"{Status}: cross-validation loss {CrossValidationLoss:G7}, lower bound {LowerBound:G7}, gap {100 * Gap:0.##}%")
        + Invariant($" ({FoldLosses.Count} folds, gamma {Gamma:G4}).");
}
