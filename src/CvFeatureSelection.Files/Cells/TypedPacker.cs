using System.Globalization;
using System.Numerics;
using System.Text.Unicode;

namespace CvFeatureSelection.Files;

/// <summary>A unit in which a file counts time, as a fraction of ticks.</summary>
internal readonly record struct TimeScale(long Ticks, long Per = 1)
{
    public static TimeScale Day => new(TimeSpan.TicksPerDay);

    public static TimeScale Second => new(TimeSpan.TicksPerSecond);

    public static TimeScale Millisecond => new(TimeSpan.TicksPerMillisecond);

    public static TimeScale Microsecond => new(TimeSpan.TicksPerMicrosecond);

    public static TimeScale Nanosecond => new(1, TimeSpan.NanosecondsPerTick);

    public Int128 ToTicks(long count) => (Int128)count * Ticks / Per;
}

/// <summary>Makes cells of the values of binary formats, so that one value is one cell whichever format held it.</summary>
internal sealed class TypedPacker(Reading reading)
{
    private const int DaysPerMonth = 30;

    private CellPacker packer = new(NumberFormat.Point.Mark);
    private int farDates;

    /// <summary>The length of all texts so far.</summary>
    public long Characters { get; private set; }

    /// <summary>The block of the cells that were made since the last one.</summary>
    /// <param name="cells">All cells of the first column, then of the second, and so on.</param>
    /// <param name="firstRow">The number of its first row, from 1.</param>
    /// <param name="rows">The number of its rows.</param>
    public CellBlock CloseBlock(Cell[] cells, int firstRow, int rows)
    {
        var block = new CellBlock(cells, [.. Enumerable.Range(firstRow, rows)], packer.Texts);
        packer = new(NumberFormat.Point.Mark);
        return block;
    }

    public Cell Number<T>(T number)
        where T : IUtf8SpanFormattable => packer.PackNumber(number);

    /// <summary>Its shortest spelling would have only three digits or so, and be another number.</summary>
    public Cell HalfPrecision(Half number) => packer.PackNumber((double)number);

    /// <summary>The number <paramref name="digits"/> / 10^<paramref name="scale"/>.</summary>
    public Cell FixedPoint(BigInteger digits, int scale)
    {
        const int LongestScale = 100;
        string text = BigInteger.Abs(digits).ToString(CultureInfo.InvariantCulture);
        if (scale is < 0 or > LongestScale)
        {
            text += Invariant($"e{-(long)scale}");
        }
        else if (scale > 0)
        {
            text = text.PadLeft(scale + 1, '0');
            text = text.Insert(text.Length - scale, ".").TrimEnd('0').TrimEnd('.');
        }

        return packer.Pack(digits.Sign < 0 ? $"-{text}" : text);
    }

    public Cell Truth(bool truth) => packer.Pack(TypedText.Of(truth));

    public Cell Date(DateTime date) => packer.Pack(TypedText.Of(date));

    /// <summary>The moment so long after the start of 1970.</summary>
    public Cell Date(long count, TimeScale unit)
    {
        var ticks = unit.ToTicks(count) + DateTime.UnixEpoch.Ticks;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? Date(new DateTime((long)ticks)) : FarDate();
    }

    public Cell FarDate()
    {
        farDates++;
        return Cell.Blank;
    }

    /// <summary>The time of day so long after midnight.</summary>
    public Cell Time(long count, TimeScale unit) =>
        packer.Pack(TypedText.Of(new TimeOnly((long)Int128.Clamp(unit.ToTicks(count), 0, TimeOnly.MaxValue.Ticks))));

    /// <summary>A duration is a number of days, as it is in Excel.</summary>
    public Cell Duration(long count, TimeScale unit) => packer.PackNumber((double)unit.ToTicks(count) / TimeSpan.TicksPerDay);

    /// <summary>An interval of the calendar is a number of days too, with 30 to a month as in SQL.</summary>
    public Cell Interval(long months, long days, double milliseconds) =>
        packer.PackNumber(DaysPerMonth * months + days + milliseconds / TimeSpan.MillisecondsPerDay);

    public Cell Text(ReadOnlySpan<char> text)
    {
        Count(text.Length);
        return packer.Pack(text);
    }

    /// <summary>Text if the bytes are UTF-8, and else their hexadecimal digits.</summary>
    public Cell Bytes(ReadOnlySpan<byte> bytes)
    {
        Count(bytes.Length);
        return Utf8.IsValid(bytes) ? packer.Pack(bytes) : packer.Pack($"0x{Convert.ToHexStringLower(bytes)}");
    }

    /// <summary>Cells share their texts through dictionaries, so a small file can stand for a huge table.</summary>
    public void Count(long length)
    {
        Characters += length;
        FileLimits.CheckUnpackedBytes(reading.Name, Characters);
    }

    public void NoteFarDates()
    {
        if (farDates > 0)
        {
            reading.Note($"Dates outside the years 1 to 9999 count as missing. {reading.Name} has {Phrases.Count(farDates, "such date")}.");
        }
    }
}
