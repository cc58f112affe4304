namespace CvFeatureSelection.Files;

/// <summary>One file of a Parquet table.</summary>
/// <param name="Source">Its bytes.</param>
/// <param name="Reading">What messages call it.</param>
/// <param name="Partition">The columns that the names of its folders give.</param>
internal sealed record ParquetPart(ByteSource Source, Reading Reading, IReadOnlyList<(string Name, string Value)> Partition);

/// <summary>
/// Reads the flat columns of a Parquet file or of several parts: with Arrow's native reader where that loads, and else with Parquet.Net.
/// </summary>
internal static class ParquetFile
{
    public const string Format = "Parquet";

    /// <summary>The mark goes on with a Thrift field header, which no column's name does.</summary>
    public static bool Matches(ReadOnlySpan<byte> start) => start.StartsWith("PAR1\x15"u8);

    public static CellTable Read(ByteSource source, Reading reading) => Read([new ParquetPart(source, reading, [])], reading);

    public static CellTable Read(IReadOnlyList<ParquetPart> parts, Reading reading)
    {
        var limits = new ParquetLimits(reading);
        long[][] largestPages = [.. parts.Select(limits.Check)];

        var table = new ColumnarTable(reading);
        bool isNative = reading.Options.TriesNativeParquet && NativeParquet.IsAvailable;
        foreach (var (p, part) in parts.Index())
        {
            table.Constants = part.Partition;
            using var stream = part.Source.OpenSeekable();
            if (isNative)
            {
                NativeParquet.Read(stream, largestPages[p], table, part.Reading);
            }
            else
            {
                new PortableParquet(table, part.Reading).Read(stream);
            }
        }

        return table.Finish();
    }
}
