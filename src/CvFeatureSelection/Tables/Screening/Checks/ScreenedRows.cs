namespace CvFeatureSelection;

/// <summary>What the checks look at: the rows that will be used, and what screening made of their columns.</summary>
/// <param name="Label">What is to be predicted.</param>
/// <param name="Screen">The columns that were kept, and those that were not.</param>
/// <param name="Weights">The rows' weights, or null for all 1.</param>
/// <param name="SourceRows">Each row's index in the caller's table.</param>
internal sealed record ScreenedRows(TableLabel Label, ColumnScreen Screen, double[]? Weights, int[] SourceRows)
{
    private const int MostExcludedRead = 8;

    public required int UnlabelledCount { get; init; }

    /// <summary>The rows that repeat others, if chance does not explain them.</summary>
    public required RepeatedRows? Copies { get; init; }

    public required bool CopiesShareFolds { get; init; }
    public required bool HasBaseRateCut { get; init; }

    /// <summary>The members of the caller's records that became no column.</summary>
    public required IReadOnlyList<string> SkippedMembers { get; init; }

    /// <summary>Whether the caller has named a column of groups, times or folds.</summary>
    public required bool HasChosenFolds { get; init; }

    /// <summary>The columns that the caller has excluded, with all the table's rows, and their places in it.</summary>
    public required IEnumerable<(int Position, FeatureColumn Column)> Excluded { get; init; }

    public int Count => SourceRows.Length;
    public IEnumerable<QuantityColumn> Quantities => Screen.Kept.OfType<QuantityColumn>();

    /// <summary>A row as a message names it: in the caller's table, from 1.</summary>
    public int NumberOf(int row) => SourceRows[row] + 1;

    /// <summary>Reads a few excluded columns, those named like subjects first: to exclude an id does not hide its subjects.</summary>
    public IEnumerable<ReadColumn> ReadExcluded()
    {
        var likeliest = Excluded.OrderBy(entry => NameHints.Of(entry.Column.Name) != NameHint.Subject).Take(MostExcludedRead);
        foreach (var (position, whole) in likeliest)
        {
            var column = whole.TakeRows(SourceRows);
            if (ReadingChoice.Learn(column, treatment: null, isWanted: false) is { } reading)
            {
                yield return ReadColumn.Of(new(column, position, Treatment: null, IsRequired: false, Cost: 0), reading);
            }
        }
    }
}
