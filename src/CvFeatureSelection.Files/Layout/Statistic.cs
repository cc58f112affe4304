namespace CvFeatureSelection.Files;

/// <summary>What a row below a table may compute from each column, with the words that announce it.</summary>
/// <param name="Words">Its titles, between spaces.</param>
/// <param name="Of">The values that it may have for a column's numbers.</param>
internal sealed record Statistic(string Words, Func<double[], double[]> Of)
{
    /// <summary>A row of totals often has an average where a total makes no sense. A row without a title is taken for this.</summary>
    public static Statistic SumOrMean { get; } = new(
        "total totals sum sums overall all average averages avg mean means summe gesamt insgesamt gesamtergebnis ergebnis mittelwert "
        + "durchschnitt somme moyenne suma promedio media média totale somma totaal gemiddelde summa razem итого всего среднее "
        + "合計 合计 总计 平均 합계 평균",
        values => [values.Sum(), values.Average()]);

    private static readonly Statistic[] All =
    [
        SumOrMean,
        new("median", values => [Median(values)]),
        new("min minimum", values => [values.Min()]),
        new("max maximum", values => [values.Max()]),
        new("count n anzahl", values => [values.Length]),
        new("sd std stdev stddev standard standardabweichung", values => Array.ConvertAll(Variances(values), Math.Sqrt)),
        new("var variance", Variances),
        new("se sem", values => [Math.Sqrt(Variances(values)[0] / values.Length)]),
    ];

    private static readonly Dictionary<string, Statistic> ByWord = All
        .SelectMany(statistic => statistic.Words.Split(' ').Select(word => KeyValuePair.Create(word, statistic)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The statistic that a cell such as "Grand total" or "Mean:" announces, or null.</summary>
    public static Statistic? Titled(string cell) =>
        cell.Split([' ', ':', '.', '(', '='], StringSplitOptions.RemoveEmptyEntries).Take(2)
            .Select(ByWord.GetValueOrDefault).FirstOrDefault(statistic => statistic is not null);

    private static double Median(double[] values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>That of a sample, and that of a population.</summary>
    private static double[] Variances(double[] values)
    {
        double mean = values.Average();
        double squares = values.Sum(value => (value - mean) * (value - mean));
        return [squares / (values.Length - 1), squares / values.Length];
    }
}
