using System.Globalization;

namespace CvFeatureSelection;

/// <summary>A column's cells in a few bins: the quartiles of a number, or the commonest categories and the rest; and missing.</summary>
/// <param name="Input">The column's place among the problem's inputs.</param>
/// <param name="Bins">The bin of each scored row.</param>
/// <param name="Names">What each bin holds, in words. Some may be empty.</param>
internal sealed record BinnedColumn(int Input, byte[] Bins, string[] Names)
{
    public const int MostBins = MostCategories + 2;

    private const int MostCategories = 8, Quantiles = 4;
    private const string Missing = "missing", Other = "other";

    public static BinnedColumn Of(int input, ReadColumn column, int[] rows)
    {
        double[] values = FeatureColumn.Gather<double>(column.Values.Span, rows);
        return column is CategoryColumn categories
            ? OfCategories(input, values, categories.Reading.Names)
            : OfNumbers(input, values, isDate: column.Use == ColumnUse.Date);
    }

    /// <summary>−1 for the rows of the first bins and +1 for the others, cut where that best halves them.</summary>
    public float[] Signs()
    {
        int[] rowsUpTo = new int[Names.Length];
        for (int bin = 0; bin < rowsUpTo.Length; bin++)
        {
            rowsUpTo[bin] = Bins.AsSpan().Count((byte)bin) + (bin == 0 ? 0 : rowsUpTo[bin - 1]);
        }

        int last = Enumerable.Range(0, rowsUpTo.Length).MinBy(bin => Math.Abs(2 * rowsUpTo[bin] - Bins.Length));
        return Array.ConvertAll(Bins, bin => bin <= last ? -1f : 1f);
    }

    private static BinnedColumn OfCategories(int input, double[] indices, string[] categories)
    {
        int kept = Math.Min(categories.Length, MostCategories);
        byte[] bins = Array.ConvertAll(indices, index => (byte)(double.IsNaN(index) ? kept + 1 : Math.Min(index, kept)));
        return new(input, bins, [.. categories[..kept], Other, Missing]);
    }

    private static BinnedColumn OfNumbers(int input, double[] values, bool isDate)
    {
        double[] sorted = RowSample.Sorted(values, values.Length);
        double[] tops = Tops(sorted);
        byte[] bins = new byte[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // No comparison with NaN holds, so a missing cell passes all the bins.
            while (bins[i] < tops.Length && !(values[i] <= tops[bins[i]]))
            {
                bins[i]++;
            }
        }

        var bottoms = tops.Select((_, bin) => bin == 0 ? sorted[0] : Array.Find(sorted, value => value > tops[bin - 1]));
        return new(input, bins, [.. bottoms.Zip(tops, (bottom, top) => Describe(bottom, top, isDate)), Missing]);
    }

    /// <summary>The greatest value of each bin. A greatest value that fills a quartile gets a bin of its own.</summary>
    private static double[] Tops(double[] sorted)
    {
        int lastBelowGreatest = Array.FindLastIndex(sorted, value => value < sorted[^1]);
        if (lastBelowGreatest < 0)
        {
            return [.. sorted.Take(1)];
        }

        var places = Enumerable.Range(1, Quantiles - 1).Select(k => Math.Min(k * (sorted.Length - 1) / Quantiles, lastBelowGreatest));
        return [.. places.Select(place => sorted[place]).Distinct(), sorted[^1]];
    }

    private static string Describe(double bottom, double top, bool isDate)
    {
        Func<double, string> spell = isDate ? SpellDate : SpellNumber;
        return bottom == top ? spell(top) : $"{spell(bottom)} to {spell(top)}";
    }

    private static string SpellNumber(double value) =>
        value.ToString(Math.Abs(value) is >= 100 and < 1e12 ? "F0" : "G3", CultureInfo.InvariantCulture);

    /// <summary>A time of day is a fraction of the first day.</summary>
    private static string SpellDate(double days) =>
        DateText.Date(days).ToString(days is >= 0 and < 1 ? "HH:mm" : "yyyy-MM-dd", CultureInfo.InvariantCulture);
}
