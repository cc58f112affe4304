namespace CvFeatureSelection;

/// <summary>The first step of the recipe, which uses no labels: reads each candidate, and leaves out ids, constants and copies.</summary>
/// <param name="Kept">The columns that the search may select, in the table's order.</param>
/// <param name="LeftOut">The others.</param>
internal sealed record ColumnScreen(ReadColumn[] Kept, LeftOutColumn[] LeftOut)
{
    // Fewer cells are screened before a second thread has started.
    private const long LeastParallelCells = 100_000;

    public static ColumnScreen Of(Candidate[] candidates, int threads)
    {
        long cells = candidates.Sum(candidate => (long)candidate.Column.RowCount);
        var columns = new ReadColumn?[candidates.Length];
        var leftOut = new LeftOutColumn?[candidates.Length];
        Workers.For(candidates.Length, cells < LeastParallelCells ? 1 : threads, j =>
        {
            var candidate = candidates[j];
            columns[j] = ReadColumn.Learn(candidate);
            leftOut[j] = columns[j] is { } column
                ? JudgeAlone(column) ?? JudgeIndex(candidate)
                : new(candidate, WarningKind.RowCounter, "text that is nearly all distinct");
        });

        // Of two copies the one stays that is required, or else cheaper, or else earlier.
        var originals = new ColumnOriginals();
        var byPreference = Enumerable.Range(0, candidates.Length)
            .Where(j => leftOut[j] is null)
            .OrderBy(j => (!candidates[j].IsRequired, candidates[j].Cost));
        foreach (int j in byPreference)
        {
            leftOut[j] = originals.Admit(columns[j]!);
        }

        return new([.. columns.Where((_, j) => leftOut[j] is null).OfType<ReadColumn>()], [.. leftOut.OfType<LeftOutColumn>()]);
    }

    private static LeftOutColumn? JudgeIndex(Candidate candidate) =>
        candidate is { Column.IsRowIndex: true, IsWanted: false } ? new(candidate, WarningKind.RowCounter, "the file's index") : null;

    private static LeftOutColumn? JudgeAlone(ReadColumn column)
    {
        var candidate = column.Candidate;
        if (candidate.IsWanted)
        {
            return null;
        }

        if (column.Sameness is { } sameness)
        {
            return new(candidate, WarningKind.ConstantColumn, sameness);
        }

        if (column is not QuantityColumn { Reading: NumberReading { Unit: "" } reading } numbers)
        {
            return null;
        }

        var whole = candidate.Whole is null ? numbers.Ranged : RangedValues.Of(reading.Read(candidate.Whole).Values);
        if (RowCounters.AreConsecutive(whole.Values.Span, whole.Least, whole.Greatest))
        {
            return new(candidate, WarningKind.RowCounter, "consecutive whole numbers");
        }

        bool isId = RowCounters.IsIdName(column.Name) && RowCounters.AreDistinctWholeNumbers(column.Values.Span);
        return isId ? new(candidate, WarningKind.RowCounter, "an id by its name, with distinct values") : null;
    }
}
