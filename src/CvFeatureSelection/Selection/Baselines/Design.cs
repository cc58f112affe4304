using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection;

/// <summary>
/// Training rows as the comparison methods see them, the matrix Z. Column 0 is the intercept; the others are the features that
/// vary in these rows, with median 0 and variance 1. Every value carries its row's sign, so Z·v is the margins y·f(x).
/// </summary>
internal sealed class Design
{
    /// <summary>The position of the intercept, in Z and in every list of its columns or of their weights.</summary>
    public const int Intercept = 0;

    /// <summary>A generous estimate of the relative round-off in a sum of products: some fifty units in the last place.</summary>
    public const double RoundOff = 1e-14;

    // For each column, the caller's index and how it was measured. The intercept's stand for a column that is left as it is.
    private readonly List<int> featureOfColumn = [-1];
    private readonly List<Spread> spreads = [new(Mean: 0, Variance: 1)];

    public Design(Dataset data, int[] rows, IEnumerable<int> features)
    {
        double[] signs = data.Signs.Pick(rows);
        List<double[]> columns = [signs];
        foreach (int feature in features.Where(feature => !data.IsConstant(feature)))
        {
            // From its median and in units of its range, a column loses no digits to a large mean, an outlier or underflow.
            double[] values = Array.ConvertAll(rows, row => data.X.Row(row)[feature]);
            double origin = UpperMedian(values);
            double scale = 1 / data.Range(feature);
            double[] read = Array.ConvertAll(values, value => (value - origin) * scale);
            var spread = Spread.Of(read) with { Origin = origin, Scale = scale };
            if (!spread.IsConstant)
            {
                double deviation = spread.Deviation;
                featureOfColumn.Add(feature);
                spreads.Add(spread);
                columns.Add([.. read.Select((value, i) => signs[i] * value / deviation)]);
            }
        }

        Columns = [.. columns];
    }

    public double[][] Columns { get; }
    public int RowCount => Columns[Intercept].Length;

    /// <summary>The number of columns after the intercept.</summary>
    public int FeatureCount => Columns.Length - 1;

    /// <summary>The caller's index of a column after the intercept.</summary>
    public int Feature(int column) => featureOfColumn[column];

    /// <summary>The v_j that is penalised like a weight of 1.</summary>
    public double PenaltyScale(int column, bool standardize) => spreads[column].Deviation / spreads[column].PenaltyUnit(standardize);

    /// <summary>A generous estimate of the round-off in the column's values, of which a large mean leaves more.</summary>
    public double Noise(int column) => RoundOff + 2 * RoundOff * Math.Abs(spreads[column].Origin) / spreads[column].UnscaledDeviation;

    /// <summary>The model in the caller's units that has these weights on these columns.</summary>
    public Hyperplane Plane(int[] columns, double[] v, bool converged)
    {
        Debug.Assert(columns[0] == Intercept && columns.SequenceEqual(columns.Order()), "The columns ascend from the intercept.");
        double[] weights = [.. columns.Select((column, k) => v[k] / spreads[column].UnscaledDeviation)];
        double scoreOfOrigin = columns.Select((column, k) => weights[k] * spreads[column].Origin).Sum();
        return new(Array.ConvertAll(columns[1..], Feature), weights[1..], v[Intercept] - scoreOfOrigin, converged);
    }

    private static double UpperMedian(double[] values) => ArrayStatistics.OrderStatisticInplace([.. values], values.Length / 2 + 1);
}
