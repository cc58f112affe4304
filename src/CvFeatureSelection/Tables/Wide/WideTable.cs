namespace CvFeatureSelection;

/// <summary>
/// The way of a table with very many columns. The least cross-validation loss over all their subsets is mostly luck, and no bound
/// reaches it. So paths choose the form, the penalty and the size on rows that they never saw, and the exact search gets a shortlist.
/// </summary>
internal static class WideTable
{
    // A table is wide beyond the first of these if it has more columns than rows; beyond the second, with few rows for each.
    private const int MostProvable = 60, MostWithFewRows = 150, FewRowsPerColumn = 10;

    // The paths' time and memory grow with the rows, and beyond so many their choice hardly changes.
    private const int MostRows = 10_000;

    // Few rows are dealt up to so often, while all deals together pass over no more than so many cells.
    private const int MostDeals = 3, MostRowsToRedeal = 500;
    private const double MostDealtCells = 2e6;

    // To make a step's direction costs as much as a pass over so many more columns.
    private const int DirectionColumns = 1000;

    // Each times the rows. The least suits spectra, and the greatest ranks the columns nearly one by one.
    private static readonly double[] Penalties = [10, 1, 0.1, 0.01, 0.0003, 0.000003];

    public static bool IsWide(int rowCount, int columnCount) => columnCount switch
    {
        > Limits.WidestProof => true,
        > MostWithFewRows => rowCount < FewRowsPerColumn * columnCount,
        > MostProvable => rowCount < columnCount,
        _ => false,
    };

    /// <summary>The problem of the shortlist. If the deadline falls, it is made of what the paths have reached.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="columns">All candidates.</param>
    /// <param name="encoders">The recipe's encoders.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="onSize">Is told how far the paths have come.</param>
    /// <param name="deadline">When to stop.</param>
    /// <exception cref="ArgumentException">The table is too large, or its rows make no folds.</exception>
    public static TableProblem Shortlist(
        TrainingTable table, ReadColumn[] columns, ColumnEncoder[] encoders, TableOptions options, Action<int>? onSize, Deadline deadline)
    {
        var detail = EncodingDetail.For(columns, encoders, table.RowCount, allowsCurves: !options.Straight) with { IsScaled = true };
        var forms = WideForms.Encode(columns, encoders, detail);
        var rows = new PathRows(table, MostRows);
        var run = new PathRun(PathLimits.Of(columns, options), options.Settings.Threads, deadline, onSize);
        long width = forms.Sum(form => form.Sum(input => (long)input.Width));
        var folds = rows.Deal(Deals(rows, width + DirectionColumns * forms.Count), options);
        TableLimits.CheckPaths(columns.Length, width, rows.Count, folds.Length * rows.Targets.Length);

        var matrices = forms.ConvertAll(form => new PathMatrix(form, rows.Sample, run.Threads));
        try
        {
            PathRule[] rules =
            [
                .. from scaling in matrices.SelectMany(WideForms.Scalings)
                   from surcharge in run.Limits.Surcharges
                   from share in Penalties
                   select new PathRule(scaling, share * rows.Count, surcharge),
            ];
            var race = PathRace.Run(rules, rows, folds, SizeChoice.Sizes(run.Limits, options), run);
            var point = SizeChoice.Choose(race.Best, run.Limits, rows.Count, options);
            var chosen = new ChosenPath(point, rows, run.Limits);
            var complete = CompleteProblem.Of(table, chosen, detail, options, run);
            var (encoded, isSearched, start) = complete ?? ShortlistProblem.Of(table, chosen, detail, options, run);
            return encoded with
            {
                Shortlisting = new(columns, isSearched, start, race.HeldOutScores(point, table), chosen.Reselect)
                {
                    Encode = chosen.Input,
                    IsComplete = complete is not null,
                    UsesPresence = point.Trial.Rule.Scaling.Matrix != matrices[0],
                    IsParetoScaled = point.Trial.Rule.Scaling.Emphasis is not null,
                },
                SizeCurve = new(() => race.Curve(table)),
            };
        }
        finally
        {
            matrices.ForEach(matrix => matrix.Dispose());
        }
    }

    private static int Deals(PathRows rows, long width) =>
        rows.Count > MostRowsToRedeal ? 1 : (int)Math.Clamp(MostDealtCells / (rows.Count * width), 1, MostDeals);
}
