using System.Text;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Parquet;
using Parquet.Data;
using Parquet.Meta;
using Parquet.Schema;
using Encoding = Parquet.Meta.Encoding;
using PhysicalType = Parquet.Meta.Type;

namespace CvFeatureSelection.Files;

/// <summary>
/// Reads a Parquet file with Parquet.Net, where Arrow's reader cannot load. Parquet.Net misreads some sound files and fails on others,
/// so what it gets wrong is refused by name.
/// </summary>
internal sealed class PortableParquet(ColumnarTable table, Reading reading)
{
    private const string ArrowSchemaKey = "ARROW:schema";

    private readonly TypedPacker packer = table.Packer;
    private Dictionary<string, TimeScale> durations = [];
    private bool isOwnFile;

    public void Read(Stream stream)
    {
        // Bytes stay bytes, since they need not be UTF-8.
        var options = new ParquetOptions { TreatByteArrayAsString = false, UseBigDecimal = true };
        var file = Attempt("a footer", () => Wait(() => ParquetReader.CreateAsync(stream, options, true, reading.Cancellation)));
        var footer = file.Metadata!;
        isOwnFile = footer.CreatedBy?.StartsWith("Parquet.Net", StringComparison.OrdinalIgnoreCase) is true;
        string? Metadata(string key) => footer.KeyValueMetadata?.Find(entry => entry.Key == key)?.Value;
        table.ReadPandasMetadata(Metadata(ColumnarTable.PandasKey));
        durations = reading.Decode(ParquetFile.Format, () => FindDurations(Metadata(ArrowSchemaKey)));
        if (footer.Schema.Find(element => element.LogicalType?.FLOAT16 is not null) is { } half)
        {
            throw Refusal($"a column {Phrases.Quote(half.Name)} (FLOAT16)");
        }

        var fields = Attempt("a schema", () => file.Schema.GetDataFields());
        foreach (var nested in fields.Where(field => field.MaxRepetitionLevel > 0))
        {
            table.LeaveOut(nested.Path.FirstPart ?? nested.Name);
        }

        // It finds a column by its name, and would read one column for two.
        fields = Array.FindAll(fields, field => field.MaxRepetitionLevel == 0);
        if (fields.CountBy(NameOf).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw Refusal($"a second column {Phrases.Quote(repeated)}");
        }

        for (int g = 0; g < footer.RowGroups.Count; g++)
        {
            if (footer.RowGroups[g].NumRows > 0)
            {
                using var group = reading.Decode(ParquetFile.Format, () => file.OpenRowGroupReader(g));
                table.Add((int)group.RowCount, Array.ConvertAll(fields, field => ReadColumn(group, field)), reading);
            }
        }
    }

    /// <summary>Parquet.Net has only asynchronous calls. On the pool they cannot wait for the caller's own thread.</summary>
    private static T Wait<T>(Func<Task<T>> step) => Task.Run(step).GetAwaiter().GetResult();

    /// <summary>Parquet has no durations. Arrow writes them as whole numbers, and keeps their units in its own schema.</summary>
    private static Dictionary<string, TimeScale> FindDurations(string? arrowSchema)
    {
        var units = new Dictionary<string, TimeScale>();
        if (arrowSchema is not null)
        {
            using var message = new ArrowStreamReader(Convert.FromBase64String(arrowSchema));
            Visit("", message.Schema.FieldsList);
        }

        return units;

        void Visit(string prefix, IEnumerable<Apache.Arrow.Field> fields)
        {
            foreach (var field in fields)
            {
                if (field.DataType is DurationType duration)
                {
                    units[prefix + field.Name] = ArrowBatch.ScaleOf(duration.Unit);
                }

                Visit($"{prefix}{field.Name}.", (field.DataType as StructType)?.Fields ?? []);
            }
        }
    }

    private static TimeScale? TimeOfDayUnit(SchemaElement? column) => (column?.LogicalType?.TIME?.Unit, column?.ConvertedType) switch
    {
        ({ NANOS: not null }, _) => TimeScale.Nanosecond,
        ({ MICROS: not null }, _) or (_, ConvertedType.TIME_MICROS) => TimeScale.Microsecond,
        ({ MILLIS: not null }, _) or (_, ConvertedType.TIME_MILLIS) => TimeScale.Millisecond,
        _ => null,
    };

    private InvalidDataException Refusal(string what, Exception? cause = null) => new(
        $"{reading.Name} has {what} that the portable Parquet reader cannot read, and Arrow's reader does not load on this system. "
        + "Save the table as Feather or CSV.",
        cause);

    /// <summary>Parquet.Net fails on sound files as it does on damaged ones, so the error says only where.</summary>
    private T Attempt<T>(string what, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (Reading.IsDecoderFault(error))
        {
            throw Refusal(what, error);
        }
    }

    private BatchColumn ReadColumn(ParquetRowGroupReader group, DataField field)
    {
        string name = NameOf(field);
        var chunk = reading.Decode(ParquetFile.Format, () => group.GetMetadata(field)!.MetaData!);
        string type = field.SchemaElement?.ConvertedType?.ToString() ?? chunk.Type.ToString();
        string what = $"a column {Phrases.Quote(name)} ({type}; {string.Join(", ", chunk.Encodings)}; {chunk.Codec})";
        return Attempt(what, () =>
        {
            using var raw = Wait(() => group.ReadRawColumnDataBaseAsync(field, reading.Cancellation).AsTask());
            var cells = IsMisread(raw, chunk) ? null : Pack(new(raw, field, (int)group.RowCount), name);
            return cells is null ? throw Refusal(what) : new BatchColumn(name, IsText(raw), row => cells[row]);
        });
    }

    private static string NameOf(DataField field) => string.Join('.', field.Path.ToList());

    private static bool IsText(RawColumnData raw) =>
        raw is RawColumnData<ReadOnlyMemory<char>> or RawColumnData<ReadOnlyMemory<byte>> or RawColumnData<Guid>;

    /// <summary>What Parquet.Net can get wrong without failing.</summary>
    private bool IsMisread(RawColumnData raw, ColumnMetaData chunk)
    {
        // Levels are always run-length encoded, so the list of encodings tells of the values only by lacking the plain one.
        bool hasRunsOfBooleans = chunk.Type == PhysicalType.BOOLEAN
            && (!chunk.Encodings.Contains(Encoding.PLAIN) || chunk.EncodingStats?.Exists(pages => pages.Encoding == Encoding.RLE) is true);

        // It counts the shared prefixes in characters, and not in bytes.
        bool hasPrefixedLetters = chunk.Encodings.Contains(Encoding.DELTA_BYTE_ARRAY) && raw is RawColumnData<ReadOnlyMemory<char>> texts
            && !Array.TrueForAll(texts.Values.ToArray(), text => Ascii.IsValid(text.Span));

        // Other writers mean Hadoop's frames by this codec.
        return hasRunsOfBooleans || hasPrefixedLetters || (chunk.Codec == CompressionCodec.LZ4 && !isOwnFile);
    }

    /// <summary>Null for a type that is not known here.</summary>
    private Cell[]? Pack(RawColumn column, string name)
    {
        if (durations.TryGetValue(name, out var unit))
        {
            return column.Pack<long>(count => packer.Duration(count, unit));
        }

        if (TimeOfDayUnit(column.Field.SchemaElement) is { } clock)
        {
            return column.Pack<long>(count => packer.Time(count, clock)) ?? column.Pack<int>(count => packer.Time(count, clock));
        }

        return column.Pack<double>(packer.Number)
            ?? column.Pack<float>(packer.Number)
            ?? column.Pack<long>(packer.Number)
            ?? column.Pack<ulong>(packer.Number)
            ?? column.Pack<int>(packer.Number)
            ?? column.Pack<uint>(packer.Number)
            ?? column.Pack<short>(packer.Number)
            ?? column.Pack<ushort>(packer.Number)
            ?? column.Pack<sbyte>(packer.Number)
            ?? column.Pack<byte>(packer.Number)
            ?? column.Pack<decimal>(packer.Number)
            ?? column.Pack<BigDecimal>(number => packer.FixedPoint(number.UnscaledValue, number.Scale))
            ?? column.Pack<bool>(packer.Truth)
            ?? column.Pack<DateTime>(packer.Date)
            ?? column.Pack<Guid>(id => packer.Text(id.ToString()))
            ?? column.Pack<ReadOnlyMemory<char>>(text => packer.Text(text.Span))
            ?? column.Pack<ReadOnlyMemory<byte>>(bytes => packer.Bytes(bytes.Span));
    }

    private sealed record RawColumn(RawColumnData Data, DataField Field, int Rows)
    {
        /// <summary>Spreads the values over the rows that the definition levels give them. Null if they are of another type.</summary>
        public Cell[]? Pack<T>(Func<T, Cell> pack)
            where T : struct
        {
            if (Data is not RawColumnData<T> typed)
            {
                return null;
            }

            var cells = new Cell[Rows];
            var values = typed.Values;
            bool mayBeMissing = Field.MaxDefinitionLevel > 0;
            var levels = mayBeMissing ? typed.DefinitionLevels : [];
            int next = 0;
            for (int i = 0; i < Rows; i++)
            {
                if (!mayBeMissing || levels[i] == Field.MaxDefinitionLevel)
                {
                    cells[i] = pack(values[next]);
                    next++;
                }
            }

            return cells;
        }
    }
}
