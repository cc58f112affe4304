using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>Reads CSV and its kin: tells the dialect from the first records, and then parses chunks of the text on all cores.</summary>
internal sealed class DelimitedFile(TextSource text, Reading reading)
{
    private const int SampleBytes = 1 << 22;

    // A chunk of a very wide file should still hold a dozen rows or so.
    private const int ChunkBytesPerColumn = 96;

    // One chunk for each core to parse, and one to wait for it while the next is being read.
    private static readonly int MostChunksUnderWay = 2 * Environment.ProcessorCount;

    public CellTable Read()
    {
        char? hinted = ReadDelimiterHint();
        int firstLine = Math.Max(reading.Options.HeaderLine ?? 1, hinted is null ? 1 : 2);
        var parser = DetectDialect(firstLine, reading.Options.Delimiter ?? hinted);
        var header = parser.Header;
        if ((long)text.LineCount * header.Headings.Length > FileLimits.Cells)
        {
            // The file is likely to be refused, which should not take the memory that the limit is there to save.
            ParseAll(parser with { OnlyCounts = true }, firstLine);
        }

        var parts = ParseAll(parser, firstLine);
        CellBlock[] blocks = [.. parts.SelectMany(part => part.Blocks)];
        if (blocks.Length == 0)
        {
            throw reading.Error($"has no rows below its header on {reading.Place(header.Line)}.");
        }

        string[] swallowing = [.. parts.SelectMany(part => part.SwallowingPlaces)];
        if (swallowing.Length > 0)
        {
            reading.Note($"{reading.Name} has quoted cells that run over several lines and could hold whole rows: "
                + $"{Phrases.Some(swallowing)}. Each is read as one cell. If its quotes are strays, remove them.");
        }

        string[] repeated = [.. parts.SelectMany(part => part.RepeatedHeaderPlaces)];
        if (repeated.Length > 0)
        {
            reading.Note($"{reading.Name} repeats its header, as joined files do. Skipped {Phrases.Some(repeated)}.");
        }

        return new(reading, header.Headings, blocks, parser.Numbers) { HasHeader = header.HasNames };
    }

    /// <summary>What a first line such as <c>sep=;</c> tells Excel.</summary>
    private char? ReadDelimiterHint()
    {
        const string Key = "sep=";
        using var reader = text.Open();
        if (reader.Read(bytes: ByteSource.PageBytes) is not { } start)
        {
            return null;
        }

        string line = Encoding.UTF8.GetString(start.Text[..start.Text.IndexOf((byte)'\n')]).TrimStart('"');
        start.Release();
        bool isHint = line.Length > Key.Length && line.StartsWith(Key, StringComparison.OrdinalIgnoreCase)
            && TableFileOptions.CanDelimit(line[Key.Length]) && line.AsSpan(Key.Length + 1).Trim("\"\t ,;").IsEmpty;
        return isHint ? line[Key.Length] : null;
    }

    private ChunkParser DetectDialect(int firstLine, char? givenDelimiter)
    {
        var start = ReadStart(firstLine);
        var sample = start is null ? null : new TextSample(start, reading);
        char delimiter = givenDelimiter ?? sample?.DetectDelimiter() ?? ',';
        var records = sample?.Records(delimiter) ?? [];
        var header = HeaderSearch.Find(records, reading);
        if (records.Exists(record => record.Line == header.Line && record.HasBadQuote))
        {
            throw ChunkParser.BadQuote(header.Line, reading);
        }

        var cells = records.Where(record => record.Line >= header.FirstRowLine).SelectMany(record => record.Cells);
        var numbers = reading.Options.DecimalMark is { } mark
            ? new NumberFormat(mark, GroupsThousands: true) { IsMarkShown = true }
            : DetectNumbers(cells, delimiter);

        // Only where numbers stand under the names is a line like the header surely not a row.
        bool namesNumbers = header.HasNames && cells.Any(NumberFormat.LooksNumeric)
            && !header.Headings.Any(heading => NumberFormat.LooksNumeric(heading.Name));
        byte[] headerRecord = namesNumbers ? sample!.Verbatim(delimiter, header.Line) : [];
        start?.Release();
        return new(reading, delimiter, header, numbers, headerRecord);
    }

    private NumberFormat DetectNumbers(IEnumerable<string> cells, char delimiter)
    {
        var detected = NumberFormat.Detect(cells, usualMark: delimiter == ';' ? ',' : '.');
        if (detected.IsMarkShown || reading.Options.TrainingDecimalMark is not { } mark)
        {
            return detected;
        }

        var asTrained = new NumberFormat(mark, GroupsThousands: true);
        if (cells.FirstOrDefault(cell => !asTrained.ValueOf(cell).Equals(detected.ValueOf(cell))) is { } doubtful)
        {
            reading.Note(
                Invariant($"{reading.Name} shows no decimal mark, so {Phrases.Quote(doubtful)} is {asTrained.ValueOf(doubtful)}, ")
                + $"as in the model's training file. If it is not, pass {reading.Options.Names.DecimalMark}.");
        }

        return asTrained;
    }

    /// <summary>The first chunk that holds more than blank lines.</summary>
    private Chunk? ReadStart(int firstLine)
    {
        using var reader = text.Open();
        reader.SkipTo(firstLine);
        while (reader.Read(bytes: SampleBytes) is { } chunk)
        {
            if (chunk.Text.ContainsAnyExcept("\n\t "u8))
            {
                return chunk;
            }

            chunk.Release();
        }

        return null;
    }

    /// <summary>Chunks are collected in order, so the fault that is reported is the first of the file.</summary>
    private List<ParsedChunk> ParseAll(ChunkParser parser, int firstLine)
    {
        var parts = new List<ParsedChunk>();
        var underWay = new Queue<Task<ParsedChunk>>();
        long rows = 0;
        int bytes = Math.Max(ChunkReader.UsualBytes, ChunkBytesPerColumn * parser.Header.Headings.Length);
        using var reader = text.Open();
        reader.SkipTo(firstLine);
        while (reader.Read(lines => RecordScanner.MeasureWholeRecords(lines, parser.Delimiter), bytes) is { } chunk)
        {
            if (chunk.IsLast || Environment.ProcessorCount == 1)
            {
                CollectUntil(0);
                Collect(parser.Parse(chunk));
            }
            else
            {
                underWay.Enqueue(Task.Run(() => parser.Parse(chunk)));
                CollectUntil(MostChunksUnderWay);
            }
        }

        CollectUntil(0);
        return parts;

        void CollectUntil(int left)
        {
            while (underWay.Count > left)
            {
                Collect(underWay.Dequeue().GetAwaiter().GetResult());
            }
        }

        void Collect(ParsedChunk part)
        {
            rows += part.RowCount;
            FileLimits.CheckShape(reading.Name, rows, parser.Header.Headings.Length);
            parts.Add(part);
        }
    }
}
