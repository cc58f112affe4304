namespace CvFeatureSelection;

/// <summary>A column whose texts nearly all differ, or that the caller wants read by its words. Each text is a category.</summary>
internal sealed class TextColumn : CategoryColumn
{
    private TextColumn(Candidate candidate, CategoryReading reading)
        : base(candidate, reading, reading.Read(candidate.Column))
    {
    }

    public override ColumnUse Use => ColumnUse.Words;
    public override bool MayHoldWords => true;
    public override string Description => Vocabulary.AreTags ? "lists of tags" : "text in words";
    public override string? Sameness => Vocabulary.Words.Length > 0 ? null : "no word is common enough to learn from";

    public static TextColumn Of(Candidate candidate) => new(candidate, new TextCensus(candidate.Column).Categories(CategoryMatch.Exact));

    /// <summary>Whether a column of nearly all different texts is language, and not a list of ids.</summary>
    public static bool HasWords(FeatureColumn column) =>
        !RowCounters.IsIdName(column.Name) && Vocabulary.RecursIn([.. new TextCensus(column).Entries.Select(entry => entry.Text)]);
}
