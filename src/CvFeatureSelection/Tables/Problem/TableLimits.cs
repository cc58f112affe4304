namespace CvFeatureSelection;

/// <summary>The sizes at which a table's fit saves effort, and those that it refuses. docs/guide/wide-tables.md lists them.</summary>
internal static class TableLimits
{
    /// <summary>The work that a search has time for within the default limit, of which other steps take a part.</summary>
    public const double Horizon = 45 * Limits.WorkPerSecond;

    private const int UsualRepeats = 5;

    // With more rows, which of them share a fold no longer matters.
    private const int MostRowsToRepeat = 50_000;

    // Each is 2 GB of floats: the matrix, and the correlations of a dozen rules.
    private const long MostPathCells = 500_000_000, MostPathCorrelations = 40_000_000;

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

    /// <summary>The most rows that a design can be searched with.</summary>
    public static double MostRows(TableDesign design, TrainingTable rows, TableOptions options)
    {
        double inMatrix = EncodingDetail.MostCells / Math.Max(1, design.Width);
        return design.Width > Limits.WidestProof
            ? Math.Min(inMatrix, RepeatsThatFit(design, rows, options) * rows.RowCount / Repeats(design, rows, options))
            : inMatrix;
    }

    /// <summary>Comes before the matrix is made, so that the refusal is quick.</summary>
    /// <exception cref="ArgumentException">The table is too large.</exception>
    public static void Check(TableDesign design, TrainingTable rows, TableOptions options)
    {
        double mostRows = MostRows(design, rows, options);
        if (rows.RowCount > mostRows)
        {
            var widest = design.Inputs.MaxBy(input => input.Columns.Length)!;
            throw new ArgumentException(
                Invariant($"The table is too large: its {design.Inputs.Length:N0} columns become {design.Width:N0} numbers a row, ")
                + Invariant($"which allows {Math.Floor(mostRows):N0} rows, and it has {rows.RowCount:N0}. Take a sample of the rows, ")
                + Invariant($"or exclude columns: none becomes more numbers than '{widest.Name}', with {widest.Columns.Length}."));
        }
    }

    /// <summary>The same for the paths of a wide table.</summary>
    /// <param name="columns">The table's columns.</param>
    /// <param name="width">The matrix columns that they become, in all forms together.</param>
    /// <param name="rows">The rows of the paths.</param>
    /// <param name="regressions">The folds times the targets.</param>
    /// <exception cref="ArgumentException">The table is too large.</exception>
    public static void CheckPaths(int columns, long width, int rows, int regressions)
    {
        string found = Invariant($"The table is too large: its {columns:N0} columns become {width:N0} numbers a row, ");
        if (width * rows > MostPathCells)
        {
            throw new ArgumentException(
                found + Invariant($"which allows {MostPathCells / width:N0} rows. Take a sample of the rows, or exclude columns."));
        }

        if (width * regressions > MostPathCorrelations)
        {
            throw new ArgumentException(
                found + Invariant($"and its classes allow {MostPathCorrelations / regressions:N0}. Merge classes, or exclude columns."));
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
