namespace CvFeatureSelection.Files;

/// <summary>Turns chunks of a delimited file into rows. It holds no state, so threads can share it.</summary>
/// <param name="Reading">The file.</param>
/// <param name="Delimiter">What stands between cells.</param>
/// <param name="Header">The columns, and where the rows begin.</param>
/// <param name="Numbers">How the file writes numbers.</param>
/// <param name="HeaderRecord">The header as the file has it, if a repeat of it is to be skipped.</param>
internal sealed record ChunkParser(Reading Reading, char Delimiter, Header Header, NumberFormat Numbers, byte[] HeaderRecord)
{
    /// <summary>Whether to check and count the rows without keeping them.</summary>
    public bool OnlyCounts { get; init; }

    public static InvalidDataException BadQuote(int line, Reading reading) =>
        reading.ErrorIn(line, "a quoted cell does not end at a delimiter. Close its quote, and double any within it.");

    /// <summary>Parses the chunk, and releases it.</summary>
    public ParsedChunk Parse(Chunk chunk)
    {
        var parsed = new ParsedChunk();
        var rows = new RowBuffer(Header.Headings.Length, Numbers.Mark);
        var scanner = new RecordScanner(chunk.Text, Delimiter, chunk.FirstLine);
        while (scanner.MoveNext())
        {
            if (IsRow(scanner, parsed))
            {
                parsed.RowCount++;
                if (!OnlyCounts)
                {
                    Store(scanner, rows);
                }
            }
        }

        chunk.Release();
        parsed.Blocks.AddRange(rows.Finish());
        return parsed;
    }

    private static void Store(in RecordScanner record, RowBuffer rows)
    {
        var row = rows.AddRow(record.Line);
        var packer = rows.Packer;
        int count = Math.Min(record.FieldCount, row.Length);
        for (int j = 0; j < count; j++)
        {
            row[j] = packer.Pack(record[j]);
        }
    }

    private bool IsRow(in RecordScanner record, ParsedChunk parsed)
    {
        if (record.Line < Header.FirstRowLine)
        {
            return false;
        }

        if (record.HasBadQuote)
        {
            throw BadQuote(record.Line, Reading);
        }

        if (record.IsBlankFrom(0))
        {
            // A blank line has one cell, so it is a row only of a single column.
            return Reading.Options.KeepsEmptyRows && record.FieldCount >= Header.LeastCells;
        }

        if (record.Verbatim.SequenceEqual(HeaderRecord))
        {
            Report(parsed.RepeatedHeaderPlaces, record.Line);
            return false;
        }

        if (record.FieldCount < Header.LeastCells || !record.IsBlankFrom(Header.Headings.Length))
        {
            throw Ragged(record.Line, record.FieldCount);
        }

        if (record.EnclosedDelimiters >= Math.Max(Header.LeastCells - 1, 1))
        {
            Report(parsed.SwallowingPlaces, record.Line);
        }

        return true;
    }

    private void Report(List<string> places, int line)
    {
        if (!OnlyCounts)
        {
            places.Add(Reading.Place(line));
        }
    }

    private InvalidDataException Ragged(int line, int cells) => Reading.Error(
        line,
        Invariant($"has {Phrases.Count(cells, "cell")}, but {Reading.Place(Header.Line)} has {Header.Headings.Length}. ")
        + $"Give each row a cell for each column, and quote cells that hold '{Delimiter}'.");
}
