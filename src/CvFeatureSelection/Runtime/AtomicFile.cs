namespace CvFeatureSelection;

/// <summary>Writes a file whole or not at all: beside its place first, then renamed into it.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8 with line feeds. If anything fails, an existing file is left as it was.</summary>
    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>If anything fails, an existing file is left as it was.</summary>
    public static void WriteBytes(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var target = new FileInfo(path);
        if (target.DirectoryName == "/dev" || Directory.Exists(path))
        {
            throw new IOException($"Cannot write '{path}': it is a folder or a device, not a file.");
        }

        // A rename would replace a link, not the file behind it.
        target = target.LinkTarget is null ? target : new FileInfo(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        if (target.Directory is not { Exists: true } folder)
        {
            throw new DirectoryNotFoundException($"Cannot write '{path}': the folder '{target.DirectoryName}' does not exist.");
        }

        string draft = Path.Combine(folder.FullName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            WriteDraft(draft, target, write);
            File.Move(draft, target.FullName, overwrite: true);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new UnauthorizedAccessException($"Cannot write '{path}': the file or its folder is read-only.", denied);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static void WriteDraft(string draft, FileInfo target, Action<Stream> write)
    {
        if (target.Exists && target.IsReadOnly)
        {
            throw new UnauthorizedAccessException();
        }

        using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        if (target.Exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
        }

        write(stream);
        stream.Flush(flushToDisk: true);
    }
}
