using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection;

/// <summary>A score's mean and spread over the outer folds. Folds in which the score is undefined do not count.</summary>
public sealed class Estimate
{
    internal Estimate(IEnumerable<double> values)
    {
        Values = values.ToReadOnly();
        double[] defined = [.. Values.Where(double.IsFinite)];
        DefinedCount = defined.Length;
        Mean = defined.Mean();
        StandardDeviation = defined.StandardDeviation();
        StandardError = StandardDeviation / Math.Sqrt(defined.Length);
    }

    /// <summary>
    /// An estimate that lacks some of its folds. A few folds can agree by luck, so their spread is widened as Student's t says, and
    /// is never less than the luck of a fold's rows alone would make it.
    /// </summary>
    /// <param name="values">The scores of the folds that were finished.</param>
    /// <param name="samplingDeviation">The standard deviation that a fold's score has for the draw of its rows.</param>
    internal Estimate(IEnumerable<double> values, double samplingDeviation)
        : this(values)
    {
        double widened = DefinedCount < 2 ? 0 : StandardDeviation * StudentT.InvCDF(0, 1, DefinedCount - 1, Normal.CDF(0, 1, 1));
        StandardDeviation = DefinedCount == 0 ? double.NaN : double.MaxNumber(widened, samplingDeviation);
        StandardError = StandardDeviation / Math.Sqrt(DefinedCount);
    }

    /// <summary>The score in each fold; NaN where it is undefined.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The mean; NaN if no fold has a score.</summary>
    public double Mean { get; }

    /// <summary>
    /// The sample standard deviation between folds; NaN if fewer than two have a score. In a table's partial estimate it is widened
    /// for the few folds, and is at least what the draw of a fold's rows would cause.
    /// </summary>
    public double StandardDeviation { get; private init; }

    /// <summary>
    /// The standard deviation over the root of the number of folds. Folds share rows, so it errs on the low side. Where a table's
    /// rows were dealt several times, it allows for that instead, by Nadeau and Bengio's correction: more deals add no rows.
    /// </summary>
    public double StandardError { get; private init; }

    /// <summary>How many folds have a score.</summary>
    internal int DefinedCount { get; }

    internal bool IsPartial => DefinedCount < Values.Count;

    /// <summary>The mean ± the standard deviation, and how many folds they rest on if some have no score.</summary>
    public override string ToString() => ToString("F3");

    /// <summary>The estimate with the standard error of folds that come from several deals of the same rows, if they do.</summary>
    internal Estimate OverDeals(int foldsPerDeal) => Values.Count <= foldsPerDeal ? this : new(Values)
    {
        StandardDeviation = StandardDeviation,
        StandardError = StandardDeviation * Math.Sqrt(1.0 / DefinedCount + 1.0 / (foldsPerDeal - 1)),
    };

    internal string ToString(string format)
    {
        if (double.IsNaN(Mean))
        {
            return "undefined";
        }

        string mean = Mean.ToString(format, CultureInfo.InvariantCulture);
        string spread = double.IsFinite(StandardDeviation) ? $" ± {StandardDeviation.ToString(format, CultureInfo.InvariantCulture)}" : "";
        string folds = IsPartial ? Invariant($" ({DefinedCount} of {Values.Count} folds)") : "";
        return mean + spread + folds;
    }
}
