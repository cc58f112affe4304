namespace CvFeatureSelection;

/// <summary>The sizes at which a table's fit saves effort, and those that it refuses. docs/guide/wide-tables.md lists them.</summary>
internal static class TableLimits
{
    private const int UsualRepeats = 5;

    // With more rows, which of them share a fold no longer matters.
    private const int MostRowsToRepeat = 50_000;

    /// <summary>The caller's number of repeats, or else as many as are of use and fit.</summary>
    public static int Repeats(TableDesign design, TrainingTable rows, TableOptions options)
    {
        if (!rows.Folds.CanRepeat)
        {
            return 1;
        }

        int useful = rows.RowCount > MostRowsToRepeat ? 1 : UsualRepeats;
        return options.Repeats ?? (int)Math.Clamp(RepeatsThatFit(design, rows, options), 1, useful);
    }

    /// <summary>Comes before the matrix is made, so that the refusal is quick.</summary>
    /// <exception cref="ArgumentException">The table is too large.</exception>
    public static void Check(TableDesign design, TrainingTable rows, TableOptions options)
    {
        double mostRows = EncodingDetail.MostCells / Math.Max(1, design.Width);
        if (design.Width > Limits.WidestProof)
        {
            mostRows = Math.Min(mostRows, RepeatsThatFit(design, rows, options) * rows.RowCount / Repeats(design, rows, options));
        }

        if (rows.RowCount > mostRows)
        {
            var widest = design.Inputs.MaxBy(input => input.Columns.Length)!;
            throw new ArgumentException(
                Invariant($"The table is too large: its {design.Inputs.Length:N0} columns become {design.Width:N0} numbers a row, ")
                + Invariant($"which allows {Math.Floor(mostRows):N0} rows, and it has {rows.RowCount:N0}. Take a sample of the rows, ")
                + Invariant($"or exclude columns: none becomes more numbers than '{widest.Name}', with {widest.Columns.Length}."));
        }
    }

    private static double RepeatsThatFit(TableDesign design, TrainingTable rows, TableOptions options)
    {
        double regressions = options.FoldCount * (rows.Label.Task == TableTask.Multiclass ? rows.Label.Classes.Length : 1.0);
        return design.Width > Limits.WidestProof
            ? Limits.MostWideCells / (regressions * design.Width * rows.RowCount)
            : Limits.MostMoments / (regressions * design.Width * design.Width);
    }
}
