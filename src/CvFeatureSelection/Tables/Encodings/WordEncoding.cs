namespace CvFeatureSelection;

/// <summary>
/// A text as an indicator for each of its column's commonest words or tags, and one for a missing cell if those are many.
/// </summary>
internal sealed class WordEncoding : ColumnEncoding
{
    // A few words, which leave a proof in reach; and as many as a block may have.
    private static readonly int[] WordCounts = [32, 200];

    private readonly CategoryColumn column;
    private readonly int wordCount;
    private readonly bool marksMissing;

    private WordEncoding(CategoryColumn column, int mostWords)
    {
        this.column = column;
        wordCount = Math.Min(mostWords, Vocabulary.Words.Length);
        marksMissing = column.MissingCount >= column.LeastRows;
        int[] rows = marksMissing ? [.. Vocabulary.RowCounts[..wordCount], column.MissingCount] : Vocabulary.RowCounts[..wordCount];
        Means = [.. rows.Select(count => (double)count / column.Values.Length).DefaultIfEmpty()];
    }

    public override int Width => Means.Length;
    public override double[] Means { get; }
    public override bool AreIndicators => true;
    public override string Note => Invariant($"of which the {wordCount} commonest are used");

    private Vocabulary Vocabulary => column.Vocabulary;

    /// <summary>The words of a column that the caller wants read so. Any other text must earn them by a test.</summary>
    public static ColumnEncoding? Offer(ReadColumn column, TableForm _, EncodingDetail detail) =>
        column is TextColumn { Candidate.Treatment: ColumnTreatment.Words } text ? new WordEncoding(text, detail.MostWords) : null;

    /// <summary>Words in place of categories, or more of them.</summary>
    public static IEnumerable<EncodedColumn> OfferMore(EncodedColumn present)
    {
        if (present.Column is not CategoryColumn { Candidate.Treatment: not ColumnTreatment.Categories } column)
        {
            return [];
        }

        int used = present.Blocks[0].Encoding is WordEncoding words ? words.wordCount : 0;
        int known = used > 0 || column.MayHoldWords ? column.Vocabulary.Words.Length : 0;
        return
            from count in WordCounts.Select(most => Math.Min(most, known)).Distinct()
            where count > used
            select present.WithFirst(new WordEncoding(column, count), column);
    }

    public override void Encode(double value, Span<double> features)
    {
        features.Clear();
        if (double.IsNaN(value))
        {
            features[^1] = marksMissing ? 1 : 0;
            return;
        }

        foreach (int word in Vocabulary.WordsOfText[(int)value])
        {
            if (word < wordCount)
            {
                features[word] = 1;
            }
        }
    }

    public override TableTerm ToTerm(double[][] weights) => new WordTerm(
        column.Name,
        Vocabulary.AreTags,
        Vocabulary.Words[..wordCount],
        Array.ConvertAll(weights, ofScore => ofScore[..wordCount]),
        Array.ConvertAll(weights, ofScore => -ofScore.Zip(Means, (weight, mean) => weight * mean).Sum()),
        Array.ConvertAll(weights, ofScore => Effect(double.NaN, ofScore)));

    public override ValueSpread Spread() => new(binEdges: [], Vocabulary.RowCounts[..wordCount], otherCount: 0, column.MissingCount);
}
