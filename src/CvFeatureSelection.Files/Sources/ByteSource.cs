namespace CvFeatureSelection.Files;

/// <summary>Bytes within the size limit that can be read any number of times, so that no reader has to hold them all.</summary>
/// <param name="Length">The number of bytes.</param>
/// <param name="Open">Gives a new stream from the first byte on.</param>
internal sealed record ByteSource(int Length, Func<Stream> Open)
{
    /// <summary>How much a pass over the bytes takes at a time: within the cache, and off the large object heap.</summary>
    public const int PageBytes = 1 << 16;

    /// <summary>The file that <paramref name="reading"/> names.</summary>
    public static ByteSource FromFile(Reading reading)
    {
        string path = reading.Name;
        if (!File.Exists(path))
        {
            string fault = Directory.Exists(path) ? $"{path} is a folder, not a file." : $"The file {path} does not exist.";
            throw new FileNotFoundException(fault, path);
        }

        // Excel keeps the file that it shows open for writing.
        FileStream Open() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var file = Open();

        // A pipe or a device has no length until it ends, and gives its bytes only once.
        if (!file.CanSeek || file.Length == 0)
        {
            return FromStream(file, reading);
        }

        FileLimits.CheckBytes(path, file.Length);
        return new((int)file.Length, Open);
    }

    /// <summary>A copy of the rest of a stream.</summary>
    public static ByteSource FromStream(Stream stream, Reading reading)
    {
        var pages = new List<byte[]>();
        int length = 0;
        byte[] page = new byte[PageBytes];
        int count;
        do
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            count = stream.ReadAtLeast(page, page.Length, throwOnEndOfStream: false);
            length += count;
            FileLimits.CheckBytes(reading.Name, length);
            pages.Add(page[..count]);
        }
        while (count == page.Length);

        return new(length, () => new ForwardStream(pages.Select(bytes => new MemoryStream(bytes))));
    }

    /// <summary>The first bytes, or all if there are fewer.</summary>
    public byte[] ReadStart(int count)
    {
        using var stream = Open();
        byte[] start = new byte[Math.Min(count, Length)];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return length == start.Length ? start : start[..length];
    }

    /// <summary>A stream for formats whose index is at their end.</summary>
    public Stream OpenSeekable()
    {
        var stream = Open();
        if (stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return new MemoryStream(ReadStart(Length));
    }
}
