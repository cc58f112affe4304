namespace CvFeatureSelection.Files;

/// <summary>
/// Leaves out last rows of totals, averages and the like. Their numbers decide: they must follow from the rows above, where an ordinary
/// row would hardly do so by chance. A title such as "Total" only lowers the bar, since a firm may have that name.
/// </summary>
internal sealed class SummaryRows(CellTable table)
{
    private const int MostRows = 12;
    private const int FewestRowsAbove = 3;
    private const int FewestRowsOfTwoValues = 30;

    // A titled row is given up once so many more of its numbers disagree than agree.
    private const int MostSurplusDisagreeing = 8;

    // A number that more of its column's cells have than this, such as the 0 of a rare flag, shows nothing by being the rounded mean.
    private const double MostTellingShare = 0.25;

    // How likely it may be at most that an ordinary row agrees as well: with a title, with blank cells, and with neither.
    private const double TitledChance = 0.25, GappedChance = 5e-3, BareChance = 1e-4;

    // Sums of single precision are right to about this share.
    private const double RelativeError = 1e-6;

    private enum Verdict
    {
        Data,
        Unclear,
        Summary,
    }

    public static CellTable LeaveOut(CellTable table)
    {
        var options = table.Reading.Options;
        if (options.KeepSummaryRows || table.IsSparse || new SummaryRows(table).FindFirst() is not { } first)
        {
            return table;
        }

        string places = first == table.RowCount - 1 ? table.Place(first) : $"{table.Place(first)} and all after it";
        string message = $"{table.Name} ends in totals, averages or the like of its other rows, so it is read without {places}. "
            + $"If that is data, pass {options.Names.KeepSummaryRows}.";
        if (options.NotesWarnings)
        {
            table.Reading.Note(message);
        }

        var (cut, offset) = table.Locate(first);
        var whole = table.Blocks.TakeWhile(block => block != cut);
        return table.With(blocks: offset > 0 ? [.. whole, cut.Take(offset)] : [.. whole], warning: new(WarningKind.SummaryRow, message));
    }

    /// <summary>The first of the rows to leave out, or null.</summary>
    private int? FindFirst()
    {
        int earliest = Math.Max(table.RowCount - MostRows, FewestRowsAbove);
        int last = table.RowCount - 1;
        while (last >= earliest && IsFootnote(last))
        {
            last--;
        }

        int first = last;
        while (first > earliest && (TitleOf(first - 1) is not null || IsFootnote(first - 1)))
        {
            first--;
        }

        for (; first >= earliest && first <= last; first++)
        {
            if (!IsFootnote(first) && AreSummaries(first, last))
            {
                return first;
            }
        }

        return null;
    }

    /// <summary>Some rows, such as the minima of flags, cannot show what they are. They go with one that can.</summary>
    private bool AreSummaries(int first, int last)
    {
        int[] above = [.. Enumerable.Range(0, first)];
        bool isShown = false;
        for (int row = first; row <= last; row++)
        {
            var verdict = IsFootnote(row) ? Verdict.Unclear : Judge(row, above);
            if (verdict == Verdict.Data)
            {
                return false;
            }

            isShown |= verdict == Verdict.Summary;
        }

        return isShown;
    }

    private IEnumerable<string> FilledCells(int row) => table.Columns.Select(column => column[row]).Where(cell => cell != "");

    private bool IsFootnote(int row) =>
        FilledCells(row).Take(2).ToArray() is var cells && (cells is [] || (cells is [var only] && !NumberFormat.LooksNumeric(only)));

    private Statistic? TitleOf(int row) =>
        FilledCells(row).Where(cell => char.IsLetter(cell[0])).Select(Statistic.Titled).FirstOrDefault(title => title is not null);

    private Verdict Judge(int row, int[] above)
    {
        var title = TitleOf(row);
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
            else if (NumbersOf(column, above) is var values && title == Statistic.SumOrMean && BreaksTwoValues(ValueOf(cell), values))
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

            // Nearly every table ends here, after one column.
            if (disagreeing > (title is null ? 0 : agreeing + MostSurplusDisagreeing))
            {
                return Verdict.Data;
            }
        }

        // A summary belongs to none of the table's categories.
        disagreeing += wordColumns.Count(column => HasWordAbove(column, column[row], above.Length));
        if (disagreeing > 0 && (title is null || disagreeing >= agreeing))
        {
            return Verdict.Data;
        }

        double mostChance = title is not null ? TitledChance : hasGaps ? GappedChance : BareChance;
        return chance <= mostChance ? Verdict.Summary : Verdict.Unclear;
    }

    /// <summary>Whether some of the rows before this one have the word. A word that all have, such as a currency, tells nothing.</summary>
    private static bool HasWordAbove(CellColumn column, string word, int row) =>
        column.RowsWhere(text => text == word).Count(other => other < row) is > 0 and int count && count < row;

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
        int mark = cell.LastIndexOf(table.Numbers.Mark);
        int decimals = mark < 0 ? 0 : cell.Skip(mark + 1).TakeWhile(char.IsAsciiDigit).Count();
        double rounding = Math.Pow(10, -decimals) / 2 + RelativeError * Math.Abs(value);

        // A spreadsheet adds its numbers up before it rounds them for the file.
        bool IsRoundedSum() => title == Statistic.SumOrMean && Math.Abs(values.Sum() - value) <= 2 * rounding * Math.Sqrt(values.Length)
            && (decimals > 0 || value > values.Max());
        bool agrees = Array.Exists((title ?? Statistic.SumOrMean).Of(values), result => Math.Abs(result - value) <= rounding);
        return agrees || IsRoundedSum() ? (values.Count(other => Math.Abs(other - value) <= rounding) + 1.0) / (values.Length + 1) : null;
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
