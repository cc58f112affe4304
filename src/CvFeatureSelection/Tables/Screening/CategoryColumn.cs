namespace CvFeatureSelection;

/// <summary>A column of categories, as indices of its reading's names.</summary>
internal class CategoryColumn : ReadColumn
{
    // So few texts are names of categories, whatever words they share.
    private const int FewTexts = 12;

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

    /// <summary>Whether the categories are false and true, which have an order.</summary>
    public bool IsOrdered => Reading.Match == CategoryMatch.Boolean;

    /// <summary>Whether the categories may be made of fewer parts, as lists of tags are.</summary>
    public virtual bool MayHoldWords =>
        Counts.Length > FewTexts && Vocabulary.WordsOfText.Count(words => words.Length > 1) > Counts.Length / 2;

    public Vocabulary Vocabulary => field ??= new(Reading.Names, Counts, LeastRows);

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

    public override KernelAxis ToAxis(int mostCategories)
    {
        int keptCount = Math.Min(CommonCount, mostCategories);
        var shares = Counts.Take(keptCount).Append(MissingCount).Select(rows => (double)rows / Values.Length);
        double variance = shares.Sum(share => share * (1 - share));
        return new CategoryAxis(new(Reading.Names[..keptCount], Reading.Match), variance > 0 ? 1 / Math.Sqrt(variance) : 0);
    }
}
