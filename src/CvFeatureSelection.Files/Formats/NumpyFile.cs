using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>
/// Reads NumPy's .npy: a header that is a Python dictionary, and then the array's memory. A matrix or a vector has the columns x0, x1,
/// ..., and a vector of records has their fields.
/// </summary>
internal static partial class NumpyFile
{
    private const string Format = "a NumPy array";
    private const int LongestHeader = 1 << 24;

    private static ReadOnlySpan<byte> Mark => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool Matches(ReadOnlySpan<byte> start) => start.StartsWith(Mark);

    public static CellTable Read(ByteSource source, Reading reading)
    {
        reading = reading with { Unit = "row" };
        using var stream = new BufferedStream(source.Open(), ByteSource.PageBytes);
        var (array, headerBytes) = reading.Decode(Format, () => ReadHeader(stream, reading));
        var fields = array.Fields;
        long rowBytes = fields.Sum(field => (long)field.Type.Size);
        if (rowBytes * array.Rows != source.Length - headerBytes)
        {
            throw reading.Error(rowBytes * array.Rows > source.Length - headerBytes
                ? $"cannot be read as {Format}: it is cut short."
                : "has more bytes than its array, as it does if several arrays were saved to it. Save one array.");
        }

        var packer = new TypedPacker(reading);
        var cells = new Cell[array.Rows * fields.Length];
        byte[] item = new byte[fields.Max(field => field.Type.Size)];
        for (int k = 0; k < cells.Length; k++)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            var (row, column) = array.IsByColumn ? (k % array.Rows, k / array.Rows) : (k / fields.Length, k % fields.Length);
            var bytes = item.AsSpan(0, fields[column].Type.Size);
            stream.ReadExactly(bytes);
            cells[column * array.Rows + row] = fields[column].Type.Pack(bytes, packer);
        }

        packer.NoteFarDates();
        if (!array.HasNames)
        {
            reading.Note($"{reading.Name} has no names, so its columns are called x0, x1, ...");
        }

        var headings = Header.Name(Array.ConvertAll(fields, field => CellText.Tidy(field.Name)), line: null, reading)
            .Zip(fields, (heading, field) => heading with { IsText = field.Type.IsText });
        return new(reading, [.. headings], [packer.CloseBlock(cells, firstRow: 1, array.Rows)], NumberFormat.Point)
        {
            IsTyped = true,
            HasHeader = array.HasNames,
        };
    }

    private static (NumpyArray Array, int HeaderBytes) ReadHeader(Stream stream, Reading reading)
    {
        // Version 1 has a length of two bytes, and version 3 has UTF-8.
        Span<byte> start = stackalloc byte[Mark.Length + 2];
        stream.ReadExactly(start);
        int version = start[Mark.Length];
        Span<byte> size = [0, 0, 0, 0];
        int sizeBytes = version == 1 ? sizeof(ushort) : sizeof(uint);
        stream.ReadExactly(size[..sizeBytes]);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(size);
        byte[] header = length <= LongestHeader ? new byte[length] : throw new EndOfStreamException();
        stream.ReadExactly(header);
        string dictionary = (version < 3 ? Encoding.Latin1 : Encoding.UTF8).GetString(header);
        return (Describe(dictionary, reading), start.Length + sizeBytes + header.Length);
    }

    private static NumpyArray Describe(string header, Reading reading)
    {
        var shape = Shape().Match(header);
        var order = Order().Match(header);
        var description = Description().Match(header);
        if (!shape.Success || !order.Success)
        {
            throw new FormatException("The header lacks the shape or the order.");
        }

        if (!description.Success)
        {
            throw reading.Error("has records with arrays or records within them, which are not read. Save flat records.");
        }

        long[] sizes = [.. shape.Groups["size"].Captures.Select(size => long.Parse(size.ValueSpan, CultureInfo.InvariantCulture))];
        var types = description.Groups["type"].Captures.Select(type => NumpyType.Parse(type.Value, reading)).ToArray();
        string[] names = [.. description.Groups["name"].Captures.Select(name => Regex.Unescape(name.Value[1..^1]))];
        var (rows, columns) = (sizes, names.Length) switch
        {
            ([var length], _) => (length, types.Length),
            ([var length, 1], > 0) => (length, types.Length),
            ([var length, var width], 0) => (length, width),
            _ => throw reading.Error($"is an array of the shape ({string.Join(", ", sizes)}). Save one with a row for each sample."),
        };
        FileLimits.CheckShape(reading.Name, rows, columns);
        if (rows == 0 || columns == 0)
        {
            throw reading.Error("is empty.");
        }

        (string, NumpyType)[] fields = names.Length > 0
            ? [.. names.Zip(types)]
            : [.. Enumerable.Range(0, (int)columns).Select(j => (Header.NameOfPlace(j), types[0]))];
        return new((int)rows, fields, HasNames: names.Length > 0, IsByColumn: names.Length == 0 && order.Groups["true"].Success);
    }

    [GeneratedRegex(@"'shape': *\(( *(?<size>[0-9]+)L? *(,|(?=\))))* *\)", RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();

    [GeneratedRegex("'fortran_order': *((?<true>True)|False)", RegexOptions.ExplicitCapture)]
    private static partial Regex Order();

    [GeneratedRegex("""
        'descr':\ *
        ( '(?<type>[^']*)'
        | \[ (\ * \( (?<name>'([^'\\]|\\.)*'|"([^"\\]|\\.)*") ,\ * '(?<type>[^']*)' \) ,?)+ \] )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Description();

    private sealed record NumpyArray(int Rows, (string Name, NumpyType Type)[] Fields, bool HasNames, bool IsByColumn);
}
