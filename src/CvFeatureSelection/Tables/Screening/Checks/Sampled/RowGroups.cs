namespace CvFeatureSelection;

/// <summary>A sample of the rows, grouped by the value of one column. Rows in which it is missing take no part.</summary>
internal sealed class RowGroups
{
    // A sample of single rows would hold few of one group, so a long table is sampled by the groups of so many rows.
    private const int SeedRows = 250;

    // Values cluster beyond chance if they do so by this many standard deviations.
    private const double SureDeviations = 4;

    private readonly int[] sizes;

    public RowGroups(ReadColumn key)
    {
        Rows = Sample(key.Values.Span);
        double[] keys = FeatureColumn.Gather(key.Values.Span, Rows);
        double[] distinct = [.. keys.Distinct().Order()];
        GroupOfRow = Array.ConvertAll(keys, value => Array.BinarySearch(distinct, value));
        sizes = new int[distinct.Length];
        foreach (int group in GroupOfRow)
        {
            sizes[group]++;
        }
    }

    /// <summary>The sampled rows, ascending. Every series that is passed here has a value for each.</summary>
    public int[] Rows { get; }

    /// <summary>The groups are numbered in the order of their values.</summary>
    public int[] GroupOfRow { get; }

    public int Count => sizes.Length;
    public double LargestShare => (double)sizes.Max() / Rows.Length;

    /// <summary>Whether each group's rows follow one another, as the records of one subject often do.</summary>
    public bool AreContiguous => 1 + GroupOfRow.Zip(GroupOfRow.Skip(1)).Count(pair => pair.First != pair.Second) == Count;

    /// <summary>The <see cref="Clustering"/> that values which have nothing to do with the groups all but never reach.</summary>
    public double BeyondChance => SureDeviations * Math.Sqrt(2.0 * (Count - 1) / (Rows.Length - Count) / (Rows.Length + 1));

    /// <summary>The share of the variance that lies between the groups, adjusted for their number: 0 by chance, and at most 1.</summary>
    /// <param name="series">One or more series, in which NaN is missing.</param>
    public double Clustering(params double[][] series)
    {
        double total = 0, within = 0;
        foreach (double[] values in series)
        {
            double[] centred = Series.Centred(values), means = Means(values);
            total += Series.SumOfSquares(centred);
            within += values.Select((value, row) => double.IsNaN(value) ? 0 : Math.Pow(value - means[GroupOfRow[row]], 2)).Sum();
        }

        int[] present = [.. GroupOfRow.Where((_, row) => !double.IsNaN(series[0][row]))];
        int freedomWithin = present.Length - present.Distinct().Count();
        return total > 0 && freedomWithin > 0 ? 1 - within / freedomWithin / (total / (present.Length - 1)) : 0;
    }

    /// <summary>Each group's mean of the values that are not missing.</summary>
    public double[] Means(double[] values)
    {
        double[] sums = new double[Count], counts = new double[Count];
        foreach (var (group, value) in GroupOfRow.Zip(values).Where(cell => !double.IsNaN(cell.Second)))
        {
            sums[group] += value;
            counts[group]++;
        }

        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }

    /// <summary>What is left of each residual once the other rows of its group have predicted it, shrunk as if by one row of 0.</summary>
    public double[] AfterRecall(double[] residuals)
    {
        double[] means = Means(residuals);
        return [.. residuals.Zip(GroupOfRow, (residual, group) => residual - (means[group] - residual / sizes[group]))];
    }

    private static int[] Sample(ReadOnlySpan<double> keys)
    {
        var seeds = keys.Length > ProxyModel.MostRows ? FeatureColumn.Gather(keys, RowSample.Of(keys.Length, SeedRows)).ToHashSet() : null;
        var rows = new List<int>();
        for (int row = 0; row < keys.Length; row++)
        {
            if (!double.IsNaN(keys[row]) && seeds?.Contains(keys[row]) is not false)
            {
                rows.Add(row);
            }
        }

        return Array.ConvertAll(RowSample.Of(rows.Count, ProxyModel.MostRows), index => rows[index]);
    }
}
