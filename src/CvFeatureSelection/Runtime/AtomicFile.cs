namespace CvFeatureSelection;

/// <summary>Writes a file whole or not at all: beside its place first, then renamed into it.</summary>
internal static class AtomicFile
{
    /// <summary>
    /// Writes UTF-8 with line feeds. If anything fails, an existing file is left as it was. A pipe, a device or an open descriptor
    /// such as /dev/stdout has no content to replace, and is written to.
    /// </summary>
    public static void Write(string path, Action<TextWriter> write)
    {
        void WriteText(Stream stream)
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        }

        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var special = SpecialFile.OpenToWrite(path);
        if (special is null)
        {
            WriteBytes(path, WriteText);
            return;
        }

        try
        {
            WriteText(special);
        }
        catch (IOException failure)
        {
            throw Naming(path, failure, writtenFile: special.Name);
        }
    }

    /// <summary>For a file that is to be read back. If anything fails, an existing one is left as it was.</summary>
    public static void WriteBytes(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // A rename would replace a link, not the file behind it.
        var target = SpecialFile.FollowLinks(path);
        if (target.DirectoryName == "/dev" || Directory.Exists(path))
        {
            throw new IOException($"Cannot write '{path}': it is a folder or a device, not a file.");
        }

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
        catch (IOException failure)
        {
            throw Naming(path, failure, writtenFile: draft);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>The failure, told of the path that the caller gave. The runtime's message names the file that was open.</summary>
    private static IOException Naming(string path, IOException failure, string writtenFile)
    {
        string cause = failure.Message
            .Replace($" : '{writtenFile}'", "", StringComparison.Ordinal)
            .Replace(writtenFile, path, StringComparison.Ordinal);
        return new($"Cannot write '{path}': {cause.TrimEnd('.')}.", failure) { HResult = failure.HResult };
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
