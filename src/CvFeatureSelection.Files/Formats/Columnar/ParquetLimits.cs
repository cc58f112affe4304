using System.Buffers.Binary;

namespace CvFeatureSelection.Files;

/// <summary>
/// Holds the parts of a Parquet table to the limits before anything is unpacked. The decoders size their buffers by the footer and by each
/// page's header, and believe both, so the sizes in both are read here first.
/// </summary>
internal sealed class ParquetLimits(Reading table)
{
    // The decoders follow a schema by recursion.
    private const int DeepestSchema = 100;

    // The ids of the fields in parquet.thrift, struct by struct.
    private const int FileSchema = 2, FileGroups = 4;
    private const int ElementType = 1, ElementRepetition = 3, ElementChildren = 5, Repeated = 2;
    private const int GroupColumns = 1, GroupRows = 3;
    private const int ChunkMetadata = 3;
    private const int ColumnValues = 5, ColumnBytes = 7, ColumnDataStart = 9, ColumnDictionaryStart = 11;
    private const int PageUnpackedBytes = 2, PageBytes = 3;

    private long rows;
    private long bytes;

    /// <summary>Adds a part's flat columns to the totals, and gives the unpacked size of each column's largest page.</summary>
    public long[] Check(ParquetPart part) => part.Reading.Decode(ParquetFile.Format, () =>
    {
        using var stream = part.Source.OpenSeekable();
        var (schema, groups) = ReadFooter(stream);
        var isFlat = FindFlat(schema);
        int[] flat = [.. Enumerable.Range(0, isFlat.Count).Where(j => isFlat[j])];
        long[] largestPages = new long[isFlat.Count];
        foreach (var (groupRows, chunks) in groups)
        {
            FileLimits.CheckShape(table.Name, groupRows, flat.Length);
            rows += Math.Max(groupRows, 0);
            FileLimits.CheckShape(table.Name, rows, flat.Length + part.Partition.Count);
            foreach (int j in flat)
            {
                table.Cancellation.ThrowIfCancellationRequested();
                FileLimits.CheckShape(table.Name, chunks[j].Values, 1);
                largestPages[j] = Math.Max(largestPages[j], AddPages(stream, chunks[j]));
            }
        }

        return largestPages;
    });

    /// <summary>The file ends with its footer, the footer's length, and the mark that it began with.</summary>
    private static (List<Element> Schema, List<(long Rows, List<ColumnChunk> Chunks)> Groups) ReadFooter(Stream stream)
    {
        Span<byte> end = stackalloc byte[2 * sizeof(int)];
        stream.Seek(-end.Length, SeekOrigin.End);
        stream.ReadExactly(end);
        long length = end.EndsWith("PAR1"u8) ? BinaryPrimitives.ReadUInt32LittleEndian(end) : throw new EndOfStreamException();
        stream.Seek(-end.Length - length, SeekOrigin.End);

        var thrift = new ThriftReader(stream);
        var schema = new List<Element>();
        var groups = new List<(long, List<ColumnChunk>)>();
        thrift.ReadStruct(field => (field == FileSchema && Add(schema, ReadElement(thrift)))
            || (field == FileGroups && Add(groups, ReadGroup(thrift))));
        return (schema, groups);
    }

    private static bool Add<T>(List<T> list, T item)
    {
        list.Add(item);
        return true;
    }

    private static Element ReadElement(ThriftReader thrift)
    {
        var numbers = thrift.ReadStruct();
        long children = numbers.GetValueOrDefault(ElementChildren);
        return new(children == 0 && numbers.ContainsKey(ElementType), numbers.GetValueOrDefault(ElementRepetition) == Repeated, children);
    }

    private static (long Rows, List<ColumnChunk> Chunks) ReadGroup(ThriftReader thrift)
    {
        var chunks = new List<ColumnChunk>();
        bool ReadChunk()
        {
            thrift.ReadStruct(field => field == ChunkMetadata && Add(chunks, Describe(thrift.ReadStruct())));
            return true;
        }

        return (thrift.ReadStruct(field => field == GroupColumns && ReadChunk())[GroupRows], chunks);
    }

    private static ColumnChunk Describe(Dictionary<int, long> numbers)
    {
        // Some writers give 0 for a dictionary that is absent, or that stands where the data is said to.
        long data = numbers[ColumnDataStart];
        long start = numbers.GetValueOrDefault(ColumnDictionaryStart) is > 0 and long dictionary ? Math.Min(dictionary, data) : data;
        return new(numbers[ColumnValues], start, numbers[ColumnBytes]);
    }

    /// <summary>For each column, whether it lies in no list or map. The schema is a tree, stored depth first.</summary>
    private List<bool> FindFlat(List<Element> schema)
    {
        var isFlat = new List<bool>();
        int next = 1;
        VisitChildren(schema[0], isRepeated: false, depth: 0);
        return isFlat;

        void VisitChildren(Element parent, bool isRepeated, int depth)
        {
            for (int k = 0; k < parent.Children; k++)
            {
                var child = depth < DeepestSchema ? schema[next] : throw table.Error("has structs or lists that are nested too deeply.");
                next++;
                if (child.IsColumn)
                {
                    isFlat.Add(!isRepeated && !child.IsRepeated);
                }

                VisitChildren(child, isRepeated || child.IsRepeated, depth + 1);
            }
        }
    }

    /// <summary>Adds the unpacked sizes of a chunk's pages to the total, and gives the largest.</summary>
    private long AddPages(Stream stream, ColumnChunk chunk)
    {
        var thrift = new ThriftReader(stream);
        long largest = 0;
        stream.Position = chunk.Start;
        while (chunk.Values > 0 && stream.Position < chunk.Start + chunk.Bytes)
        {
            var page = thrift.ReadStruct();
            long size = checked((uint)page[PageUnpackedBytes]);
            largest = Math.Max(largest, size);
            bytes += size;
            FileLimits.CheckUnpackedBytes(table.Name, bytes);
            thrift.Skip(page[PageBytes]);
        }

        return largest;
    }

    private readonly record struct Element(bool IsColumn, bool IsRepeated, long Children);

    private readonly record struct ColumnChunk(long Values, long Start, long Bytes);
}
