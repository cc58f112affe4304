using System.Globalization;

namespace CvFeatureSelection.Files;

/// <summary>Finds the column names among the first records of a text file or a sheet, or finds that there are none.</summary>
internal sealed class HeaderSearch
{
    private const int FewestInSeries = 3;

    // How far down the known names are looked for.
    private const int LongestPreamble = 50;

    private readonly List<Record> sample;
    private readonly Reading reading;
    private readonly KnownNames known;

    private HeaderSearch(List<Record> sample, Reading reading)
    {
        this.sample = sample;
        this.reading = reading;
        known = new(reading);
    }

    /// <summary>What a record is, going by the records below it.</summary>
    private enum Verdict
    {
        Names,
        ProbablyNames,
        ProbablyData,
        Data,
    }

    /// <param name="sample">The first records that are not blank, from the header on if the caller has given its line.</param>
    /// <param name="reading">The file.</param>
    public static Header Find(List<Record> sample, Reading reading)
    {
        int? givenLine = reading.Options.HeaderLine;
        if (sample.Count == 0)
        {
            throw reading.Error(givenLine > 1 ? $"ends before {reading.Place(givenLine.Value)}." : "is empty.");
        }

        var search = new HeaderSearch(sample, reading);
        int first = givenLine is null ? search.FindFirstFull() : 0;
        return givenLine switch
        {
            _ when reading.Options.Transpose ?? Transposition.Shows(sample[first..], search.known) => search.BeginTransposed(first),
            null => search.Detect(first),
            0 => Header.Absent(sample[0], reading),
            _ => search.Accept(search.Mend(0) ?? sample[0], 0),
        };
    }

    private static bool IsComment(Record record) =>
        record.Cells[0] == "#" || record.Cells[0].StartsWith(CellTable.CommentMark, StringComparison.Ordinal);

    /// <summary>A transposed table's first line is a row like the others, unless it is a cell short.</summary>
    private Header BeginTransposed(int index)
    {
        var (mended, top) = index > 0 && Mend(index - 1) is { } above ? (above, index - 1) : (Mend(index), index);
        NoteSkipped("table", top);
        return mended is null ? Header.Absent(sample[top], reading) : Header.Of(mended, mended.Line, reading);
    }

    private Header Detect(int index)
    {
        // The header that R writes is a cell short, so it passes for a title.
        if (index > 0 && Judge(index) != Verdict.Names && Mend(index - 1) is { } above)
        {
            return Accept(above, index - 1);
        }

        if (Mend(index) is { } mended)
        {
            return Accept(mended, index);
        }

        if (FindKnownNames(index) is { } named)
        {
            return Accept(sample[named], named);
        }

        var record = sample[index];
        var verdict = Judge(index);
        if (verdict is Verdict.Names or Verdict.ProbablyNames)
        {
            return Accept(record, index);
        }

        if (verdict == Verdict.Data && index > 0 && sample[index - 1] is { Filled: > 1 } other && other.Cells.Length != record.Cells.Length
            && (!IsComment(other) || reading.Options.NeedsOwnNames))
        {
            throw reading.Error(record.Line, Invariant($"has {record.Cells.Length} cells, but {reading.Place(other.Line)} has ")
                + Invariant($"{other.Cells.Length}. Give each column a name, and quote cells that hold the delimiter."));
        }

        string headerLine = reading.Options.Names.HeaderLine;
        string ifNames = Invariant($"Pass {headerLine} {record.Line} if it holds names");
        string ifData = $"{headerLine} 0 to call the columns x0, x1, ...";
        string place = $"{reading.Name}, {reading.Place(record.Line)}";
        if (AreUnlikeTheirColumns(index))
        {
            reading.Note($"{place} has numbers far from those below it, so they are taken for names. If they are data, pass {ifData}");
            return Accept(record, index);
        }

        if (!reading.Options.NeedsOwnNames)
        {
            reading.Note($"{place} looks like data, so the columns are called x0, x1, ... {ifNames}.");
            NoteSkipped("first row", index);
            return Header.Absent(record, reading);
        }

        if (verdict == Verdict.Data)
        {
            throw reading.Error(record.Line, $"looks like data, not column names. {ifNames}, or {ifData}");
        }

        reading.Note($"{place} is taken for the column names, though it looks like data. If it is, pass {ifData}");
        return Accept(record, index);
    }

    /// <summary>The first record that is about as full as the rest. What stands above it is a title or a comment.</summary>
    private int FindFirstFull()
    {
        int[] counts = [.. sample.Select(record => record.Filled)];
        Array.Sort(counts);
        int filled = counts[counts.Length / 2];
        bool IsFull(Record record) => (2 * record.Filled > filled && record.Cells.Length >= filled) || record.Cells is ["", not ""];

        int index = sample.FindIndex(IsFull);
        while (index + 1 < sample.Count && IsComment(sample[index]) && IsFull(sample[index + 1])
            && (IsComment(sample[index + 1]) || Judge(index + 1) == Verdict.Names))
        {
            index++;
        }

        return index;
    }

    /// <summary>The record with the names that the caller knows. Below the first full one, it must also look like a header.</summary>
    private int? FindKnownNames(int first)
    {
        for (int index = first; !known.IsEmpty && index < Math.Min(sample.Count, first + LongestPreamble); index++)
        {
            string[] cells = sample[index].Cells;
            if (known.AreIn(cells))
            {
                int column = Array.FindIndex(cells, known.Contains);
                bool recurs = sample.Skip(index + 1).Any(row => row.CellAt(column) == cells[column] && !row.Cells.SequenceEqual(cells));
                bool isHeader = index == first || !cells.Any(NumberFormat.LooksNumeric) || Judge(index) == Verdict.Names;
                return isHeader && !recurs ? index : null;
            }
        }

        return null;
    }

    /// <summary>Whether the record's numbers lie far outside their columns, as gene ids and wavenumbers do.</summary>
    private bool AreUnlikeTheirColumns(int index)
    {
        const int FewestRows = 5, LeastRangesAway = 10;
        const double LeastShare = 0.8;
        static double ValueOf(string cell) => NumberFormat.Point.ValueOf(cell.Replace(',', '.'));
        bool IsFar(double name, int column)
        {
            double[] below = [.. sample.Skip(index + 1).Select(row => ValueOf(row.CellAt(column))).Where(double.IsFinite)];
            return below.Length >= FewestRows && Math.Abs(name - below[0]) > LeastRangesAway * (below.Max() - below.Min());
        }

        var numbers = sample[index].Cells.Select(ValueOf).Index().Where(number => double.IsFinite(number.Item)).ToArray();
        return numbers.Length >= FewestInSeries && numbers.DistinctBy(number => number.Item).Count() >= LeastShare * numbers.Length
            && numbers.Count(number => IsFar(number.Item, number.Index)) >= LeastShare * numbers.Length;
    }

    private Header Accept(Record names, int index)
    {
        var options = reading.Options;
        if (index > 0 && FillFromAbove(names, sample[index - 1]) is { } filled)
        {
            NoteSkipped("header", index - 1);
            NoteTwoRows(sample[index - 1], names);
            names = filled;
        }
        else
        {
            NoteSkipped("header", index);
        }

        // Without the known names the table may yet turn out to be transposed, and then any row may hold words.
        bool mayBeTransposed = options.Transpose is null && !known.IsEmpty && !names.Cells.Any(known.Contains);
        var below = sample[(index + 1)..];
        var skipped = options.DataLine is null && !mayBeTransposed ? below[..Subheaders.Count(names, below)] : [];
        int lastLine = skipped.Count > 0 ? skipped[^1].Line : names.Line;
        if (options.HeaderLine is null && skipped is [var lower, ..] && Subheaders.Join(names, lower, known) is { } joined)
        {
            NoteTwoRows(names, lower);
            names = names with { Cells = joined };
            skipped.RemoveAt(0);
        }

        if (skipped.Count > 0)
        {
            var shown = skipped.Select(row => $"{reading.Place(row.Line)} ({Phrases.Quote(row.Cells.First(cell => cell != ""))}, ...)");
            reading.Note($"{reading.Name} has units, types or questions below its header. Skipped {Phrases.Some([.. shown])}. "
                + Invariant($"If that is data, pass {options.Names.DataLine} {skipped[0].Line}.")
                + (known.IsEmpty && options.Transpose is null ? $" If the samples are in columns, pass {options.Names.Transpose}." : ""));
        }

        return Header.Of(names, lastLine, reading);
    }

    /// <summary>Under the names of groups, a column that is in no group may have its name in the upper row only. Else null.</summary>
    private static Record? FillFromAbove(Record names, Record above)
    {
        bool IsAbove(int j) => names.Cells[j] == "" && above.CellAt(j) != "";
        bool isUpperRow = above.Line == names.Line - 1 && above.Filled > 1 && above.Cells.Length == names.Cells.Length
            && Enumerable.Range(1, names.Cells.Length - 1).Any(IsAbove);
        return isUpperRow ? names with { Cells = [.. names.Cells.Select((name, j) => IsAbove(j) ? above.Cells[j] : name)] } : null;
    }

    private void NoteTwoRows(Record upper, Record lower) =>
        reading.Note($"The header of {reading.Name} has two rows, {reading.Place(upper.Line)} and {reading.Place(lower.Line)}, "
            + $"which are joined. " + Invariant($"To take the lower alone, pass {reading.Options.Names.HeaderLine} {lower.Line}."));

    private void NoteSkipped(string start, int index)
    {
        if (index > 0)
        {
            reading.Note($"The {start} of {reading.Name} is on {reading.Place(sample[index].Line)}; "
                + $"skipped {Phrases.Count(index, reading.Unit)} of text above it.");
        }
    }

    /// <summary>The record with one name for each column, if it is a header as R or NumPy writes it. Otherwise null.</summary>
    private Record? Mend(int index)
    {
        var record = sample[index];
        var rows = sample[(index + 1)..];
        string[] names = record.Cells;
        if (rows.Count == 0 || record.Filled < names.Length)
        {
            return null;
        }

        bool AllRowsHave(int cells) => rows.TrueForAll(row => row.Cells.Length == cells);
        if (names[0] == "#" && AllRowsHave(names.Length - 1))
        {
            return record with { Cells = names[1..] };
        }

        // NumPy writes nothing but numbers, and "# of rooms" is a name.
        if (names[0].StartsWith(CellTable.CommentMark, StringComparison.Ordinal)
            && !names[0].StartsWith("# of ", StringComparison.OrdinalIgnoreCase) && AllRowsHave(names.Length)
            && rows.TrueForAll(row => row.Cells.All(cell => CellText.IsPlainlyMissing(cell) || NumberFormat.LooksNumeric(cell))))
        {
            return record with { Cells = [names[0][CellTable.CommentMark.Length..], .. names[1..]] };
        }

        bool lacksRowNames = !IsComment(record) && AllRowsHave(names.Length + 1) && rows.Exists(row => row.Cells[^1] != "")
            && StartWithRowNames(rows, record);
        return lacksRowNames ? record with { Cells = ["", .. names] } : null;
    }

    /// <summary>An unquoted decimal comma also gives rows one cell too many, so distinct first cells alone are not enough.</summary>
    private static bool StartWithRowNames(List<Record> rows, Record header)
    {
        bool areDistinct = rows.DistinctBy(row => row.Cells[0]).Count() == rows.Count;
        bool areQuoted = header.StartsWithQuote && rows.TrueForAll(row => row.StartsWithQuote);
        bool areCounted = rows.Count >= FewestInSeries
            && rows.Select((row, i) => row.Cells[0] == Invariant($"{i + 1}")).All(agrees => agrees);
        bool areWords = !rows.Exists(row => NumberFormat.LooksNumeric(row.Cells[0]));
        return areDistinct && (areQuoted || (header.Cells.Length > 1 && (areCounted || areWords)));
    }

    /// <summary>A word above numbers is a name. Names do not recur in their columns, as the words of a row of data do.</summary>
    private Verdict Judge(int index)
    {
        string[] cells = sample[index].Cells;
        var rows = sample[(index + 1)..];
        int numbers = 0;
        int recurring = 0;
        int aloneAmongCategories = 0;
        int aloneAmongDistinct = 0;
        for (int j = 0; j < cells.Length; j++)
        {
            if (NumberFormat.LooksNumeric(cells[j]))
            {
                numbers++;
                continue;
            }

            if (CellText.IsPlainlyMissing(cells[j]))
            {
                continue;
            }

            string[] below = [.. rows.Select(row => row.CellAt(j)).Where(cell => !CellText.IsPlainlyMissing(cell))];
            int repeats = below.AsSpan().Count(cells[j]);
            int numbersBelow = below.Count(NumberFormat.LooksNumeric);
            if (numbersBelow > 0 && numbersBelow + repeats == below.Length && !IsRecurringCategory(repeats, cells, rows))
            {
                return Verdict.Names;
            }

            if (repeats > 0)
            {
                recurring++;
            }
            else if (2 * below.Distinct().Count() <= below.Length || 2 * numbersBelow > below.Length)
            {
                aloneAmongCategories++;
            }
            else
            {
                aloneAmongDistinct++;
            }
        }

        int alone = aloneAmongCategories + aloneAmongDistinct;
        if (IsSeries(cells) && (alone > 0 || !reading.Options.NeedsOwnNames))
        {
            return Verdict.ProbablyNames;
        }

        if (numbers > 0 && alone == 0)
        {
            return Verdict.Data;
        }

        // A rare category may well stand in the first row, but seldom more than one among several cells.
        const int DataPerLoneCategory = 4;
        int evidence = numbers + recurring;
        return evidence > aloneAmongDistinct && evidence > DataPerLoneCategory * aloneAmongCategories
            ? Verdict.ProbablyData
            : Verdict.ProbablyNames;
    }

    /// <summary>Whether a cell recurs as a category such as 3+ does, and not because joined files repeat the whole header.</summary>
    private static bool IsRecurringCategory(int repeats, string[] cells, List<Record> rows) =>
        repeats > 0 && (cells.Any(NumberFormat.LooksNumeric) || repeats > rows.Count(row => row.Cells.SequenceEqual(cells)));

    /// <summary>Whether the record's numbers rise steadily, as years, wavelengths and pandas' default names do.</summary>
    private static bool IsSeries(string[] cells)
    {
        var numbers = new List<double>();
        foreach (string cell in cells)
        {
            if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            {
                numbers.Add(number);
            }
        }

        if (numbers.Count < FewestInSeries || numbers[1] <= numbers[0])
        {
            return false;
        }

        const double Tolerance = 0.01;
        double step = numbers[1] - numbers[0];
        return Enumerable.Range(1, numbers.Count - 1).All(i => Math.Abs(numbers[i] - numbers[i - 1] - step) <= Tolerance * step);
    }
}
