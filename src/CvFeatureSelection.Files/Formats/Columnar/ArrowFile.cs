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
        // Only its batches tell how many rows a file has. They are counted first, one at a time, so that a refusal takes little memory.
        long rows = 0;
        ForEachBatch(source, reading, batch =>
        {
            rows += batch.Length;
            FileLimits.CheckShape(reading.Name, rows, ArrowBatch.CountColumns(batch.Schema.FieldsList));
        });

        var table = new ColumnarTable(reading);
        var schema = ForEachBatch(source, reading, batch => ArrowBatch.AddTo(table, batch, reading));
        table.ReadPandasMetadata(schema.Metadata?.GetValueOrDefault(ColumnarTable.PandasKey));
        return table.Finish();
    }

    private static bool IsFile(ReadOnlySpan<byte> start) => start.StartsWith("ARROW1\0"u8);

    private static bool HasDictionary(Field field) =>
        field.DataType is DictionaryType || (field.DataType is NestedType nested && nested.Fields.Any(HasDictionary));

    private static Schema ForEachBatch(ByteSource source, Reading reading, Action<RecordBatch> take) => reading.Decode(Format, () =>
    {
        bool isFile = IsFile(source.ReadStart(sizeof(long)));
        using var stream = isFile ? source.OpenSeekable() : source.Open();
        var allocator = new LimitedAllocator(source.Length, reading);
        using var batches = isFile
            ? new ArrowFileReader(stream, allocator, new CompressionCodecFactory(), leaveOpen: true)
            : new ArrowStreamReader(stream, allocator, new CompressionCodecFactory(), leaveOpen: true);
        while (ReadNext(batches) is { } batch)
        {
            // A batch would free the dictionaries that later ones share, so such batches are left to the collector.
            using var owner = batch.Schema.FieldsList.Any(HasDictionary) ? null : batch;
            reading.Cancellation.ThrowIfCancellationRequested();
            take(batch);
        }

        return batches.Schema ?? throw new EndOfStreamException();
    });

    /// <summary>The batches' memory is not the runtime's, so only a wrong length among the metadata can ask for too much of that.</summary>
    private static RecordBatch? ReadNext(ArrowStreamReader batches)
    {
        try
        {
            return batches.ReadNextRecordBatch();
        }
        catch (OutOfMemoryException error)
        {
            throw new FormatException("The metadata has a length that cannot be right.", error);
        }
    }

    /// <summary>The decoder believes each buffer's stated size. It asks for the file's bytes, and for what they unpack to.</summary>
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
