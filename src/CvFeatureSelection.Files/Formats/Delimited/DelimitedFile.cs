using System.Text.RegularExpressions;
using CsvHelper;

namespace CvFeatureSelection.Tool.Files;

/// <summary>Reads CSV and its kin: finds the delimiter, the header and the decimal mark from the first records.</summary>
internal sealed partial class DelimitedFile(string path, string text, FileFormat format, Action<string> note)
{
    private const int SampleRecords = 1000, SampleCells = 50_000;

    // Of delimiters that fit equally well the earlier wins, since decimal commas line up as well as the semicolons between them.
    private const string Delimiters = "\t;|,";

    private readonly Match hint = SeparatorHint().Match(text);

    public Table Read(CancellationToken cancellation)
    {
        char delimiter = format.Delimiter ?? (hint.Success ? hint.Groups[1].Value[0] : DetectDelimiter());
        var sample = Sample(delimiter);
        if (sample.Count == 0)
        {
            throw new InputException(format.HeaderLine > 1 ? $"{path} ends before line {format.HeaderLine}." : $"{path} is empty.");
        }

        var header = format.HeaderLine switch { null => FindHeader(sample), 0 => sample[0] with { Line = 0 }, _ => sample[0] };
        var columns = Columns(CheckQuotes(header));
        int needed = columns.FindLastIndex(column => column.IsNamed) + 1;
        var lines = new List<int>();
        var swallowing = new List<string>();
        Reserve(columns, sample.FindAll(record => record.Line > header.Line));
        foreach (var (line, cells, _, enclosed) in Records(delimiter).Where(record => record.Line > header.Line).Select(CheckQuotes))
        {
            cancellation.ThrowIfCancellationRequested();
            Limits.CheckShape(path, lines.Count + 1, columns.Count);
            if (cells.Length < needed || cells.AsSpan(Math.Min(columns.Count, cells.Length)).ContainsAnyExcept(""))
            {
                throw new InputException(
                    $"{path}, line {line} has {Words.Count(cells.Length, "cell")}, but line {Math.Max(header.Line, sample[0].Line)} has "
                    + $"{columns.Count}. Give each row a cell for each column, and quote cells that hold {Words.Quote([delimiter])}.");
            }

            // Two stray quotes in one column make a valid cell of the rows between them.
            if (enclosed >= Math.Max(needed - 1, 1))
            {
                swallowing.Add($"line {line}");
            }

            lines.Add(line);
            for (int j = 0; j < columns.Count; j++)
            {
                columns[j].Add(j < cells.Length ? cells[j] : "");
            }
        }

        if (swallowing.Count > 0)
        {
            note($"{path} has quoted cells that run over several lines and could hold whole rows: {Words.Some(swallowing)}. "
                + "Each is read as one cell. If its quotes are strays, remove them.");
        }

        var values = sample.Where(record => record.Line > header.Line).SelectMany(record => record.Cells);
        var numbers = format.DecimalMark is { } mark
            ? new NumberFormat(mark, GroupsThousands: true)
            : NumberFormat.Detect(values, delimiter == ';' ? ',' : '.');
        return lines.Count > 0
            ? new(path, columns.FindAll(column => column.IsNamed || !column.IsBlank), lines, numbers)
            : throw new InputException($"{path} has no rows below its header on line {header.Line}.");
    }

    private char DetectDelimiter()
    {
        (char Delimiter, int Aligned, int Records) Try(char delimiter)
        {
            var sample = Sample(delimiter);
            var widths = sample.Where(record => record.Cells.Length > 1).CountBy(record => record.Cells.Length);
            return (delimiter, widths.Select(width => width.Value).DefaultIfEmpty().Max(), sample.Count);
        }

        // Under a lone name, the commas of numbers are decimal marks.
        if (Sample(';') is [{ Cells: [var name] }, .. var rows] && !name.Contains(',')
            && rows.All(row => row.Cells is [var cell] && NumberFormat.LooksNumeric(cell)) && rows.Any(row => row.Cells[0].Contains(',')))
        {
            return ';';
        }

        // Samples are cut by their number of cells too, so it is the share of aligned records that compares.
        var best = Delimiters.Select(Try).MaxBy(fit => (double)fit.Aligned / Math.Max(fit.Records, 1));
        return 2 * best.Aligned <= best.Records && Try(' ') is var spaces && 2 * spaces.Aligned > spaces.Records ? ' '
            : best.Aligned > 0 ? best.Delimiter
            : ',';
    }

    /// <summary>The first record that is about as full as the rest. What stands above it is a title.</summary>
    private Record FindHeader(List<Record> sample)
    {
        int filled = sample.Select(record => record.Filled).Order().ElementAt(sample.Count / 2);
        int index = sample.FindIndex(record =>
            (2 * record.Filled > filled && record.Cells.Length >= filled) || record.Cells is ["", not ""]);
        var header = sample[index];

        // Names do not recur in their columns, as the words of a row of data do.
        bool IsData((int Index, string Cell) entry) => Column.IsMissing(entry.Cell) || NumberFormat.LooksNumeric(entry.Cell)
            || sample.Skip(index + 1).Any(record => record.Cells.ElementAtOrDefault(entry.Index) == entry.Cell);
        if (header.Cells.Any(cell => NumberFormat.LooksNumeric(cell)) && header.Cells.Index().All(IsData))
        {
            throw new InputException(index > 0 && sample[index - 1] is { Filled: > 1 } above && above.Cells.Length != header.Cells.Length
                ? $"{path}, line {header.Line} has {header.Cells.Length} cells, but line {above.Line} has {above.Cells.Length}. "
                    + "Give each column a name, and quote cells that hold the delimiter."
                : $"{path}, line {header.Line} looks like data, not column names. Pass --header-line {header.Line} if it holds names, "
                    + "or --header-line 0 to call the columns x0, x1, ...");
        }

        if (index > 0)
        {
            note($"The header of {path} is on line {header.Line}; skipped {Words.Count(index, "line")} of text above it.");
        }

        return header;
    }

    private List<Column> Columns(Record header)
    {
        Limits.CheckShape(path, 1, header.Cells.Length);
        var positions = new Dictionary<string, int>();
        var columns = new List<Column>();
        foreach (var (j, name) in header.Cells.Index())
        {
            // pandas writes "Unnamed: 0" for an index that it has read back as a column.
            columns.Add(header.Line == 0 ? new($"x{j}", isNamed: j < header.Cells.Length - 1 || name != "")
                : name == "" ? new($"Unnamed: {j}", isNamed: false)
                : new(name, isNamed: !name.StartsWith("Unnamed: ", StringComparison.Ordinal)));
            if (!positions.TryAdd(columns[j].Name, j) && columns[j].IsNamed)
            {
                throw new InputException(
                    $"{path}, line {header.Line}: columns {positions[name] + 1} and {j + 1} are both named {Words.Quote(name)}.");
            }
        }

        return columns;
    }

    /// <summary>Gives each column about the room that it will need, since growing by doubling takes up to four times that.</summary>
    private void Reserve(List<Column> columns, List<Record> sample)
    {
        int rows = Math.Min(text.AsSpan().Count('\n') + 1, Math.Min(text.Length, Limits.Cells) / columns.Count);
        double scale = 1.05 * text.Length / Math.Max(sample.Sum(record => record.Cells.Sum(cell => cell.Length + 1L)), 1);
        foreach (var (j, column) in columns.Index())
        {
            column.Reserve(rows, (int)(scale * sample.Sum(record => record.Cells.ElementAtOrDefault(j)?.Length ?? 0)));
        }
    }

    private Record CheckQuotes(Record record) => !record.HasBadQuote ? record : throw new InputException(
        $"{path}, line {Math.Max(record.Line, 1)}: a quoted cell does not end at a delimiter. Close its quote, and double any within it.");

    private List<Record> Sample(char delimiter)
    {
        int cells = 0;
        return [.. Records(delimiter).Take(SampleRecords).TakeWhile((record, i) => (cells += record.Cells.Length) < SampleCells || i < 20)];
    }

    /// <summary>The records that are not blank, from the header on if its line is given.</summary>
    private IEnumerable<Record> Records(char delimiter)
    {
        int skipped = Math.Max(format.HeaderLine - 1 ?? 0, hint.Success ? 1 : 0);
        var source = new StringReader(text);
        for (int i = 0; i < skipped && source.ReadLine() is not null; i++)
        {
        }

        long badLine = 0;
        using var csv = CsvReader.Create(source, new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrimWhitespace = delimiter != ' ',
            TrackLineNumbers = true,

            // A quote amid an unquoted cell, as in 5" disk, can mean only itself.
            OnMalformedRecord = record => badLine = record.Reason == CsvMalformedReason.StrayQuote ? badLine : record.LineNumber,
        });
        while (csv.Read())
        {
            Limits.CheckShape(path, 1, delimiter == ' ' ? 0 : csv.FieldCount);
            string[] cells = new string[csv.FieldCount];
            int enclosed = 0;
            for (int j = 0; j < cells.Length; j++)
            {
                string cell = csv[j].ToString();
                enclosed += cell.Contains('\n') ? cell.AsSpan().Count(delimiter) : 0;
                cells[j] = Column.Tidy(cell);
            }

            cells = delimiter == ' ' ? Array.FindAll(cells, cell => cell != "") : cells;
            var record = new Record(skipped + (int)csv.LineNumber, cells, HasBadQuote: badLine == csv.LineNumber, enclosed);
            if (record.Cells.Any(cell => cell != ""))
            {
                yield return record;
            }
        }
    }

    [GeneratedRegex("\\A\"?sep=([\t -~])\"?[\t ,;]*\n", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorHint();

    private sealed record Record(int Line, string[] Cells, bool HasBadQuote, int DelimitersInMultilineCells)
    {
        public int Filled => Cells.Count(cell => cell != "");
    }
}
