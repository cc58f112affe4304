using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace CvFeatureSelection.Files;

/// <summary>Reads a Parquet file with Apache Arrow's reader, through ParquetSharp.</summary>
internal static partial class NativeParquet
{
    private const int BatchCells = 1 << 21;

    // What one batch of texts may come to at worst, if each is as long as the page that it shares with the others.
    private const long BatchBytes = 1 << 27;

    private static readonly Lazy<bool> Loads = new(TryLoad);

    /// <summary>Whether the native library is there, and loads on this system.</summary>
    public static bool IsAvailable => Loads.Value;

    /// <param name="stream">The file.</param>
    /// <param name="largestPages">For each column, the unpacked size of its largest page.</param>
    /// <param name="table">Takes the rows.</param>
    /// <param name="reading">What messages call the file.</param>
    public static void Read(Stream stream, long[] largestPages, ColumnarTable table, Reading reading) => reading.Decode(
        ParquetFile.Format,
        () =>
        {
            try
            {
                ReadGroups(stream, largestPages, table, reading);
            }
            catch (Exception error) when (Unsupported().Match(error.Message) is { Success: true } cause)
            {
                throw reading.Error($"uses a part of Parquet that Arrow's reader lacks: {cause.Value.TrimEnd('.')}. Save it anew.");
            }
        });

    private static bool TryLoad()
    {
        // The library is built for glibc. A layer that imitates glibc may load it, and then fail beyond any catch.
        if (RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal))
        {
            return false;
        }

        try
        {
            ArrowReaderProperties.GetDefault().Dispose();
            return true;
        }
        catch (Exception error) when (error is TypeLoadException or BadImageFormatException or TypeInitializationException)
        {
            return false;
        }
    }

    private static void ReadGroups(Stream stream, long[] largestPages, ColumnarTable table, Reading reading)
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnablePageChecksumVerification();
        using var arrow = ArrowReaderProperties.GetDefault();
        int[] flat = Plan(stream, largestPages, arrow, table);
        using var file = new FileReader(stream, properties, arrow, leaveOpen: true);
        for (int g = 0; g < file.NumRowGroups && flat.Length > 0; g++)
        {
            using var batches = file.GetRecordBatchReader([g], flat);
            while (batches.ReadNextRecordBatchAsync(reading.Cancellation).AsTask().GetAwaiter().GetResult() is { } batch)
            {
                using (batch)
                {
                    ArrowBatch.AddTo(table, batch, reading);
                }
            }
        }
    }

    /// <summary>Gives the flat columns, and sets the reader up so that no batch of them can be much larger than its pages.</summary>
    private static int[] Plan(Stream stream, long[] largestPages, ArrowReaderProperties arrow, ColumnarTable table)
    {
        using var file = new ParquetFileReader(stream, leaveOpen: true);
        var footer = file.FileMetaData;
        table.ReadPandasMetadata(footer.KeyValueMetadata.GetValueOrDefault(ColumnarTable.PandasKey));

        var flat = new List<int>();
        long longestRow = 1;
        for (int j = 0; j < footer.NumColumns; j++)
        {
            var column = footer.Schema.Column(j);
            if (column.MaxRepetitionLevel > 0)
            {
                table.LeaveOut(column.Path.ToDotVector()[0]);
                continue;
            }

            flat.Add(j);
            using var type = column.LogicalType;
            if (type.Type == LogicalTypeEnum.Interval)
            {
                table.IntervalNames.Add(column.Path.ToDotString());
            }

            if (column.PhysicalType != PhysicalType.ByteArray)
            {
                longestRow += Math.Max(column.TypeLength, 0);
                continue;
            }

            // A dictionary keeps a text once however many cells have it. Arrow cannot make one of decimals or of the delta encodings.
            var encodings = EncodingsOf(file, j);
            if (type.Type != LogicalTypeEnum.Decimal && !encodings.Overlaps([Encoding.DeltaByteArray, Encoding.DeltaLengthByteArray]))
            {
                arrow.SetReadDictionary(j, readDictionary: true);
            }
            else if (encodings.Overlaps([Encoding.DeltaByteArray, Encoding.RleDictionary, Encoding.PlainDictionary]))
            {
                longestRow += largestPages[j];
            }
        }

        arrow.BatchSize = Math.Max(Math.Min(BatchCells / Math.Max(flat.Count, 1), BatchBytes / longestRow), 1);
        arrow.UseThreads = false;
        arrow.PreBuffer = false;
        arrow.ArrowExtensionEnabled = true;

        // Nanoseconds in 64 bits reach only from 1677 to 2262.
        arrow.CoerceInt96TimestampUnit = Apache.Arrow.Types.TimeUnit.Microsecond;
        return [.. flat];
    }

    private static HashSet<Encoding> EncodingsOf(ParquetFileReader file, int column)
    {
        var encodings = new HashSet<Encoding>();
        for (int g = 0; g < file.FileMetaData.NumRowGroups; g++)
        {
            using var group = file.RowGroup(g);
            using var chunk = group.MetaData.GetColumnChunkMetaData(column);
            encodings.UnionWith(chunk.Encodings);
        }

        return encodings;
    }

    [GeneratedRegex(@"(Not ?(yet )?Implemented|LZO)[^\n']*|[^\n':]*(not built|not supported|ncrypt)[^\n']*", RegexOptions.IgnoreCase)]
    private static partial Regex Unsupported();
}
