using System.Runtime.CompilerServices;

namespace CvFeatureSelection.Files;

/// <summary>Eight characters in one word, the first in its lowest byte. Their digits are read all at once.</summary>
internal static class DigitWord
{
    public const int Length = sizeof(ulong);

    private const ulong EachByte = 0x0101_0101_0101_0101;

    private static ReadOnlySpan<uint> PowersOfTen => [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint PowerOfTen(int exponent) => PowersOfTen[exponent];

    /// <summary>Reads the last 1 to 8 characters as a number, if they are all digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseLast(ulong word, int count, out ulong value)
    {
        // A digit becomes its value, and the characters before the wanted ones become leading zeros.
        ulong digits = (word ^ ('0' * EachByte)) & (ulong.MaxValue << (8 * (Length - count)));

        // Neighbours are joined three times: into numbers of two digits, of four, and of eight.
        ulong pairs = (10 * digits + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        ulong fours = (100 * pairs + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        value = (10_000 * fours + (fours >> 32)) & uint.MaxValue;

        // A byte above 9 has a high bit set, at the latest once 6 is added.
        return ((digits | (digits + 6 * EachByte)) & (0xF0 * EachByte)) == 0;
    }
}
