namespace CvFeatureSelection;

/// <summary>Rows that stand for many, without a random generator.</summary>
internal static class RowSample
{
    private const double GoldenFraction = 0.6180339887498949;

    /// <summary>
    /// All rows, or else one from each of <paramref name="most"/> equal runs, ascending. The place within a run varies,
    /// so that no period in the rows can hide from the sample.
    /// </summary>
    public static int[] Of(int rowCount, int most)
    {
        if (rowCount <= most)
        {
            return [.. Enumerable.Range(0, rowCount)];
        }

        int[] rows = new int[most];
        for (int k = 0; k < rows.Length; k++)
        {
            long start = (long)k * rowCount / rows.Length;
            long end = (k + 1L) * rowCount / rows.Length;
            double turns = (double)k * k * GoldenFraction;
            rows[k] = (int)(start + (long)((turns - Math.Floor(turns)) * (end - start)));
        }

        return rows;
    }

    /// <summary>The values that are not NaN among a sample of the rows, ascending.</summary>
    public static double[] Sorted(ReadOnlySpan<double> values, int most)
    {
        int[] rows = Of(values.Length, most);
        double[] present = new double[rows.Length];
        int count = 0;
        foreach (int row in rows)
        {
            if (!double.IsNaN(values[row]))
            {
                present[count] = values[row];
                count++;
            }
        }

        Array.Resize(ref present, count);
        Array.Sort(present);
        return present;
    }

    /// <summary>The value below which this share of sorted values lies, interpolated between its neighbours.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double share)
    {
        double place = share * (sorted.Length - 1);
        int below = (int)place;
        int above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
    }
}
