namespace CvFeatureSelection.Files;

/// <summary>The names that the caller expects a table to have, such as its label. Where they stand tells the layout.</summary>
internal sealed class KnownNames(Reading reading)
{
    private readonly HashSet<string> folded = [.. (reading.Options.KnownColumns ?? []).Select(name => Spelling.Fold(CellText.Tidy(name)))];

    public bool IsEmpty => folded.Count == 0;

    public bool Contains(string cell) => !IsEmpty && folded.Contains(Spelling.Fold(cell));

    /// <summary>Whether most of the names are among these cells.</summary>
    public bool AreIn(IEnumerable<string> cells) => !IsEmpty && AreMost(cells.Where(Contains).DistinctBy(Spelling.Fold).Count());

    /// <summary>Whether most of the names stand once among these cells. What recurs is a value.</summary>
    public bool AreOnceIn(IEnumerable<string> cells) =>
        !IsEmpty && AreMost(cells.Where(Contains).CountBy(Spelling.Fold).Count(name => name.Value == 1));

    private bool AreMost(int count) => 2 * count > folded.Count;
}
