namespace CvFeatureSelection.Files;

/// <summary>What a row below a table may compute from each column, with the words that announce it.</summary>
/// <param name="Words">Its titles, between spaces.</param>
/// <param name="Of">The values that it may have for a column's numbers.</param>
internal sealed record Statistic(string Words, Func<double[], double[]> Of)
{
    /// <summary>A row of totals often has an average where a total makes no sense. A row without a title is taken for this.</summary>
    public static Statistic SumOrMean { get; } = new(
        "total totals subtotal sum sums overall all average averages avg mean means summe zwischensumme gesamt insgesamt gesamtergebnis "
        + "ergebnis mittelwert durchschnitt somme moyenne suma promedio media média totale somma totaal gemiddelde summa razem "
        + "итого всего среднее 合計 合计 总计 平均 합계 평균",
        values => [values.Sum(), values.Average()]);

    private static readonly Statistic[] All =
    [
        SumOrMean,
        new("25%", values => [Quantile(values, 0.25)]),
        new("median 50%", values => [Quantile(values, 0.5)]),
        new("75%", values => [Quantile(values, 0.75)]),
        new("min minimum", values => [values.Min()]),
        new("max maximum", values => [values.Max()]),
        new("count n anzahl", values => [values.Length]),
        new("sd std stdev stddev standard standardabweichung", values => Array.ConvertAll(Variances(values), Math.Sqrt)),
        new("var variance", Variances),
        new("se sem", values => [Math.Sqrt(Variances(values)[0] / values.Length)]),
    ];

    private readonly HashSet<string> titles = new(Words.Split(' '), StringComparer.OrdinalIgnoreCase);

    /// <summary>The statistic that a cell such as "Grand total", "Mean:" or "North East Total" announces, or null.</summary>
    public static Statistic? Titled(string cell)
    {
        string[] words = cell.Split([' ', ':', '.', '(', '='], StringSplitOptions.RemoveEmptyEntries);
        return words.Take(2).Concat(words.TakeLast(1)).Select(Named).FirstOrDefault(statistic => statistic is not null);
    }

    private static Statistic? Named(string word) => Array.Find(All, statistic => statistic.titles.Contains(word));

    /// <summary>Between two values it is interpolated, as pandas, R and Excel do.</summary>
    private static double Quantile(double[] values, double share)
    {
        double[] sorted = [.. values.Order()];
        double rank = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1);
    }

    /// <summary>That of a sample, and that of a population.</summary>
    private static double[] Variances(double[] values)
    {
        double mean = values.Average();
        double squares = values.Sum(value => (value - mean) * (value - mean));
        return [squares / (values.Length - 1), squares / values.Length];
    }
}
