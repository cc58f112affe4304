using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Categories as indicator columns. The levels are the common categories, the pool of rare ones, and missing. Each has a column,
/// but of one or two categories the first needs none. Too few missing cells join the pool, and too small a pool gets every
/// column's mean: it then has no effect, and neither has a category that was never seen. In the model, a missing cell has an effect
/// only if it has a level of its own: nothing says that it is like the rare categories.
/// </summary>
internal sealed class CategoryEncoding : ColumnEncoding
{
    // Where a penalty shrinks each by its rows, so many categories can have an effect, with as few rows as this.
    private const int MostShrunkCategories = 300, LeastRowsOfShrunk = 2;

    private readonly CategoryColumn column;
    private readonly bool marksMissing;

    // For each level, its matrix columns.
    private readonly double[][] featuresOfLevel;

    /// <param name="column">The cells.</param>
    /// <param name="keptCount">How many categories, from the first on, get an effect of their own.</param>
    /// <param name="hasReferenceLevel">Whether the first goes without a column.</param>
    public CategoryEncoding(CategoryColumn column, int keptCount, bool hasReferenceLevel)
    {
        this.column = column;
        KeptCount = keptCount;
        marksMissing = column.MissingCount >= column.LeastRows;
        int poolRows = column.Counts.Skip(KeptCount).Sum() + (marksMissing ? 0 : column.MissingCount);
        bool marksPool = poolRows >= column.LeastRows;
        int[] rowsOfLevel = [.. column.Counts.Take(KeptCount), marksPool ? poolRows : 0, marksMissing ? column.MissingCount : 0];
        featuresOfLevel = Indicators(rowsOfLevel, skipsFirst: KeptCount <= 2 || hasReferenceLevel);
        Means = new double[featuresOfLevel[0].Length];
        double rows = Math.Max(1, rowsOfLevel.Sum());
        for (int j = 0; j < Means.Length; j++)
        {
            Means[j] = rowsOfLevel.Zip(featuresOfLevel, (count, features) => count * features[j]).Sum() / rows;
        }

        featuresOfLevel[Pool] = marksPool ? featuresOfLevel[Pool] : Means;
        featuresOfLevel[Missing] = featuresOfLevel[marksMissing ? Missing : Pool];
    }

    public override int Width => Means.Length;
    public override double[] Means { get; }
    public override bool AreIndicators => true;
    public override int SlopeCount => column.IsOrdered && KeptCount == 2 ? 1 : 0;

    public override string? Note => column.Counts.Length > KeptCount && column is not TextColumn
        ? Invariant($"{column.Counts.Length - KeptCount} of them pooled as rare")
        : null;

    /// <summary>The categories that have an effect of their own.</summary>
    private int KeptCount { get; }

    private int Pool => KeptCount;
    private int Missing => KeptCount + 1;

    public static ColumnEncoding? Offer(ReadColumn column, TableForm _, EncodingDetail detail) =>
        column is CategoryColumn { Candidate.Treatment: not ColumnTreatment.Words } categories
            ? new CategoryEncoding(categories, Math.Min(categories.CommonCount, detail.MostCategories), detail.HasReferenceLevel)
            : null;

    /// <summary>An effect for those in the pool that repeat.</summary>
    public static IEnumerable<EncodedColumn> OfferMore(EncodedColumn present)
    {
        if (present.Blocks[0].Encoding is not CategoryEncoding { column: var column } few)
        {
            return [];
        }

        int count = Math.Min(MostShrunkCategories, column.Counts.Count(rows => rows >= LeastRowsOfShrunk));
        return count > few.KeptCount ? [present.WithFirst(new CategoryEncoding(column, count, hasReferenceLevel: false), column)] : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Encode(double value, Span<double> features)
    {
        int level = double.IsNaN(value) ? Missing : Math.Min((int)value, Pool);
        featuresOfLevel[level].CopyTo(features);
    }

    public override TableTerm ToTerm(double[][] weights) => new CategoryTerm(
        column.Name,
        new CategoryReading(column.Reading.Names[..KeptCount], column.Reading.Match),
        Array.ConvertAll(weights, ofScore => Enumerable.Range(0, KeptCount).Select(level => Effect(level, ofScore)).ToArray()),
        Array.ConvertAll(weights, ofScore => marksMissing ? Effect(double.NaN, ofScore) : 0),
        Array.ConvertAll(weights, ofScore => Effect(Pool, ofScore)));

    public override ValueSpread Spread() => new([], column.Counts[..KeptCount], column.Counts.Skip(KeptCount).Sum(), column.MissingCount);

    private double[][] Indicators(int[] rowsOfLevel, bool skipsFirst)
    {
        int[] marked = [.. Enumerable.Range(0, rowsOfLevel.Length).Where(level => rowsOfLevel[level] > 0).Skip(skipsFirst ? 1 : 0)];
        double[][] indicators = [.. rowsOfLevel.Select(_ => new double[Math.Max(1, marked.Length)])];
        foreach (var (j, level) in marked.Index())
        {
            indicators[level][j] = 1;
        }

        if (KeptCount == 2)
        {
            // As with a number, a row that has neither value gets their mean.
            double share = (double)rowsOfLevel[1] / (rowsOfLevel[0] + rowsOfLevel[1]);
            indicators[Pool][0] = share;
            indicators[Missing][0] = share;
        }

        return indicators;
    }
}
