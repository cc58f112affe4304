namespace CvFeatureSelection;

/// <summary>A column of numbers, or of dates as days.</summary>
internal sealed class QuantityColumn : ReadColumn
{
    // Quantiles of more rows than this are taken from a sample.
    private const int SampleSize = 50_000;

    // With a lesser range, a weight could overflow.
    private const double LeastRange = 1e-100;

    private const double ClippedShare = 0.01;

    // Long columns are sorted at once, while the screening has its threads. The short ones of a wide table may never need it.
    private const int MostRowsSortedLate = 5000;

    private double[]? sorted;

    public QuantityColumn(Candidate candidate, QuantityReading reading, ReadCells cells)
        : base(candidate, cells)
    {
        Ranged = RangedValues.Of(Values);
        sorted = Values.Length > MostRowsSortedLate ? RowSample.Sorted(Values.Span, SampleSize) : null;
        Varies = AreApart(Ranged.Least, Ranged.Greatest);
        HasTwoValues = Varies && Values.Span.IndexOfAnyExcept(Ranged.Least, Ranged.Greatest, double.NaN) < 0;
        Wild = Varies ? WildCells.Find(Values.Span, Ranged.Least, Ranged.Greatest) : null;
        bool isFlag = HasTwoValues && Ranged is { Least: 0, Greatest: 1 };
        Reading = isFlag && reading is NumberReading numbers ? numbers with { IsFlag = true } : reading;
    }

    public QuantityReading Reading { get; }
    public RangedValues Ranged { get; }

    /// <summary>The values that are not missing, or a sample of them, ascending.</summary>
    public double[] Sorted => sorted ??= RowSample.Sorted(Values.Span, SampleSize);

    /// <summary>Whether most rows have one value, and enough have others.</summary>
    public bool HasMajority => Varies && !HasTwoValues && BesideMajority() is not null;

    public bool Varies { get; }
    public bool HasTwoValues { get; }
    public WildCells? Wild { get; }

    /// <summary>The numbers that screening has taken for <see cref="MissingCodes"/>, and that are therefore read as missing.</summary>
    public double[] FoundCodes { get; private init; } = [];

    public override ColumnUse Use => Reading is DateReading ? ColumnUse.Date : ColumnUse.Number;
    public override bool IsPartition => HasTwoValues;

    public override string Description => Reading switch
    {
        DateReading { Order: DayOrder.DayFirst } => "dates with the day first, counted in days",
        DateReading { Order: DayOrder.MonthFirst } => "dates with the month first, counted in days",
        DateReading => "dates or times, counted in days",
        NumberReading { MissingNumbers: [_, ..] codes } =>
            $"{Reading.Expected}, with {string.Join(" and ", codes.Select(FeatureColumn.Spell))} read as missing",
        NumberReading { ReadsLimits: true } => $"{Reading.Expected}, with censored cells read as their limits",
        NumberReading { DecimalComma: true } => $"{Reading.Expected} with a decimal comma",
        _ => Reading.Expected,
    };

    public override string? Sameness
    {
        get
        {
            if (MissingCount == Values.Length)
            {
                return "empty";
            }

            bool gapsTell = MissingCount >= LeastRows && Values.Length - MissingCount >= LeastRows;
            return Varies || gapsTell ? null : "constant";
        }
    }

    /// <summary>Whether the second value is above the first by more than round-off.</summary>
    public static bool AreApart(double low, double high) => high - low >= LeastRange && !Dataset.IsRoundOff(high - low, low);

    /// <summary>The column of numbers with some of them read as missing.</summary>
    public QuantityColumn Without(double[] numbers, bool areCodes = false)
    {
        var reading = (NumberReading)Reading;
        double[] values = Array.ConvertAll(Values.ToArray(), value => numbers.AsSpan().Contains(value) ? double.NaN : value);
        var masked = reading with { MissingNumbers = [.. reading.MissingNumbers, .. numbers] };
        return new(Candidate, masked, Cells with { Values = values }) { FoundCodes = areCodes ? numbers : [] };
    }

    /// <summary>From the least value to the greatest; one point if they do not differ.</summary>
    public (double Low, double High) WholeRange()
    {
        double least = MissingCount < Values.Length ? Ranged.Least : 0;
        return (least, Varies ? Ranged.Greatest : least);
    }

    /// <summary>The range without the outer percentiles and any wild cells; null if the column is not to be clipped.</summary>
    public (double Low, double High)? ClippedRange()
    {
        if (!Varies || HasTwoValues || Sorted.Length == 0)
        {
            return null;
        }

        var (low, high) = Candidate.IsReadRichly && BesideMajority() is { } range ? range : Inner(Sorted, Wild);
        return AreApart(low, high) ? (low, high) : null;
    }

    public override KernelAxis ToAxis(int mostCategories)
    {
        var (low, high) = ClippedRange() ?? WholeRange();
        double[] values = Array.ConvertAll(Sorted, value => Math.Clamp(value, low, high));
        var spread = values.Length == 0 ? new(low, Variance: 0) : Spread.Of(values);
        double scale = Varies && !spread.IsConstant ? 1 / spread.Deviation : 0;
        return new NumberAxis(Reading, low, high, spread.Mean, scale, gap: MissingCount >= LeastRows ? NumberAxis.MissingGap : 0);
    }

    /// <summary>
    /// Wild cells can be more than a hundredth of the rows, and in a short table a percentile leans on the outermost cell.
    /// </summary>
    private static (double Low, double High) Inner(double[] sorted, WildCells? wild) => (
        Math.Max(RowSample.Quantile(sorted, ClippedShare), wild?.Low ?? double.NegativeInfinity),
        Math.Min(RowSample.Quantile(sorted, 1 - ClippedShare), wild?.High ?? double.PositiveInfinity));

    /// <summary>
    /// If most rows have one value, as 0 among amounts: the inner range of the others, stretched to that value. The percentiles of all
    /// rows would cut off the few that tell anything.
    /// </summary>
    private (double Low, double High)? BesideMajority()
    {
        double median = Sorted[Sorted.Length / 2];
        int others = Sorted.Length - Sorted.AsSpan().Count(median);
        if (others < LeastRows || others >= Sorted.Length / 2)
        {
            return null;
        }

        double[] rest = Array.FindAll(Sorted, value => value != median);
        var (low, high) = Inner(rest, AreApart(rest[0], rest[^1]) ? WildCells.Find(rest, rest[0], rest[^1]) : null);
        return (Math.Min(low, median), Math.Max(high, median));
    }
}
