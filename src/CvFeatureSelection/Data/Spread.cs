namespace CvFeatureSelection;

/// <summary>
/// How a column varies over some rows: the one place that says when it counts as constant, and what standardising it means.
/// The column is read as (value − origin)·scale, so that neither a large mean nor tiny units cost digits.
/// </summary>
/// <param name="Mean">The weighted mean, as read.</param>
/// <param name="Variance">The weighted mean of the squared deviations, as read.</param>
/// <param name="Origin">What reading subtracts.</param>
/// <param name="Scale">What reading then multiplies by.</param>
internal readonly record struct Spread(double Mean, double Variance, double Origin = 0, double Scale = 1)
{
    /// <summary>The standard deviation, as read.</summary>
    public double Deviation => Math.Sqrt(Variance);

    /// <summary>The standard deviation in the caller's units.</summary>
    public double UnscaledDeviation => Deviation / Scale;

    /// <summary>Whether the values differ by round-off alone.</summary>
    public bool IsConstant => Dataset.IsRoundOff(UnscaledDeviation, Origin + Mean / Scale);

    /// <summary>Measures values as they stand, by Welford's update, which a large mean does not blur.</summary>
    /// <param name="values">The values.</param>
    /// <param name="weights">Their weights, or null for all 1. Some must be above 0.</param>
    public static Spread Of(ReadOnlySpan<double> values, double[]? weights = null)
    {
        double total = 0;
        double mean = 0;
        double squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double weight = weights?[i] ?? 1;
            if (weight > 0)
            {
                double deviation = values[i] - mean;
                double share = weight / (total + weight);
                squares += total * share * deviation * deviation;
                mean += share * deviation;
                total += weight;
            }
        }

        return new(mean, squares / total);
    }

    /// <summary>
    /// The unit, as read, in which the column's weight is penalised: one standard deviation when standardising, and otherwise
    /// one of the caller's units.
    /// </summary>
    public double PenaltyUnit(bool standardize) => standardize ? Deviation : Scale;

    /// <summary>The square of <see cref="PenaltyUnit"/>, without the round-off of a root.</summary>
    public double SquaredPenaltyUnit(bool standardize) => standardize ? Variance : Scale * Scale;
}
