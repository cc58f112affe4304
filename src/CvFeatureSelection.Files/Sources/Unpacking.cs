using System.IO.Compression;
using System.IO.Hashing;

namespace CvFeatureSelection.Files;

/// <summary>
/// Opens gzip and zip files. Each is first unpacked only to be measured, so that one past the size limit is refused in constant memory.
/// </summary>
internal static class Unpacking
{
    private const string GzipFormat = "gzip";
    private const string ZipFormat = "a workbook or a zip archive";

    private static ReadOnlySpan<byte> EndMark => "\0the end of all members\0"u8;

    public static ByteSource Gunzip(ByteSource packed, Reading reading)
    {
        foreach (int end in PossibleEnds(packed))
        {
            Stream Open() => new ForwardStream([packed.Open()]) { MostBytes = end };
            if (MeasureWholeMembers(Open(), reading) is { } length)
            {
                return new((int)length, () => new GZipStream(Open(), CompressionMode.Decompress));
            }
        }

        throw reading.Error($"cannot be read as {GzipFormat}: it is damaged or cut short.");
    }

    /// <summary>The one file in a zip archive, or null if the archive is a workbook.</summary>
    public static ByteSource? Unzip(ByteSource packed, Reading reading)
    {
        using var stream = packed.OpenSeekable();
        using var archive = reading.Decode(ZipFormat, () => new ZipArchive(stream));
        var entries = reading.Decode(ZipFormat, () => archive.Entries.Where(IsContent).ToList());

        // An entry never gives more than the length that it declares.
        long declared = 0;
        foreach (var entry in archive.Entries)
        {
            FileLimits.CheckUnpackedBytes(reading.Name, entry.Length);
            declared += entry.Length;
            FileLimits.CheckUnpackedBytes(reading.Name, declared);
        }

        RefuseUnreadPacking(stream, entries, reading);
        if (entries.Exists(entry => entry.FullName == "[Content_Types].xml"))
        {
            return null;
        }

        if (entries.Exists(entry => entry.FullName == "mimetype"))
        {
            throw reading.Error("is an OpenDocument file, which is not read. Save it as an Excel workbook or as CSV.");
        }

        if (entries is not [var only])
        {
            string names = entries.Count == 0 ? "" : $": {Phrases.List(entries.Select(entry => entry.FullName))}";
            throw reading.Error($"is a zip archive of {Phrases.Count(entries.Count, "file")}{names}. Unpack the one to read.");
        }

        // ZipArchive does not check what it unpacks.
        using var content = reading.Decode(ZipFormat, only.Open);
        var checksum = new Crc32();
        long length = reading.Decode(ZipFormat, () => Measure(content, reading, checksum.Append));
        if (checksum.GetCurrentHashAsUInt32() != only.Crc32)
        {
            throw reading.Error($"cannot be read as {ZipFormat}: it is damaged, cut short or protected.");
        }

        return new((int)length, () => OpenOnlyEntry(packed));
    }

    /// <summary>Tapes and block devices pad a file with zeros. But a member ends in some zeros of its own.</summary>
    private static IEnumerable<int> PossibleEnds(ByteSource packed)
    {
        // An empty member has this many: the last byte of its data, its checksum and its length.
        const int MostOwnZeros = 9;
        yield return packed.Length;

        using var stream = packed.Open();
        byte[] page = new byte[ByteSource.PageBytes];
        int unpadded = 0;
        for (int position = 0, count; (count = stream.Read(page)) > 0; position += count)
        {
            int length = page.AsSpan(0, count).TrimEnd((byte)0).Length;
            unpadded = length > 0 ? position + length : unpadded;
        }

        for (int end = unpadded; end <= unpadded + MostOwnZeros && end < packed.Length; end++)
        {
            yield return end;
        }
    }

    /// <summary>What the bytes unpack to, or null if they are not whole members.</summary>
    private static long? MeasureWholeMembers(Stream packed, Reading reading)
    {
        // GZipStream takes a file that is cut short for a whole one. A member appended to the file comes out only after a whole one.
        using var marked = new GZipStream(new ForwardStream([packed, PackedEndMark()]), CompressionMode.Decompress);
        byte[] end = new byte[EndMark.Length];
        try
        {
            long length = Measure(marked, reading, page => KeepLast(end, page)) - end.Length;
            return end.AsSpan().SequenceEqual(EndMark) ? length : null;
        }
        catch (Exception error) when (Reading.IsDecoderFault(error))
        {
            return null;
        }
    }

    /// <summary>ZipArchive does not tell how an entry is packed, so that is looked up in the directory at the archive's end.</summary>
    private static void RefuseUnreadPacking(Stream archive, List<ZipArchiveEntry> entries, Reading reading)
    {
        const int MethodOffset = 10;
        if (entries.Exists(entry => entry.IsEncrypted))
        {
            throw reading.Error("is a zip archive with a password. Unpack it.");
        }

        byte[] tail = new byte[Math.Min(archive.Length, ByteSource.PageBytes)];
        archive.Seek(-tail.Length, SeekOrigin.End);
        archive.ReadExactly(tail);
        var directory = tail.AsSpan();
        for (int left = entries.Count; left > 0 && directory.LastIndexOf("PK\x01\x02"u8) is >= 0 and int record; left--)
        {
            string? method = tail.ElementAtOrDefault(record + MethodOffset) switch
            {
                12 => "bzip2",
                14 => "LZMA",
                93 => "zstd",
                95 => "xz",
                98 => "PPMd",
                _ => null,
            };
            directory = method is null
                ? directory[..record]
                : throw reading.Error($"is a zip archive that is compressed with {method}, which is not read. Unpack it.");
        }
    }

    private static ForwardStream OpenOnlyEntry(ByteSource packed)
    {
        var stream = packed.OpenSeekable();
        var content = new ZipArchive(stream).Entries.Single(IsContent).Open();
        return new([content]) { Underlying = stream };
    }

    /// <summary>Folders are no content, nor is what macOS adds to every archive.</summary>
    private static bool IsContent(ZipArchiveEntry entry) =>
        entry.Name is not ("" or ".DS_Store") && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    /// <summary>Reads a stream to its end, shows each page to <paramref name="look"/>, and keeps nothing.</summary>
    private static long Measure(Stream unpacked, Reading reading, Action<ReadOnlySpan<byte>> look)
    {
        byte[] page = new byte[ByteSource.PageBytes];
        long length = 0;
        int count;
        do
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            count = unpacked.Read(page);
            length += count;
            FileLimits.CheckUnpackedBytes(reading.Name, length);
            look(page.AsSpan(0, count));
        }
        while (count > 0);

        return length;
    }

    /// <summary>Shifts a page into the window of the last bytes seen.</summary>
    private static void KeepLast(Span<byte> window, ReadOnlySpan<byte> page)
    {
        int count = Math.Min(window.Length, page.Length);
        window[count..].CopyTo(window);
        page[^count..].CopyTo(window[^count..]);
    }

    private static MemoryStream PackedEndMark()
    {
        var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(EndMark);
        }

        member.Position = 0;
        return member;
    }
}
