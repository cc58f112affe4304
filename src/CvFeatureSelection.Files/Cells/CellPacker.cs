using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>Makes the cells of one block, and stores each distinct text among them once.</summary>
internal sealed class CellPacker(char decimalMark)
{
    private const int LongestNumber = 32;

    private readonly List<string> texts = [""];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indexOfText =
        new Dictionary<string, int> { [""] = Cell.Blank.TextIndex }.GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly ArrayBufferWriter<char> decoded = new();

    public string[] Texts => [.. texts];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cell Pack(ReadOnlySpan<byte> utf8) => Cell.TryPack(utf8, (byte)decimalMark, out var cell) ? cell : Store(utf8);

    public Cell Pack(ReadOnlySpan<char> text)
    {
        Span<byte> ascii = stackalloc byte[LongestNumber];
        bool mayBeNumber = Ascii.FromUtf16(text, ascii, out int length) == OperationStatus.Done;
        return mayBeNumber && Cell.TryPack(ascii[..length], (byte)decimalMark, out var cell) ? cell : Store(text);
    }

    /// <summary>Packs a number by the fewest digits that read back to it.</summary>
    public Cell PackNumber<T>(T number)
        where T : IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[2 * LongestNumber];
        number.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        text[..length].Replace((byte)'.', (byte)decimalMark);
        return Pack(text[..length]);
    }

    private Cell Store(ReadOnlySpan<byte> utf8)
    {
        var text = decoded.GetSpan(utf8.Length);
        int length = Encoding.UTF8.GetChars(utf8, text);
        return Store(text[..length]);
    }

    private Cell Store(ReadOnlySpan<char> text)
    {
        if (!indexOfText.TryGetValue(text, out int index))
        {
            index = texts.Count;
            texts.Add(text.ToString());
            indexOfText.Dictionary.Add(texts[index], index);
        }

        return Cell.OfText(index);
    }
}
