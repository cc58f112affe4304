using MathNet.Numerics.Statistics;

namespace CvFeatureSelection;

/// <summary>
/// Training rows as the comparison methods see them. Column 0 is the intercept; the others are the features that vary in
/// these rows, with median 0 and variance 1. Every value carries its row's sign, so Z·v is the margins y·f(x).
/// </summary>
internal sealed class Design
{
    private readonly List<(int Feature, double Origin, double Spread)> terms = [(-1, 0, 1)];

    public Design(Dataset data, int[] rows, IEnumerable<int> features)
    {
        double[] signs = Array.ConvertAll(rows, i => data.Signs[i]);
        List<double[]> columns = [signs];
        foreach (int j in features.Where(j => !data.IsConstant(j)))
        {
            // From its median and in units of its range, a column loses no digits to a large mean, an outlier or underflow.
            double[] values = Array.ConvertAll(rows, i => data.X.Row(i)[j]);
            double origin = ArrayStatistics.OrderStatisticInplace([.. values], rows.Length / 2 + 1), unit = data.Range(j);
            double[] z = Array.ConvertAll(values, value => (value - origin) / unit);
            double mean = z.Average(), spread = Math.Sqrt(z.Average(value => (value - mean) * (value - mean)));
            if (!Dataset.IsRoundOff(spread * unit, origin))
            {
                terms.Add((j, origin, spread * unit));
                columns.Add([.. z.Select((value, i) => signs[i] * value / spread)]);
            }
        }

        Columns = [.. columns];
    }

    public double[][] Columns { get; }
    public int RowCount => Columns[0].Length;

    /// <summary>The number of columns after the intercept.</summary>
    public int FeatureCount => Columns.Length - 1;

    public int Feature(int column) => terms[column].Feature;

    /// <summary>The column's standard deviation in the caller's units.</summary>
    public double Spread(int column) => terms[column].Spread;

    /// <summary>A generous estimate of the round-off in the column's values, of which a large mean leaves more.</summary>
    public double Noise(int column) => 1e-14 + 2e-14 * Math.Abs(terms[column].Origin) / Spread(column);

    /// <summary>The model in the caller's units that has these weights on these columns: ascending, from the intercept.</summary>
    public Hyperplane Plane(int[] columns, double[] v, bool converged)
    {
        double[] weights = [.. columns.Select((column, k) => v[k] / Spread(column))];
        double bias = v[0] - columns.Select((column, k) => weights[k] * terms[column].Origin).Sum();
        return new(Array.ConvertAll(columns[1..], Feature), weights[1..], bias, converged);
    }
}

/// <summary>A fitted model in the caller's units, and whether the iterations that led to it all converged.</summary>
internal sealed record Hyperplane(int[] Features, double[] Weights, double Bias, bool Converged)
{
    public bool IsRight(Dataset data, int row)
    {
        var x = data.X.Row(row);
        double score = Bias;
        for (int k = 0; k < Features.Length; k++)
        {
            score += Weights[k] * x[Features[k]];
        }

        return score >= 0 == data.Signs[row] > 0;
    }
}
