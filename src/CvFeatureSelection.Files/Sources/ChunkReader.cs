using System.Buffers;

namespace CvFeatureSelection.Files;

/// <summary>
/// Cuts UTF-8 into chunks that can be parsed apart. Every kind of line end becomes a line feed; a form feed or U+2028 is none.
/// </summary>
internal sealed class ChunkReader(Stream utf8, int expectedLength, Reading reading) : IDisposable
{
    public const int UsualBytes = 1 << 20;

    private const byte LineFeed = (byte)'\n';
    private const byte CarriageReturn = (byte)'\r';

    // The buffer holds text up to `converted`, and from there to `filled` the carriage returns whose meaning the next byte decides.
    private byte[] buffer = [];
    private int converted;
    private int filled;
    private int nextLine = 1;
    private bool hasEnded;

    /// <summary>Gives the length of the whole records at the start of some lines.</summary>
    public delegate int RecordMeasure(ReadOnlySpan<byte> lines);

    /// <summary>The next lines, or null at the end.</summary>
    /// <param name="wholeRecords">Where the lines may be cut, if not after any of them.</param>
    /// <param name="bytes">About how much to take.</param>
    public Chunk? Read(RecordMeasure? wholeRecords = null, int bytes = UsualBytes)
    {
        int length = Gather(wholeRecords, bytes);
        return length == 0 ? null : Take(length);
    }

    /// <summary>Passes over the lines before this one.</summary>
    public void SkipTo(int line)
    {
        while (nextLine < line)
        {
            int available = Gather(wholeRecords: null, UsualBytes);
            if (available == 0)
            {
                return;
            }

            int length = 0;
            for (int skipped = nextLine; skipped < line && length < available; skipped++)
            {
                length += buffer.AsSpan(length).IndexOf(LineFeed) + 1;
            }

            Take(length).Release();
        }
    }

    public void Dispose() => utf8.Dispose();

    /// <summary>Reads until the buffer starts with whole records or holds the rest of the text, and gives their length.</summary>
    private int Gather(RecordMeasure? wholeRecords, int bytes)
    {
        for (int size = Math.Min(bytes, expectedLength + ByteSource.PageBytes); ; size *= 2)
        {
            Fill(size);
            if (hasEnded)
            {
                return converted;
            }

            var lines = buffer.AsSpan(0, buffer.AsSpan(0, converted).LastIndexOf(LineFeed) + 1);
            int length = wholeRecords is null ? lines.Length : wholeRecords(lines);
            if (length > 0)
            {
                return length;
            }

            if (size > FileLimits.RecordBytes)
            {
                CheckForNul(buffer.AsSpan(0, converted));
                throw reading.Error(
                    nextLine, $"is longer than {FileLimits.InMegabytes(FileLimits.RecordBytes)}, or opens a quote that is never closed.");
            }
        }
    }

    /// <summary>Tops the buffer up to one byte short of this size, which leaves room to end the last line.</summary>
    private void Fill(int size)
    {
        reading.Cancellation.ThrowIfCancellationRequested();
        int wanted = size - 1 - filled;
        if (hasEnded || wanted <= 0)
        {
            return;
        }

        if (buffer.Length < size)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(size);
            buffer.AsSpan(0, filled).CopyTo(larger);
            buffer = larger;
        }

        bool isFirst = nextLine == 1 && filled == 0;
        int count = utf8.ReadAtLeast(buffer.AsSpan(filled, wanted), wanted, throwOnEndOfStream: false);
        filled += count;
        hasEnded = count < wanted;
        ConvertLineEnds(from: isFirst ? LengthOfByteOrderMarks() : converted);
        if (hasEnded)
        {
            EndLastLine();
        }
    }

    private int LengthOfByteOrderMarks()
    {
        var mark = "\uFEFF"u8;
        int length = 0;
        while (buffer.AsSpan(length, filled - length).StartsWith(mark))
        {
            length += mark.Length;
        }

        return length;
    }

    /// <summary>Turns CR, CR LF, and the CR CR LF of a file that was converted twice, into LF.</summary>
    private void ConvertLineEnds(int from)
    {
        ReadOnlySpan<byte> rest = buffer.AsSpan(from, filled - from);
        while (true)
        {
            int next = rest.IndexOf(CarriageReturn);
            var plain = next < 0 ? rest : rest[..next];
            plain.CopyTo(buffer.AsSpan(converted));
            converted += plain.Length;
            rest = rest[plain.Length..];
            if (rest.IsEmpty || (!hasEnded && rest is [CarriageReturn] or [CarriageReturn, CarriageReturn]))
            {
                break;
            }

            int length = rest switch
            {
                [CarriageReturn, CarriageReturn, LineFeed, ..] => 3,
                [CarriageReturn, LineFeed, ..] => 2,
                _ => 1,
            };
            rest = rest[length..];
            buffer[converted] = LineFeed;
            converted++;
        }

        rest.CopyTo(buffer.AsSpan(converted));
        filled = converted + rest.Length;
    }

    /// <summary>Old Windows programs end a file with Ctrl-Z, and some pad it with zeros.</summary>
    private void EndLastLine()
    {
        converted = buffer.AsSpan(0, converted).TrimEnd("\x1A\0"u8).Length;
        if (converted > 0 && buffer[converted - 1] != LineFeed)
        {
            buffer[converted] = LineFeed;
            converted++;
        }

        filled = converted;
    }

    /// <summary>Hands the buffer over with its start, and goes on with a copy of the rest.</summary>
    private Chunk Take(int length)
    {
        var chunk = new Chunk(buffer, length, nextLine, isLast: hasEnded && length == filled);
        CheckForNul(chunk.Text);
        nextLine += chunk.Text.Count(LineFeed);

        var rest = buffer.AsSpan(length, filled - length);
        buffer = ArrayPool<byte>.Shared.Rent(hasEnded ? rest.Length : buffer.Length);
        rest.CopyTo(buffer);
        converted -= length;
        filled -= length;
        return chunk;
    }

    private void CheckForNul(ReadOnlySpan<byte> text)
    {
        int nul = text.IndexOf((byte)0);
        if (nul >= 0)
        {
            throw reading.Error($"is binary or damaged: {reading.Place(nextLine + text[..nul].Count(LineFeed))} holds a NUL character.");
        }
    }
}
