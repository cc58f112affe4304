using CvFeatureSelection;
using MathNet.Numerics.Statistics;

namespace PaperStudy;

/// <summary>One method on one data set. The setting is the γ or C that was chosen for all seeds, if one was.</summary>
internal sealed record Run(double Snr, string Method, int Seed, string Setting, SelectionResult<int> Fit, double Auc, double F1)
{
    public int Nonzeros => Fit.SelectedIndices.Count;
    public double Seconds => Fit.Elapsed.TotalSeconds;

    public bool IsFinished => Fit switch
    {
        CvSelectionResult<int> search => search.Status == SelectionStatus.Optimal,
        LogisticSelectionResult<int> search => search.Status == SelectionStatus.Optimal,
        _ => ((SvmSelectionResult<int>)Fit).Converged,
    };

    /// <summary>The mean and its standard error, which is NaN for a single run.</summary>
    public static (double Mean, double Error) Summarize(IEnumerable<Run> runs, Func<Run, double> measure)
    {
        double[] values = [.. runs.Select(measure)];
        return (values.Mean(), values.StandardDeviation() / Math.Sqrt(values.Length));
    }
}
