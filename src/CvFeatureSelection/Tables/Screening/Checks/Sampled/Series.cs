namespace CvFeatureSelection;

/// <summary>Arithmetic on the values of a sample of rows.</summary>
internal static class Series
{
    public static double Dot(double[] a, double[] b) => Vectorized.Dot<Scalar>(a.AsSpan().AsScalars(), b.AsSpan().AsScalars()).Sum;

    public static void AddScaled(double[] sum, double factor, double[] values) =>
        Vectorized.AddScaled<Scalar>(sum.AsSpan().AsScalars(), factor, values.AsSpan().AsScalars());

    public static double SumOfSquares(double[] values) => Dot(values, values);

    /// <summary>The values less their mean. A missing one becomes 0.</summary>
    public static double[] Centred(double[] values)
    {
        double sum = 0;
        int present = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += value;
                present++;
            }
        }

        double mean = sum / present;
        double[] centred = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            centred[i] = double.IsNaN(values[i]) ? 0 : values[i] - mean;
        }

        return centred;
    }

    /// <summary>The centred values at a variance of 1, or all 0 if they do not vary.</summary>
    public static double[] Standardised(double[] values)
    {
        double[] centred = Centred(values), standardised = new double[values.Length];
        double deviation = Math.Sqrt(SumOfSquares(centred) / values.Length);
        if (double.IsNormal(deviation))
        {
            AddScaled(standardised, 1 / deviation, centred);
        }

        return standardised;
    }

    /// <summary>The correlation of each value with the next, over one or more centred series; 0 if they do not vary.</summary>
    public static double Autocorrelation(params double[][] series)
    {
        double squares = series.Sum(SumOfSquares);
        return squares > 0 ? series.Sum(values => Dot(values[1..], values[..^1])) / squares : 0;
    }

    /// <summary>The share of the values that differ from the one before.</summary>
    public static double ShareOfChanges(double[] values) =>
        (double)Enumerable.Range(1, values.Length - 1).Count(i => !values[i].Equals(values[i - 1])) / values.Length;

    public static bool IsMonotone(double[] values)
    {
        var steps = values.Zip(values.Skip(1), (before, after) => after - before);
        return !steps.Any(step => step < 0) || !steps.Any(step => step > 0);
    }
}
