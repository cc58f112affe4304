namespace CvFeatureSelection;

/// <summary>The result of SVM-RFE, with the order of elimination.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public sealed class SvmRfeSelectionResult<TLabel> : SvmSelectionResult<TLabel>
    where TLabel : notnull
{
    internal SvmRfeSelectionResult(BaselineFit<TLabel> fit, Hyperplane plane, Tuning tuning, IEnumerable<int> bestFirst)
        : base(fit, plane, tuning)
    {
        int[] ranking = new int[fit.Features.Length];
        foreach (var (place, feature) in bestFirst.Index())
        {
            ranking[feature] = place + 1;
        }

        Ranking = Array.AsReadOnly(ranking);
    }

    /// <summary>Each feature's rank: 1 for the last to be dropped, p for the first. Constant columns are dropped first.</summary>
    public IReadOnlyList<int> Ranking { get; }
}
