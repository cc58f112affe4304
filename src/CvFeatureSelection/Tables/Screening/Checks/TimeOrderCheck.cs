namespace CvFeatureSelection;

/// <summary>
/// Warns of rows that form a series, in the table's order or in that of a date. Shuffled folds then let a model fill in a row from its
/// neighbours, through any column that drifts. That is a trap if such columns carry some of the <see cref="ProxyModel"/>'s skill, its
/// errors run in streaks, and it does much worse beyond the ends of its training rows. Nothing here depends on which way time runs.
/// </summary>
internal static class TimeOrderCheck
{
    private const int MostClocks = 3;

    // Autocorrelations: of a label or of errors that run in streaks, and of a column that drifts.
    private const double LeastOfStreaks = 0.3, LeastOfDrift = 0.7;

    // The former must also be this many standard deviations beyond chance.
    private const double SureDeviations = 3;

    // The share of the label's variance that the drifting columns must explain, and how much greater the error must be at the ends.
    private const double LeastSkillOfDrift = 0.05, LeastErrorRatio = 1.3;

    // A series moves in most rows. A column that does not marks blocks of rows.
    private const double LeastShareOfChanges = 0.25;

    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        if (rows.HasChosenFolds || rows.Count < ProxyModel.LeastRows)
        {
            return [];
        }

        int[] sample = RowSample.Of(rows.Count, ProxyModel.MostRows);
        var clocks = rows.Quantities.Take(Limits.WidestProof).Where(IsClock).OrderBy(clock => clock.Use != ColumnUse.Date).Take(MostClocks);
        var warnings = clocks.Append(null).Select(clock => Examine(rows, clock is null ? sample : InOrderOf(clock, sample), clock));
        return warnings.OfType<SelectionWarning>().Take(1);
    }

    private static bool IsClock(QuantityColumn column) =>
        !column.HasTwoValues && (column.Use == ColumnUse.Date || NameHints.Of(column.Name) == NameHint.Clock);

    /// <summary>Rows of the same time are shuffled, lest the table's own order pass for the clock's.</summary>
    private static int[] InOrderOf(QuantityColumn clock, int[] sample)
    {
        int[] timed = Array.FindAll(sample, row => !double.IsNaN(clock.Values.Span[row]));
        new Random(0).Shuffle(timed);
        return [.. timed.OrderBy(row => clock.Values.Span[row])];
    }

    private static SelectionWarning? Examine(ScreenedRows rows, int[] order, QuantityColumn? clock)
    {
        if (order.Length < ProxyModel.LeastRows)
        {
            return null;
        }

        double[][] targets = ProxyModel.Targets(rows.Label, order);
        if (!RunInStreaks(targets) || IsSortedByLabel(rows.Label, order))
        {
            return null;
        }

        ReadColumn[] columns = [.. ProxyModel.SomeOf(rows.Screen.Kept).Union(clock is null ? [] : [clock])];
        var drifting = Array.FindAll(columns, column => Drifts(column, order));

        // A number that is named like a time may be a duration, and a table may be sorted by any column. One that wanders shows a series.
        bool isSureClock = clock is not null
            && (clock.Use == ColumnUse.Date || Series.IsMonotone(ProxyModel.Cells(clock, [.. order.Order()])));
        bool isSeries = isSureClock || drifting.Any(column => Wanders(column, order));
        if (!isSeries || !Misleads(new(columns, order, targets), withoutDrift: new([.. columns.Except(drifting)], order, targets)))
        {
            return null;
        }

        string names = TableChecks.Some([.. drifting.Where(column => column != clock).Select(column => $"'{column.Name}'")]);
        string finding = (clock is null ? "The rows seem to be in time order" : $"The rows form a series in '{clock.Name}'")
            + (names == "" ? ": the label drifts" : $": the label drifts, as do {names}");
        var message = new Wording($"{finding}. Shuffled folds let a model fill in a row from its neighbours, ")
            .Then("so the score promises too much for later rows. ")
            .Then(clock is null ? "Name a column of dates or row numbers with " : $"Name '{clock.Name}' with ")
            .Then(Cure.TimeColumn).Then(".");
        return new(WarningKind.TimeOrder, message, TableChecks.Positions(drifting.OrderBy(column => column != clock)));
    }

    private static bool Misleads(ProxyModel proxy, ProxyModel withoutDrift)
    {
        double[][] shuffled = proxy.ShuffledResiduals();
        double claimed = proxy.Skill(shuffled);
        if (!RunInStreaks(shuffled) || claimed - Math.Max(0, withoutDrift.Skill(withoutDrift.ShuffledResiduals())) < LeastSkillOfDrift)
        {
            return false;
        }

        // Each block is predicted from all those on its longer side.
        int count = shuffled[0].Length;
        int[] blockOfRow = [.. Enumerable.Range(0, count).Select(row => row * ProxyModel.FoldCount / count)];
        static bool IsOnLongerSide(int block, int other) => block < ProxyModel.FoldCount / 2 ? other > block : other < block;
        double[][] beyond = proxy.Residuals(blockOfRow, trainsOn: IsOnLongerSide);
        return 1 - proxy.Skill(beyond) >= LeastErrorRatio * (1 - claimed);
    }

    private static bool RunInStreaks(double[][] series) =>
        Series.Autocorrelation(series) >= Math.Max(LeastOfStreaks, SureDeviations / Math.Sqrt(series[0].Length));

    private static bool IsSortedByLabel(TableLabel label, int[] order)
    {
        double[] values = FeatureColumn.Gather<double>(label.Values, order);
        int runs = 1 + values.Zip(values.Skip(1)).Count(pair => pair.First != pair.Second);

        // Two sorted files may have been joined.
        return label.HasClasses ? runs <= 2 * label.Classes.Length : Series.IsMonotone(values);
    }

    private static bool Drifts(ReadColumn column, int[] order) =>
        Series.Autocorrelation(Series.Centred(ProxyModel.Cells(column, order))) >= LeastOfDrift;

    private static bool Wanders(ReadColumn column, int[] order)
    {
        double[] cells = ProxyModel.Cells(column, order);
        return column is QuantityColumn && Series.ShareOfChanges(cells) >= LeastShareOfChanges && !Series.IsMonotone(cells);
    }
}
