using System.Text;
using System.Text.Unicode;

namespace CvFeatureSelection.Tool.Files;

/// <summary>The one place where bytes become text.</summary>
internal static class TextFile
{
    // UTF-32's little-endian mark begins with UTF-16's.
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, Encoding.GetEncoding("utf-32BE"), Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>The file's text, with line feeds for line ends.</summary>
    public static string Read(string path, Encoding? encoding, Action<string> note)
    {
        ReadOnlySpan<byte> bytes = ReadBytes(path);
        if (BinaryKind(bytes) is { } kind)
        {
            throw new InputException($"{path} is {kind}, not text. Unpack it or save it as CSV.");
        }

        encoding = (Encoding)(FromMark(bytes) ?? encoding ?? Detect(path, bytes, note)).Clone();
        encoding.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            // Old Windows programs end a file with Ctrl-Z.
            string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\x1A', '\0')
                .Replace("\r\r\n", "\n").ReplaceLineEndings("\n");
            return text.IndexOf('\0') is >= 0 and int at
                ? throw new InputException($"{path} is binary or damaged: line {text.AsSpan(0, at).Count('\n') + 1} holds a NUL character.")
                : text;
        }
        catch (DecoderFallbackException error)
        {
            int line = bytes[..Math.Clamp(error.Index, 0, bytes.Length)].Count((byte)'\n') + 1;
            throw new InputException(
                $"{path}, line {line} is not valid {encoding.WebName}. Correct it, or name a data file's code page with --encoding.");
        }
    }

    private static ArraySegment<byte> ReadBytes(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder, not a file." : $"The file {path} does not exist.");
        }

        // Excel keeps the file that it shows open for writing. A pipe has no length until it ends.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        long length = file.CanSeek ? file.Length : 0;
        using var bytes = new MemoryStream(length <= Limits.Bytes ? (int)length : 0);
        byte[] block = new byte[1 << 16];
        while (Math.Max(length, bytes.Length) <= Limits.Bytes)
        {
            if (file.Read(block) is not (> 0 and int count))
            {
                return new(bytes.GetBuffer(), 0, (int)bytes.Length);
            }

            bytes.Write(block, 0, count);
        }

        throw new InputException($"{path} is too large: the limit is {Limits.Bytes / 1_000_000} MB.");
    }

    private static string? BinaryKind(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x50, 0x4B, 0x03, 0x04, ..] => "a workbook or a zip archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook",
        [0x1F, 0x8B, ..] or [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] or [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => "compressed",
        [0x50, 0x41, 0x52, 0x31, 0x15, ..] => "a Parquet file",
        _ => null,
    };

    private static Encoding? FromMark(ReadOnlySpan<byte> bytes)
    {
        byte[] start = bytes[..Math.Min(4, bytes.Length)].ToArray();
        return Array.Find(Marked, encoding => start.AsSpan().StartsWith(encoding.Preamble));
    }

    private static Encoding Detect(string path, ReadOnlySpan<byte> bytes, Action<string> note)
    {
        // In UTF-16, every digit and delimiter has a zero byte, always on the same side.
        int sample = Math.Min(bytes.Length, 1 << 16);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++)
        {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }

        if (zeros.Max() > sample / 8 && zeros.Min() < zeros.Max() / 8)
        {
            return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        if (Utf8.IsValid(bytes) || IsDamagedUtf8(bytes))
        {
            return Encoding.UTF8;
        }

        if (zeros.Max() == 0)
        {
            note($"{path} is not UTF-8, so it is read as windows-1252. If its letters look wrong, pass --encoding.");
        }

        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    /// <summary>Text in a code page seldom forms UTF-8 by chance, so a few bad bytes among good sequences are damage.</summary>
    private static bool IsDamagedUtf8(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes).Sum(letter => letter == '\uFFFD' ? -1 : char.IsAscii(letter) ? 0 : 1) >= 0;
}
