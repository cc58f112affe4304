using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace CvFeatureSelection.Files;

/// <summary>Reads the flat columns of a Parquet file. Each row group becomes a block.</summary>
internal sealed class ParquetFile
{
    public const string Format = "Parquet";

    // What pandas calls an index without a name.
    private const string IndexPrefix = "__index_level_";

    private readonly Reading reading;
    private readonly HashSet<string> unread = [];
    private long characters;

    private ParquetFile(Reading reading) => this.reading = reading;

    private delegate Cell Packing<in T>(T value);

    public static CellTable Read(ByteSource source, Reading reading)
    {
        using var stream = source.OpenSeekable();
        return new ParquetFile(reading with { Unit = "row" }).Read(stream);
    }

    /// <summary>Parquet.Net has only asynchronous calls. On the pool they cannot wait for the caller's own thread.</summary>
    private T Wait<T>(Func<Task<T>> step) => reading.Decode(Format, () => Task.Run(step).GetAwaiter().GetResult());

    private CellTable Read(Stream stream)
    {
        var options = new ParquetOptions { TreatByteArrayAsString = true };
        var file = Wait(() => ParquetReader.CreateAsync(stream, options, leaveStreamOpen: true, reading.Cancellation));
        var allFields = reading.Decode(Format, () => file.Schema.GetDataFields());
        var fields = Array.FindAll(allFields, field => field.MaxRepetitionLevel == 0);
        if (fields.Length < allFields.Length)
        {
            var nested = allFields.Except(fields).Select(field => field.Path.FirstPart ?? field.Name).Distinct();
            reading.Note($"{reading.Name} has columns of lists or maps, which are left out: {Phrases.List(nested)}.");
        }

        var groups = file.Metadata?.RowGroups ?? [];
        ParquetPages.CheckSizes(stream, groups, fields.Length, reading);
        var blocks = new List<CellBlock>();
        int rows = 0;
        for (int g = 0; g < groups.Count; g++)
        {
            if (groups[g].NumRows > 0 && fields.Length > 0)
            {
                using var group = reading.Decode(Format, () => file.OpenRowGroupReader(g));
                blocks.Add(ReadGroup(group, fields, firstRow: rows + 1));
                rows += blocks[^1].RowCount;
            }
        }

        if (blocks.Count == 0)
        {
            throw reading.Error("is empty.");
        }

        var headings = Header.Name(Array.ConvertAll(fields, NameOf), line: null, reading);
        return new(reading, headings, blocks, NumberFormat.Point) { IsTyped = true };
    }

    private static string NameOf(DataField field) =>
        field.Name.StartsWith(IndexPrefix, StringComparison.Ordinal) ? "" : CellText.Tidy(string.Join('.', field.Path.ToList()));

    private CellBlock ReadGroup(ParquetRowGroupReader group, DataField[] fields, int firstRow)
    {
        int rows = (int)group.RowCount;
        var cells = new Cell[rows * fields.Length];
        var packer = new CellPacker(NumberFormat.Point.Mark);
        for (int j = 0; j < fields.Length; j++)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            var field = fields[j];
            using var column = Wait(() => group.ReadRawColumnDataBaseAsync(field, reading.Cancellation).AsTask());
            Pack(column, field, packer, cells.AsSpan(j * rows, rows));
        }

        return new(cells, [.. Enumerable.Range(firstRow, rows)], packer.Texts);
    }

    private void Pack(RawColumnData column, DataField field, CellPacker packer, Span<Cell> cells)
    {
        bool isPacked = TryPack<double>(column, field, cells, packer.PackNumber)
            || TryPack<float>(column, field, cells, packer.PackNumber)
            || TryPack<Half>(column, field, cells, packer.PackNumber)
            || TryPack<decimal>(column, field, cells, packer.PackNumber)
            || TryPack<long>(column, field, cells, packer.PackNumber)
            || TryPack<ulong>(column, field, cells, packer.PackNumber)
            || TryPack<int>(column, field, cells, packer.PackNumber)
            || TryPack<uint>(column, field, cells, packer.PackNumber)
            || TryPack<short>(column, field, cells, packer.PackNumber)
            || TryPack<ushort>(column, field, cells, packer.PackNumber)
            || TryPack<sbyte>(column, field, cells, packer.PackNumber)
            || TryPack<byte>(column, field, cells, packer.PackNumber)
            || TryPack<bool>(column, field, cells, truth => packer.Pack(TypedText.Of(truth)))
            || TryPack<DateTime>(column, field, cells, date => packer.Pack(TypedText.Of(date)))
            || TryPack<DateOnly>(column, field, cells, day => packer.Pack(TypedText.Of(day.ToDateTime(TimeOnly.MinValue))))
            || TryPack<TimeSpan>(column, field, cells, duration => packer.PackNumber(duration.TotalDays))
            || TryPack<Guid>(column, field, cells, id => packer.Pack(id.ToString()))
            || TryPack<ReadOnlyMemory<char>>(column, field, cells, text => packer.Pack(Count(text.Span)))
            || TryPack<ReadOnlyMemory<byte>>(column, field, cells, bytes => packer.Pack(Count(bytes.Span)));
        if (!isPacked && unread.Add(field.Name))
        {
            reading.Note($"Column {Phrases.Quote(field.Name)} of {reading.Name} is of a type that is not read, so it counts as empty.");
        }
    }

    /// <summary>Spreads the values that are there over the rows that the definition levels give them, if they are of this type.</summary>
    private bool TryPack<T>(RawColumnData column, DataField field, Span<Cell> cells, Packing<T> pack)
        where T : struct
    {
        if (column is not RawColumnData<T> typed)
        {
            return false;
        }

        var values = typed.Values;
        bool mayBeMissing = field.MaxDefinitionLevel > 0;
        var levels = mayBeMissing ? typed.DefinitionLevels : [];
        int present = mayBeMissing ? levels.Count(field.MaxDefinitionLevel) : cells.Length;
        if (values.Length < present || (mayBeMissing && levels.Length < cells.Length))
        {
            throw reading.Error($"is damaged: column {Phrases.Quote(field.Name)} has fewer values than there are rows.");
        }

        int next = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            if (!mayBeMissing || levels[i] == field.MaxDefinitionLevel)
            {
                cells[i] = pack(values[next]);
                next++;
            }
        }

        return true;
    }

    /// <summary>Cells share their texts through a dictionary, so a small file can stand for a huge table.</summary>
    private ReadOnlySpan<T> Count<T>(ReadOnlySpan<T> text)
    {
        characters += text.Length;
        FileLimits.CheckUnpackedBytes(reading.Name, characters);
        return text;
    }
}
