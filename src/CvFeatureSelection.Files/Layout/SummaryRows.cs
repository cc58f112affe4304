namespace CvFeatureSelection.Files;

/// <summary>
/// Leaves out rows of totals, averages and the like. Their numbers decide: they must follow from the other rows, where an ordinary
/// row would hardly do so by chance. A title such as "Total" only lowers the bar, since a firm may have that name.
/// </summary>
internal sealed class SummaryRows(CellTable table)
{
    private const int MostRows = 12;
    private const int FewestRowsAbove = 3;
    private const int FewestRowsOfTwoValues = 30;

    // A word such as "Average" in so many rows is a category.
    private const int MostSubtotals = 1000;

    // A titled row is given up once so many more of its numbers disagree than agree.
    private const int MostSurplusDisagreeing = 8;

    // A number that more of its column's cells have than this, such as the 0 of a rare flag, shows nothing by being the rounded mean.
    private const double MostTellingShare = 0.25;

    // How likely it may be at most that an ordinary row agrees as well: with a title, with blank cells, and with neither.
    private const double TitledChance = 0.25, GappedChance = 5e-3, BareChance = 1e-4;

    // Sums of single precision are right to about this share.
    private const double RelativeError = 1e-6;

    /// <summary>In the order of the evidence for a summary.</summary>
    private enum Verdict
    {
        Data,
        Unclear,
        Summary,
    }

    /// <summary>The first row that can be one of the last.</summary>
    private int Earliest => Math.Max(table.RowCount - MostRows, FewestRowsAbove);

    public static CellTable LeaveOut(CellTable table)
    {
        if (table.Reading.Options.KeepSummaryRows || table.IsSparse)
        {
            return table;
        }

        var finder = new SummaryRows(table);
        if (finder.FindAmongData() is [_, ..] totals)
        {
            return LeaveOut(table, totals, "has totals or averages of", Phrases.Some(Array.ConvertAll(totals, table.Place)));
        }

        if (finder.FindFirst() is not { } first)
        {
            return table;
        }

        string places = first == table.RowCount - 1 ? table.Place(first) : $"{table.Place(first)} and all after it";
        return LeaveOut(table, Between(first - 1, table.RowCount), "ends in totals, averages or the like of", places);
    }

    private static CellTable LeaveOut(CellTable table, int[] rows, string finding, string places)
    {
        var options = table.Reading.Options;
        string message = $"{table.Name} {finding} its other rows, so it is read without {places}. "
            + $"If that is data, pass {options.Names.KeepSummaryRows}.";
        if (options.NotesWarnings)
        {
            table.Reading.Note(message);
        }

        return table.Without(rows).With(warning: new(WarningKind.SummaryRow, message));
    }

    private static int[] Between(int before, int after) => [.. Enumerable.Range(before + 1, after - before - 1)];

    /// <summary>Some rows, such as the minima of flags, cannot show what they are. They go with one that can.</summary>
    private static bool AreSummaries(IEnumerable<Verdict> verdicts)
    {
        bool isShown = false;
        foreach (var verdict in verdicts)
        {
            if (verdict == Verdict.Data)
            {
                return false;
            }

            isShown |= verdict == Verdict.Summary;
        }

        return isShown;
    }

    /// <summary>
    /// A total above the data, and the subtotals of groups with their grand total. Such a table begins or ends with one of them,
    /// so no other is searched.
    /// </summary>
    private int[] FindAmongData()
    {
        static bool IsTitle(string cell) => Statistic.Titled(cell) == Statistic.SumOrMean;
        int last = FindLastAboveFootnotes();
        CellColumn[] titled = [.. table.Columns.Where(column => IsTitle(column[0]) || IsTitle(column[last]))];
        if (titled.Length == 0)
        {
            return [];
        }

        var rows = titled.Select(column => column.RowsWhere(IsTitle, most: MostSubtotals)).Where(found => found.Count < MostSubtotals);
        int[] totals = [.. rows.SelectMany(found => found).Where(row => row <= last).Distinct().Order()];
        if (totals.Length == 0 || totals[0] + totals.Length > last || last + 1 - totals.Length < FewestRowsAbove)
        {
            return [];
        }

        int[] bounds = [-1, .. totals, last + 1];
        Verdict JudgeTotal(int row, int k)
        {
            int[] allData = row == 0 || row == last ? [.. Between(-1, last + 1).Except(totals)] : [];
            int[][] groups = [Between(bounds[k], row), Between(row, bounds[k + 2]), allData];
            var verdicts = groups.Where(group => group.Length > 0).Select(group => Judge(row, Statistic.SumOrMean, group));
            return verdicts.DefaultIfEmpty(Verdict.Data).Max();
        }

        return AreSummaries(totals.Select(JudgeTotal)) ? totals : [];
    }

    /// <summary>The first of the last rows to leave out, or null.</summary>
    private int? FindFirst()
    {
        int last = FindLastAboveFootnotes();
        int first = last;
        while (first > Earliest && (TitleOf(first - 1) is not null || IsFootnote(first - 1)))
        {
            first--;
        }

        if (first == table.RowCount - 1 && TitleOf(first) is null && IsPlainlyData(first))
        {
            return null;
        }

        for (; first >= Earliest && first <= last; first++)
        {
            int[] above = Between(-1, first);
            var verdicts = Between(first - 1, last + 1).Select(row => IsFootnote(row) ? Verdict.Unclear : Judge(row, TitleOf(row), above));
            if (!IsFootnote(first) && AreSummaries(verdicts))
            {
                return first;
            }
        }

        return null;
    }

    /// <summary>Nearly every table ends here: in one column the last row is neither the sum nor the mean. Nothing is copied.</summary>
    private bool IsPlainlyData(int last)
    {
        bool IsPlain(CellColumn column) => table.Blocks.All(block => block.IsPlain(column.Position));
        if (table.Columns.FirstOrDefault(column => column.IsNamed && !column.IsRowIndex && IsPlain(column)) is not { } plain)
        {
            return false;
        }

        double value = ValueOf(plain[last]);
        double sum = -value;
        foreach (var block in table.Blocks)
        {
            foreach (var cell in block.Column(plain.Position))
            {
                sum += cell.Value;
            }
        }

        return Math.Min(Math.Abs(sum - value), Math.Abs(sum / last - value)) > 2 * RoundingOf(plain[last]);
    }

    private int FindLastAboveFootnotes()
    {
        int last = table.RowCount - 1;
        while (last >= Earliest && IsFootnote(last))
        {
            last--;
        }

        return last;
    }

    private IEnumerable<string> FilledCells(int row) => table.Columns.Select(column => column[row]).Where(cell => cell != "");

    private bool IsFootnote(int row) =>
        FilledCells(row).Take(2).ToArray() is var cells && (cells is [] || (cells is [var only] && !NumberFormat.LooksNumeric(only)));

    /// <summary>Only among the rows' names is a cell such as 25% a title, and nowhere a frequent category.</summary>
    private Statistic? TitleOf(int row) => table.Columns
        .Where(column => !column.IsNamed || (column[row] is [var initial, ..] && char.IsLetter(initial)))
        .Where(column => Statistic.Titled(column[row]) is not null && !IsFrequent(column[row], column))
        .Select(column => Statistic.Titled(column[row]))
        .FirstOrDefault();

    private static bool IsFrequent(string word, CellColumn column) =>
        column.RowsWhere(text => text == word, MostSubtotals).Count == MostSubtotals;

    private Verdict Judge(int row, Statistic? title, int[] others)
    {
        var wordColumns = new List<CellColumn>();
        bool hasGaps = false;
        int agreeing = 0;
        int disagreeing = 0;
        double chance = 1;
        foreach (var column in table.Columns.Where(column => column.IsNamed && !column.IsRowIndex))
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            string cell = column[row];
            if (CellText.IsMissing(cell))
            {
                hasGaps = true;
            }
            else if (double.IsNaN(ValueOf(cell)))
            {
                wordColumns.Add(column);
            }
            else if (NumbersOf(column, others) is var values && title == Statistic.SumOrMean && BreaksTwoValues(ValueOf(cell), values))
            {
                // The totals may be out of date, and still are no row of data.
                return Verdict.Summary;
            }
            else if (ChanceOfAgreeing(cell, values, title) is not { } share)
            {
                disagreeing++;
            }
            else if (share <= MostTellingShare)
            {
                agreeing++;
                chance *= share;
            }

            if (disagreeing > (title is null ? 0 : agreeing + MostSurplusDisagreeing))
            {
                return Verdict.Data;
            }
        }

        // A summary belongs to none of the table's categories.
        disagreeing += wordColumns.Count(column => IsCategory(column[row], column, others));
        if (disagreeing > 0 && (title is null || disagreeing >= agreeing))
        {
            return Verdict.Data;
        }

        double mostChance = title is not null ? TitledChance : hasGaps ? GappedChance : BareChance;
        return chance <= mostChance ? Verdict.Summary : Verdict.Unclear;
    }

    /// <summary>Whether some of these rows have the word. A word that all have, such as a currency, tells nothing.</summary>
    private static bool IsCategory(string word, CellColumn column, int[] rows) =>
        Array.Exists(rows, row => column[row] == word) && Array.Exists(rows, row => column[row] != word);

    /// <summary>Whether a number would be the third value of a column of many rows that has two, such as a label.</summary>
    private static bool BreaksTwoValues(double value, double[] values) =>
        values.Length >= FewestRowsOfTwoValues && values.Distinct().Take(3).Count() == 2 && !values.Contains(value);

    /// <summary>Null if the cell is not the statistic of the values. Else the share of the rows that have such a number.</summary>
    private double? ChanceOfAgreeing(string cell, double[] values, Statistic? title)
    {
        if (values.Length == 0)
        {
            return null;
        }

        double value = ValueOf(cell);
        double rounding = RoundingOf(cell);

        // A spreadsheet adds its numbers up before it rounds them for the file.
        bool IsRoundedSum() => title == Statistic.SumOrMean && Math.Abs(values.Sum() - value) <= 2 * rounding * Math.Sqrt(values.Length)
            && (DecimalsOf(cell) > 0 || value > values.Max());
        bool agrees = Array.Exists((title ?? Statistic.SumOrMean).Of(values), result => Math.Abs(result - value) <= rounding);
        return agrees || IsRoundedSum() ? (values.Count(other => Math.Abs(other - value) <= rounding) + 1.0) / (values.Length + 1) : null;
    }

    private double RoundingOf(string cell) => Math.Pow(10, -DecimalsOf(cell)) / 2 + RelativeError * Math.Abs(ValueOf(cell));

    private int DecimalsOf(string cell)
    {
        int mark = cell.LastIndexOf(table.Numbers.Mark);
        var fraction = mark < 0 ? [] : cell.AsSpan(mark + 1);
        return fraction.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : fraction.Length;
    }

    /// <summary>The cell's number, also if it has a unit or groups its thousands; or NaN.</summary>
    private double ValueOf(string cell)
    {
        double plain = table.Numbers.ValueOf(cell);
        bool mayBeNumber = double.IsNaN(plain) && cell.AsSpan().ContainsAnyInRange('0', '9');
        return mayBeNumber ? NumberText.Parse(cell, decimalComma: table.Numbers.Mark == ',')?.Value ?? double.NaN : plain;
    }

    private double[] NumbersOf(CellColumn column, int[] rows)
    {
        double[] values = table.ReadNumbers(column, rows);
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            values[count] = double.IsNaN(values[i]) ? ValueOf(column[rows[i]]) : values[i];
            count += double.IsNaN(values[count]) ? 0 : 1;
        }

        return count == values.Length ? values : values[..count];
    }
}
