namespace CvFeatureSelection;

/// <summary>A candidate with its cells read as doubles.</summary>
internal abstract class ReadColumn(Candidate candidate, ReadCells cells)
{
    // What fewer rows have in common, a category or a gap, is too little to learn an effect from.
    private const int LeastRowsAtMost = 5, LeastRowsAtLeast = 2, RowsPerLeastRow = 20;

    public Candidate Candidate => candidate;
    public string Name => candidate.Name;
    public ReadCells Cells { get; } = cells;
    public ReadOnlyMemory<double> Values => Cells.Values;
    public int MissingCount { get; } = cells.MissingCount;

    /// <summary>How many rows a category, or the missing cells, need for an effect of their own.</summary>
    public int LeastRows => Math.Clamp(Values.Length / RowsPerLeastRow, LeastRowsAtLeast, LeastRowsAtMost);

    public abstract ColumnUse Use { get; }

    /// <summary>What was found in it, as a phrase.</summary>
    public abstract string Description { get; }

    /// <summary>Why there is nothing to learn from it, as a phrase, or null if there is.</summary>
    public abstract string? Sameness { get; }

    /// <summary>Whether the cells only sort the rows into sets, so that any column that makes the same sets is a copy.</summary>
    public abstract bool IsPartition { get; }

    public static ReadColumn Of(Candidate candidate, ColumnReading reading) => reading is CategoryReading categories
        ? new CategoryColumn(candidate, categories, reading.Read(candidate.Column))
        : new QuantityColumn(candidate, (QuantityReading)reading, reading.Read(candidate.Column));
}

/// <summary>A column of numbers, or of dates as days.</summary>
internal sealed class QuantityColumn : ReadColumn
{
    // Quantiles of more rows than this are taken from a sample.
    private const int SampleSize = 50_000;

    // With a lesser range, a weight could overflow.
    private const double LeastRange = 1e-100;

    public QuantityColumn(Candidate candidate, QuantityReading reading, ReadCells cells)
        : base(candidate, cells)
    {
        Ranged = RangedValues.Of(Values);
        Sorted = RowSample.Sorted(Values.Span, SampleSize);
        Varies = AreApart(Ranged.Least, Ranged.Greatest);
        HasTwoValues = Varies && Values.Span.IndexOfAnyExcept(Ranged.Least, Ranged.Greatest, double.NaN) < 0;
        Wild = Varies ? WildCells.Find(Values.Span, Ranged.Least, Ranged.Greatest) : null;
        bool isFlag = HasTwoValues && Ranged is { Least: 0, Greatest: 1 };
        Reading = isFlag && reading is NumberReading numbers ? numbers with { IsFlag = true } : reading;
    }

    public QuantityReading Reading { get; }
    public RangedValues Ranged { get; }

    /// <summary>The values that are not missing, or a sample of them, ascending.</summary>
    public double[] Sorted { get; }

    public bool Varies { get; }
    public bool HasTwoValues { get; }
    public WildCells? Wild { get; }

    public override ColumnUse Use => Reading is DateReading ? ColumnUse.Date : ColumnUse.Number;
    public override bool IsPartition => HasTwoValues;

    public override string Description => Reading switch
    {
        DateReading { Order: DayOrder.DayFirst } => "dates with the day first, counted in days",
        DateReading { Order: DayOrder.MonthFirst } => "dates with the month first, counted in days",
        DateReading => "dates or times, counted in days",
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
}

/// <summary>A column of categories, as indices of its reading's names.</summary>
internal sealed class CategoryColumn : ReadColumn
{
    public CategoryColumn(Candidate candidate, CategoryReading reading, ReadCells cells)
        : base(candidate, cells)
    {
        Reading = reading;
        Counts = new int[reading.Names.Length];
        foreach (double index in Values.Span)
        {
            if (!double.IsNaN(index))
            {
                Counts[(int)index]++;
            }
        }

        // Two values need no pooling, however rare one is. Otherwise the commonest come first.
        CommonCount = Counts.Length == 2 ? 2 : Counts.Count(count => count >= LeastRows);
    }

    public CategoryReading Reading { get; }

    /// <summary>The rows of each category.</summary>
    public int[] Counts { get; }

    /// <summary>How many categories, from the first on, have enough rows for an effect of their own.</summary>
    public int CommonCount { get; }

    public override ColumnUse Use => Counts.Length == 2 ? ColumnUse.TwoValues : ColumnUse.Categories;
    public override bool IsPartition => true;

    public override string Description => Counts.Length switch
    {
        < 2 => "one value, or none",
        2 => $"two values, {CellText.Quote(Reading.Names[0])} and {CellText.Quote(Reading.Names[1])}",
        _ => Invariant($"{Counts.Length} categories"),
    };

    public override string? Sameness
    {
        get
        {
            if (Counts.Length == 0)
            {
                return "empty";
            }

            int rareRows = Counts.Skip(CommonCount).Sum() + (MissingCount < LeastRows ? MissingCount : 0);
            int levels = CommonCount + (rareRows >= LeastRows ? 1 : 0) + (MissingCount >= LeastRows ? 1 : 0);
            if (levels >= 2)
            {
                return null;
            }

            return (Counts.Length, CommonCount) switch
            {
                (1, 1) => "constant",
                (_, 1) => "all but constant",
                _ => "no value is common enough to learn from",
            };
        }
    }
}
