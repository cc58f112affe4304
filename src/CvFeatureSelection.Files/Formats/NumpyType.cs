using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>One of NumPy's types, from a description such as <c>&lt;f8</c>, <c>|S5</c> or <c>&lt;M8[ns]</c>.</summary>
/// <param name="Kind">NumPy's letter for it.</param>
/// <param name="Size">The bytes of one value.</param>
/// <param name="IsBigEndian">Whether the highest byte comes first.</param>
/// <param name="Unit">What a date or a duration counts.</param>
internal sealed partial record NumpyType(char Kind, int Size, bool IsBigEndian, string Unit)
{
    private const long NotATime = long.MinValue;
    private const int MonthsPerYear = 12;

    private static readonly UTF32Encoding BigEndianText = new(bigEndian: true, byteOrderMark: false);

    private static readonly Dictionary<string, TimeScale> Scales = new()
    {
        ["W"] = new(7 * TimeSpan.TicksPerDay),
        ["D"] = TimeScale.Day,
        ["h"] = new(TimeSpan.TicksPerHour),
        ["m"] = new(TimeSpan.TicksPerMinute),
        ["s"] = TimeScale.Second,
        ["ms"] = TimeScale.Millisecond,
        ["us"] = TimeScale.Microsecond,
        ["ns"] = TimeScale.Nanosecond,
    };

    public bool IsText => Kind is 'S' or 'U';

    public static NumpyType Parse(string description, Reading reading)
    {
        if (description.TrimStart('|').StartsWith('O'))
        {
            throw reading.Error("holds Python objects, which only Python can load. Convert them with astype(float), or save as CSV.");
        }

        var parts = Parts().Match(description);
        char kind = parts.Success ? parts.Groups["kind"].Value[0] : default;
        int count = parts.Success ? int.Parse(parts.Groups["count"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        string unit = parts.Groups["unit"].Value;
        bool isRead = (kind, count) switch
        {
            ('b', 1) or ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8) or ('S' or 'U' or 'V', _) => true,
            ('M' or 'm', 8) => Scales.ContainsKey(unit) || (kind == 'M' && unit is "Y" or "M"),
            _ => false,
        };
        return isRead
            ? new(kind, kind == 'U' ? count * sizeof(int) : count, IsBigEndian: description[0] == '>', unit)
            : throw reading.Error($"has the type {Phrases.Quote(description)}, which is not read. Convert it with astype(float).");
    }

    /// <summary>Makes a cell of one value's bytes, which it may change.</summary>
    public Cell Pack(Span<byte> bytes, TypedPacker packer)
    {
        if (IsBigEndian && !IsText)
        {
            bytes.Reverse();
        }

        return (Kind, Size) switch
        {
            ('f', 8) => packer.Number(BinaryPrimitives.ReadDoubleLittleEndian(bytes)),
            ('f', 4) => packer.Number(BinaryPrimitives.ReadSingleLittleEndian(bytes)),
            ('f', _) => packer.HalfPrecision(BinaryPrimitives.ReadHalfLittleEndian(bytes)),
            ('i', _) => packer.Number(ReadWhole<long>(bytes, isUnsigned: false)),
            ('u', _) => packer.Number(ReadWhole<ulong>(bytes, isUnsigned: true)),
            ('b', _) => packer.Truth(bytes[0] != 0),
            ('S', _) => packer.Bytes(bytes.TrimEnd((byte)0)),
            ('U', _) => packer.Text((IsBigEndian ? BigEndianText : Encoding.UTF32).GetString(bytes).AsSpan().TrimEnd('\0')),
            ('M' or 'm', _) => PackTime(BinaryPrimitives.ReadInt64LittleEndian(bytes), packer),

            // Aligned records have fields without a name or a type between their own.
            _ => Cell.Blank,
        };
    }

    private static T ReadWhole<T>(ReadOnlySpan<byte> bytes, bool isUnsigned)
        where T : IBinaryInteger<T> => T.ReadLittleEndian(bytes, isUnsigned);

    private Cell PackTime(long count, TypedPacker packer)
    {
        if (count == NotATime)
        {
            return Cell.Blank;
        }

        if (Scales.TryGetValue(Unit, out var scale))
        {
            return Kind == 'M' ? packer.Date(count, scale) : packer.Duration(count, scale);
        }

        double months = Unit == "Y" ? (double)count * MonthsPerYear : count;
        double year = DateTime.UnixEpoch.Year + Math.Floor(months / MonthsPerYear);
        return year >= 1 && year <= DateTime.MaxValue.Year ? packer.Date(DateTime.UnixEpoch.AddMonths((int)months)) : packer.FarDate();
    }

    [GeneratedRegex(@"\A[<>|=](?<kind>[A-Za-z])(?<count>[0-9]{1,7})(\[(?<unit>\w+)\])?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Parts();
}
