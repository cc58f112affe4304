using System.Buffers;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;
using Apache.Arrow.Types;

namespace CvFeatureSelection.Files;

/// <summary>Reads Arrow's file format, which is also Feather's second version, and its streaming format.</summary>
internal static class ArrowFile
{
    private const string Format = "Arrow or Feather";

    public static bool Matches(ReadOnlySpan<byte> start) => IsFile(start) || start is [0xFF, 0xFF, 0xFF, 0xFF, _, _, _, 0, ..];

    public static CellTable Read(ByteSource source, Reading reading)
    {
        using var stream = source.OpenSeekable();
        var (rows, bytes) = ArrowSizes.Measure(stream);
        FileLimits.CheckUnpackedBytes(reading.Name, bytes);

        stream.Position = 0;
        var allocator = new LimitedAllocator(source.Length, reading);
        using var batches = IsFile(source.ReadStart(sizeof(long)))
            ? new ArrowFileReader(stream, allocator, new CompressionCodecFactory(), leaveOpen: true)
            : new ArrowStreamReader(stream, allocator, new CompressionCodecFactory(), leaveOpen: true);
        var table = new ColumnarTable(reading);
        reading.Decode(Format, () => ReadBatches(batches, rows, table, reading));
        return table.Finish();
    }

    private static bool IsFile(ReadOnlySpan<byte> start) => start.StartsWith("ARROW1\0"u8);

    private static void ReadBatches(ArrowStreamReader batches, long rows, ColumnarTable table, Reading reading)
    {
        var schema = WithinMemory(() => batches.Schema) ?? throw new EndOfStreamException();
        FileLimits.CheckShape(reading.Name, rows, ArrowBatch.CountColumns(schema.FieldsList));
        table.ReadPandasMetadata(schema.Metadata?.GetValueOrDefault(ColumnarTable.PandasKey));

        // A batch would free the dictionaries that later ones share, so such batches are left to the collector.
        bool sharesMemory = schema.FieldsList.Any(HasDictionary);
        while (WithinMemory(batches.ReadNextRecordBatch) is { } batch)
        {
            using var owner = sharesMemory ? null : batch;
            ArrowBatch.AddTo(table, batch, reading);
        }
    }

    private static bool HasDictionary(Field field) =>
        field.DataType is DictionaryType || (field.DataType is NestedType nested && nested.Fields.Any(HasDictionary));

    /// <summary>The batches' memory is not the runtime's, so only a wrong length among the metadata can ask for too much of that.</summary>
    private static T? WithinMemory<T>(Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException error)
        {
            throw new FormatException("The metadata has a length that cannot be right.", error);
        }
    }

    /// <summary>
    /// Holds the decoder to the limit where the file could not be measured. It asks for the file's bytes, and for what they unpack to.
    /// </summary>
    private sealed class LimitedAllocator(int storedBytes, Reading reading) : MemoryAllocator
    {
        private long bytes;

        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            bytes += length;
            FileLimits.CheckUnpackedBytes(reading.Name, Math.Max(bytes - storedBytes, 0));
            bytesAllocated = length;
            return Default.Value.Allocate(length);
        }
    }
}
