using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>The one place where bytes become text: finds the encoding, and checks all of the file against it.</summary>
internal sealed class TextSource
{
    private const int WindowsLatin = 1252;

    // UTF-32's little-endian mark begins with UTF-16's.
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, Encoding.GetEncoding("utf-32BE"), Encoding.Unicode, Encoding.BigEndianUnicode];

    private readonly ByteSource bytes;
    private readonly Reading reading;
    private readonly Encoding encoding;

    public TextSource(ByteSource bytes, Reading reading)
    {
        this.bytes = bytes;
        this.reading = reading;
        byte[] start = bytes.ReadStart(ByteSource.PageBytes);
        var known = Array.Find(Marked, marked => start.AsSpan().StartsWith(marked.Preamble)) ?? reading.Options.Encoding
            ?? FindUtf16(start);
        encoding = known ?? Encoding.UTF8;
        var (lines, isValid) = Check(encoding);
        if (!isValid && known is null && !IsDamagedUtf8())
        {
            encoding = CodePagesEncodingProvider.Instance.GetEncoding(WindowsLatin)!;
            (lines, isValid) = Check(encoding);
            if (!start.Contains((byte)0))
            {
                reading.Note($"{reading.Name} is not UTF-8, so it is read as windows-1252. "
                    + $"If its letters look wrong, pass {reading.Options.Names.Encoding}.");
            }
        }

        if (!isValid)
        {
            throw reading.Error(
                lines,
                $"is not valid {encoding.WebName}. Correct it, or name a data file's code page with {reading.Options.Names.Encoding}.");
        }

        LineCount = lines;
    }

    /// <summary>The number of lines, unless the file mixes its line ends.</summary>
    public int LineCount { get; }

    /// <summary>The text from its start.</summary>
    public ChunkReader Open()
    {
        var stream = bytes.Open();
        var utf8 = encoding.CodePage == Encoding.UTF8.CodePage ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
        return new(utf8, bytes.Length, reading);
    }

    /// <summary>Enough lines to tell the format by.</summary>
    public string[] FirstLines()
    {
        const int FormatBytes = 1 << 18;
        using var reader = Open();
        return reader.Read(bytes: FormatBytes) is { } chunk ? SplitAndRelease(chunk) : [];
    }

    /// <summary>Each line with its number, from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        using var reader = Open();
        while (reader.Read() is { } chunk)
        {
            string[] lines = SplitAndRelease(chunk);
            for (int i = 0; i < lines.Length; i++)
            {
                yield return (chunk.FirstLine + i, lines[i]);
            }
        }
    }

    private static string[] SplitAndRelease(Chunk chunk)
    {
        string text = Encoding.UTF8.GetString(chunk.Text[..^1]);
        chunk.Release();
        return text.Split('\n');
    }

    /// <summary>In UTF-16, every digit and delimiter has a zero byte, always on the same side.</summary>
    private static Encoding? FindUtf16(byte[] start)
    {
        const int Rarity = 8;
        int evenZeros = 0;
        int oddZeros = 0;
        for (int i = 0; i + 1 < start.Length; i += 2)
        {
            evenZeros += start[i] == 0 ? 1 : 0;
            oddZeros += start[i + 1] == 0 ? 1 : 0;
        }

        int most = Math.Max(evenZeros, oddZeros);
        if (most <= start.Length / Rarity || Math.Min(evenZeros, oddZeros) >= most / Rarity)
        {
            return null;
        }

        return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Decodes everything. The lines are counted up to the first bytes that are not valid.</summary>
    private (int Lines, bool IsValid) Check(Encoding candidate)
    {
        var decoder = candidate.GetDecoder();
        bool isAsciiSoFar = candidate.CodePage == Encoding.UTF8.CodePage;
        decoder.Fallback = DecoderFallback.ExceptionFallback;
        byte[] page = new byte[ByteSource.PageBytes];
        char[] letters = new char[candidate.GetMaxCharCount(page.Length)];
        using var stream = bytes.Open();
        int lines = 1;
        int count;
        do
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            count = stream.Read(page);

            // ASCII is valid UTF-8, and leaves the decoder nothing to remember.
            isAsciiSoFar = isAsciiSoFar && Ascii.IsValid(page.AsSpan(0, count));
            try
            {
                decoder.GetChars(isAsciiSoFar ? [] : page.AsSpan(0, count), letters, flush: count == 0);
            }
            catch (DecoderFallbackException error)
            {
                return (lines + CountLineEnds(page.AsSpan(0, Math.Clamp(error.Index, 0, count))), false);
            }

            lines += CountLineEnds(page.AsSpan(0, count));
        }
        while (count > 0);

        return (lines, true);

        static int CountLineEnds(ReadOnlySpan<byte> text) => text.Count(text.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r');
    }

    /// <summary>Text in a code page seldom forms UTF-8 by chance, so a few bad bytes among good sequences are damage.</summary>
    private bool IsDamagedUtf8()
    {
        using var reader = new StreamReader(bytes.Open(), Encoding.UTF8, detectEncodingFromByteOrderMarks: false);
        char[] page = new char[ByteSource.PageBytes];
        int good = 0;
        int bad = 0;
        for (int count = reader.Read(page); count > 0; count = reader.Read(page))
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            foreach (char letter in page.AsSpan(0, count))
            {
                bad += letter == '\uFFFD' ? 1 : 0;
                good += letter != '\uFFFD' && !char.IsAscii(letter) ? 1 : 0;
            }
        }

        return good >= bad;
    }
}
