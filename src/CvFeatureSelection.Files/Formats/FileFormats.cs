namespace CvFeatureSelection.Files;

/// <summary>Tells a file's format from its content, and hands it to that format's reader.</summary>
internal static class FileFormats
{
    private const int SignatureBytes = 512;

    // One layer around a workbook, which is itself a zip archive. A limit also stops an archive that contains itself.
    private const int MostLayers = 2;

    /// <summary>Reads the file or the folder that <paramref name="reading"/> names.</summary>
    public static CellTable Read(Reading reading)
    {
        if (!Directory.Exists(reading.Name))
        {
            return Read(ByteSource.FromFile(reading), reading);
        }

        RefuseSheet(reading);
        return Arrange(ParquetFolder.Read(reading with { Name = Path.TrimEndingDirectorySeparator(reading.Name) }));
    }

    public static CellTable Read(ByteSource source, Reading reading) => Arrange(Read(source, reading, layers: 0));

    /// <summary>What is done alike for all formats, once the cells are there.</summary>
    private static CellTable Arrange(CellTable table) => RowIndex.Mark(SummaryRows.LeaveOut(Transposition.IfNeeded(table)));

    private static CellTable Read(ByteSource source, Reading reading, int layers)
    {
        if (layers > MostLayers)
        {
            throw reading.Error("is packed several times over. Unpack it.");
        }

        byte[] start = source.ReadStart(SignatureBytes);
        switch (start)
        {
            case [0x1F, 0x8B, ..]:
                return Read(Unpacking.Gunzip(source, reading), reading, layers + 1);
            case [(byte)'P', (byte)'K', 3, 4, ..]:
                return Unpacking.Unzip(source, reading) is { } content
                    ? Read(content, reading, layers + 1)
                    : WorkbookFile.Read(source, reading);
            case [0xD0, 0xCF, 0x11, 0xE0, ..]:
                return WorkbookFile.Read(source, reading);
        }

        if (UnreadKind(start) is { } kind)
        {
            throw reading.Error($"is {kind}, which is not read. Unpack it, or save its table as CSV.");
        }

        RefuseSheet(reading);
        return start switch
        {
            _ when ParquetFile.Matches(start) => ParquetFile.Read(source, reading),
            _ when ArrowFile.Matches(start) => ArrowFile.Read(source, reading),
            _ when NumpyFile.Matches(start) => NumpyFile.Read(source, reading),
            _ => ReadText(new TextSource(source, reading), reading),
        };
    }

    private static void RefuseSheet(Reading reading)
    {
        if (reading.Options.Sheet is not null)
        {
            throw reading.Error($"is no workbook, so it has no sheet {Phrases.Quote(reading.Options.Sheet)}.");
        }
    }

    private static CellTable ReadText(TextSource text, Reading reading)
    {
        if (reading.Options is { Delimiter: null, HeaderLine: null })
        {
            string[] firstLines = text.FirstLines();
            if (ArffFile.Matches(firstLines))
            {
                return new ArffFile(text, reading).Read();
            }

            if (JsonLinesFile.Matches(firstLines))
            {
                return new JsonLinesFile(text, reading).Read();
            }

            if (GeoFile.Matches(firstLines))
            {
                return new GeoFile(text, reading).Read();
            }

            if (LibSvmFile.Matches(firstLines))
            {
                return new LibSvmFile(text, reading).Read();
            }
        }

        return new DelimitedFile(text, reading).Read();
    }

    private static string? UnreadKind(ReadOnlySpan<byte> start)
    {
        const int TarSignatureOffset = 257;
        return start switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, ..] => "compressed with bzip2",
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "compressed with xz",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with zstd",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "a 7-Zip archive",
            _ when start.Length > TarSignatureOffset && start[TarSignatureOffset..].StartsWith("ustar"u8) && start.Contains((byte)0) =>
                "a tar archive",
            _ when start.StartsWith("FEA1"u8) && start.Contains((byte)0) => "in the first version of Feather",
            _ when start.StartsWith("PARE"u8) && start.Contains((byte)0) => "an encrypted Parquet file",
            _ when start.StartsWith("%PDF-"u8) => "a PDF document",
            _ when start.StartsWith("SQLite format 3\0"u8) => "a database",
            _ when start.StartsWith("<!DOCTYPE html"u8) || start.StartsWith("<?xml "u8) => "a web page or XML",
            _ => null,
        };
    }
}
