using System.Buffers.Binary;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection.Files;

/// <summary>
/// A cell in 8 bytes: either a plain decimal such as -12.50, as its sign, digits and number of decimals, or the index of a text.
/// A plain decimal gives back both its value and its very spelling, so a file of numbers need not be kept as text.
/// </summary>
internal readonly record struct Cell
{
    public const long LargestExactInteger = 1L << 53;

    private const int DigitBits = 57;
    private const int MostDecimals = 21;
    private const ulong DigitMask = (1UL << DigitBits) - 1;
    private const ulong DecimalsMask = 31;
    private const ulong PlainFlag = 1UL << 62;
    private const int SignShift = 63;
    private const ulong SignFlag = 1UL << SignShift;

    private readonly ulong bits;

    private Cell(ulong bits) => this.bits = bits;

    /// <summary>The text of index 0, which is empty in every block.</summary>
    public static Cell Blank => default;

    public bool IsPlain => (bits & PlainFlag) != 0;

    public int TextIndex => (int)bits;

    /// <summary>A number that two cells of a block share just if they are equal.</summary>
    public long Key => (long)bits;

    /// <summary>The double nearest to a plain decimal.</summary>
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert(IsPlain);
            double power = PowersOfTen[Decimals];
            double size = Digits <= LargestExactInteger ? Digits / power : DivideLong(Digits, power);
            return BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(size) | (bits & SignFlag));
        }
    }

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21];

    private long Digits => (long)(bits & DigitMask);

    private int Decimals => (int)((bits >> DigitBits) & DecimalsMask);

    public static Cell OfText(int index) => new((uint)index);

    /// <summary>Packs an optional minus, digits without a needless leading zero, and optionally the mark and more digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryPack(ReadOnlySpan<byte> text, byte mark, out Cell cell)
    {
        cell = Blank;
        if (text.IsEmpty)
        {
            return false;
        }

        // The sign is taken without a branch, since it is as good as random.
        int signLength = text[0] == '-' ? 1 : 0;
        var unsigned = text[signLength..];
        ulong digits = 0;
        int wholeLength = Accumulate(unsigned, ref digits);
        if (wholeLength == 0 || (wholeLength > 1 && unsigned[0] == '0'))
        {
            return false;
        }

        int decimals = 0;
        if (wholeLength < unsigned.Length)
        {
            decimals = unsigned.Length - wholeLength - 1;
            if (unsigned[wholeLength] != mark || decimals is 0 or > MostDecimals || !TryAppendLast(text, decimals, ref digits))
            {
                return false;
            }
        }

        cell = new(((ulong)signLength << SignShift) | PlainFlag | ((ulong)decimals << DigitBits) | digits);
        return digits <= DigitMask;
    }

    /// <summary>The text that a plain decimal was packed from.</summary>
    public string Spell(char mark)
    {
        Debug.Assert(IsPlain);
        string digits = Digits.ToString(CultureInfo.InvariantCulture).PadLeft(Decimals + 1, '0');
        string sign = (bits & SignFlag) != 0 ? "-" : "";
        return Decimals == 0 ? sign + digits : $"{sign}{digits[..^Decimals]}{mark}{digits[^Decimals..]}";
    }

    /// <summary>Appends the last characters of the text, if they are all digits and do not overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAppendLast(ReadOnlySpan<byte> text, int count, ref ulong digits)
    {
        if (text.Length < DigitWord.Length || count > DigitWord.Length || digits > uint.MaxValue)
        {
            return Accumulate(text[^count..], ref digits) == count;
        }

        bool areDigits = DigitWord.TryParseLast(BinaryPrimitives.ReadUInt64LittleEndian(text[^DigitWord.Length..]), count, out ulong value);
        digits = digits * DigitWord.PowerOfTen(count) + value;
        return areDigits;
    }

    /// <summary>Appends the digits at the start of the text, stops before they could overflow, and gives how many it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Accumulate(ReadOnlySpan<byte> text, ref ulong digits)
    {
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit > 9 || digits > DigitMask)
            {
                return i;
            }

            digits = 10 * digits + digit;
        }

        return text.Length;
    }

    /// <summary>
    /// Divides digits that a double cannot hold, by correcting a first quotient with its remainder. The correction is right to 2⁻⁵⁰ of
    /// half a unit in the last place, and a quotient that is no tie lies at least 5⁻²¹ > 2⁻⁴⁹ of that from one, so the sum rounds right.
    /// </summary>
    private static double DivideLong(long digits, double power)
    {
        double rounded = digits;
        double quotient = rounded / power;
        double remainder = Math.FusedMultiplyAdd(-quotient, power, rounded) + (digits - (long)rounded);
        return quotient + remainder / power;
    }
}
