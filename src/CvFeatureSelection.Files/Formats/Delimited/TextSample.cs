using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>The start of a delimited file, which can be split by any delimiter to see which one fits.</summary>
internal sealed class TextSample(Chunk start, Reading reading)
{
    // Of delimiters that fit equally well the earlier wins, since decimal commas line up as well as the semicolons between them.
    private const string Delimiters = "\t;|,";

    public char DetectDelimiter()
    {
        if (IsColumnOfDecimalCommas())
        {
            return ';';
        }

        var best = Try(Delimiters[0]);
        foreach (char delimiter in Delimiters[1..])
        {
            var fit = Try(delimiter);
            best = fit.Share > best.Share ? fit : best;
        }

        if (best.Share < 1 && Try(' ') is { IsGood: true } spaces
            && (!best.IsGood || (best.Delimiter == ',' && spaces.Share > best.Share && AreDecimalCommasBetweenSpaces())))
        {
            return ' ';
        }

        return best.Share > 0 ? best.Delimiter : ',';
    }

    /// <summary>The first records that are not blank.</summary>
    public List<Record> Records(char delimiter)
    {
        var records = new List<Record>();
        int cellCount = 0;
        var scanner = new RecordScanner(start.Text, delimiter, start.FirstLine);
        while (!Record.IsEnough(records.Count, cellCount) && MoveToRecord(ref scanner))
        {
            FileLimits.CheckShape(reading.Name, 1, scanner.FieldCount);
            string[] cells = new string[scanner.FieldCount];
            for (int j = 0; j < cells.Length; j++)
            {
                cells[j] = CellText.Tidy(Encoding.UTF8.GetString(scanner[j]));
            }

            records.Add(new(scanner.Line, cells) { StartsWithQuote = scanner.StartsWithQuote, HasBadQuote = scanner.HasBadQuote });
            cellCount += cells.Length;
        }

        return records;
    }

    /// <summary>The record on this line, as the file has it.</summary>
    public byte[] Verbatim(char delimiter, int line)
    {
        var scanner = new RecordScanner(start.Text, delimiter, start.FirstLine);
        while (scanner.MoveNext() && scanner.Line < line)
        {
        }

        return scanner.Verbatim.ToArray();
    }

    /// <summary>Under a lone name, the commas of numbers are decimal marks.</summary>
    private bool IsColumnOfDecimalCommas()
    {
        var firstLine = start.Text[..start.Text.IndexOf((byte)'\n')];
        return !firstLine.ContainsAny((byte)',', (byte)';') && !firstLine.StartsWith("# "u8)
            && Records(';') is [{ Cells: [var name], HasBadQuote: false }, .. var rows] && !name.Contains(',')
            && rows.TrueForAll(row => row.Cells is [var cell] && NumberFormat.LooksNumeric(cell))
            && rows.Exists(row => row.Cells[0].Contains(','));
    }

    /// <summary>Decimal commas line up about as well as the spaces between their numbers.</summary>
    private bool AreDecimalCommasBetweenSpaces()
    {
        var numbers = new NumberFormat(',', GroupsThousands: false);
        string[] withCommas = [.. Records(' ').SelectMany(record => record.Cells).Where(cell => cell.Contains(','))];
        return 2 * withCommas.Count(cell => !cell.EndsWith(',') && double.IsFinite(numbers.ValueOf(cell))) > withCommas.Length;
    }

    /// <summary>Comments above the table have no say.</summary>
    private Fit Try(char delimiter)
    {
        var recordsOfWidth = new Dictionary<int, int>();
        int records = 0;
        int cells = 0;
        int aligned = 0;
        var scanner = new RecordScanner(start.Text, delimiter, start.FirstLine);
        while (!Record.IsEnough(records, cells) && MoveToRecord(ref scanner))
        {
            if (records == 0 && scanner.Verbatim.StartsWith("# "u8))
            {
                continue;
            }

            int width = scanner.FieldCount;
            records++;
            cells += width;
            if (width > 1 && !scanner.HasBadQuote)
            {
                recordsOfWidth[width] = recordsOfWidth.GetValueOrDefault(width) + 1;
                aligned = Math.Max(aligned, recordsOfWidth[width]);
            }
        }

        return new(delimiter, (double)aligned / Math.Max(records, 1));
    }

    /// <summary>Passes over blank records, and stops before one that only the end of the sample has cut.</summary>
    private bool MoveToRecord(ref RecordScanner scanner)
    {
        while (scanner.MoveNext())
        {
            if (!scanner.IsBlankFrom(0))
            {
                return !scanner.IsUnfinished || start.IsLast || scanner.Line == start.FirstLine;
            }
        }

        return false;
    }

    /// <param name="Delimiter">The delimiter that was tried.</param>
    /// <param name="Share">The share of the records that it splits into the commonest number of cells.</param>
    private sealed record Fit(char Delimiter, double Share)
    {
        public bool IsGood => Share > 0.5;
    }
}
