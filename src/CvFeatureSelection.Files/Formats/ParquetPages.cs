using Parquet.Meta;

namespace CvFeatureSelection.Files;

/// <summary>
/// Holds a Parquet file to the limits before anything is unpacked. The decoder sizes its buffers by the footer and by each page's header,
/// and believes both, so the headers are read here too: Thrift structs that begin with the page's type and its two sizes.
/// </summary>
internal sealed class ParquetPages(Stream stream)
{
    private const int DeepestNesting = 8;
    private const int UnpackedSizeField = 2;
    private const int PackedSizeField = 3;

    /// <summary>The types of Thrift's compact protocol that a page's header uses.</summary>
    private enum FieldType
    {
        Stop = 0,
        True = 1,
        False = 2,
        Int16 = 4,
        Int32 = 5,
        Int64 = 6,
        Binary = 8,
        Struct = 12,
    }

    public static void CheckSizes(Stream stream, List<RowGroup> groups, int columns, Reading reading)
    {
        var pages = new ParquetPages(stream);
        long rows = 0;
        long bytes = 0;
        foreach (var group in groups)
        {
            FileLimits.CheckShape(reading.Name, group.NumRows, columns);
            rows += Math.Max(group.NumRows, 0);
            FileLimits.CheckShape(reading.Name, rows, columns);
            foreach (var chunk in group.Columns ?? [])
            {
                reading.Cancellation.ThrowIfCancellationRequested();
                FileLimits.CheckShape(reading.Name, chunk.MetaData?.NumValues ?? 0, 1);
                bytes += reading.Decode(ParquetFile.Format, () => pages.MeasureUnpacked(chunk.MetaData!));
                FileLimits.CheckUnpackedBytes(reading.Name, bytes);
            }
        }
    }

    private long MeasureUnpacked(ColumnMetaData column)
    {
        long start = column.DictionaryPageOffset is > 0 and long dictionary
            ? Math.Min(dictionary, column.DataPageOffset)
            : column.DataPageOffset;
        long bytes = 0;
        stream.Position = start;
        while (column.NumValues > 0 && stream.Position < start + column.TotalCompressedSize)
        {
            var numbers = ReadStruct(depth: 0);
            bytes += checked((uint)numbers[UnpackedSizeField]);
            Skip(numbers[PackedSizeField]);
        }

        return bytes;
    }

    /// <summary>Passes over a struct, and gives its whole numbers by their field ids.</summary>
    private Dictionary<int, long> ReadStruct(int depth)
    {
        var numbers = new Dictionary<int, long>();
        int id = 0;
        for (int header = ReadByte(); header != (int)FieldType.Stop; header = ReadByte())
        {
            int step = header >> 4;
            id = step == 0 ? (int)ReadSigned() : id + step;
            switch ((FieldType)(header & 0x0F))
            {
                case FieldType.True or FieldType.False:
                    break;
                case FieldType.Int16 or FieldType.Int32 or FieldType.Int64:
                    numbers[id] = ReadSigned();
                    break;
                case FieldType.Binary:
                    Skip((long)ReadUnsigned());
                    break;
                case FieldType.Struct when depth < DeepestNesting:
                    ReadStruct(depth + 1);
                    break;
                default:
                    throw new InvalidDataException("A page's header has a field of an unexpected type.");
            }
        }

        return numbers;
    }

    private void Skip(long bytes) =>
        stream.Position += bytes >= 0 && bytes <= stream.Length - stream.Position ? bytes : throw new EndOfStreamException();

    private long ReadSigned()
    {
        ulong zigzag = ReadUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    /// <summary>Seven bits a byte, the lowest first; the eighth says that more follow.</summary>
    private ulong ReadUnsigned()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            int next = ReadByte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next <= 0x7F)
            {
                return value;
            }
        }
    }

    private int ReadByte()
    {
        int next = stream.ReadByte();
        return next >= 0 ? next : throw new EndOfStreamException();
    }
}
