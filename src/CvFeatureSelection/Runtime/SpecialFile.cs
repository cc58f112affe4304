namespace CvFeatureSelection;

/// <summary>
/// Tells pipes, devices and open descriptors from the files that a rename may replace. .NET does not give a file's type, but on Unix
/// pipes and devices have the length 0, and only an ordinary file can be truncated.
/// </summary>
internal static class SpecialFile
{
    /// <summary>Whether it may be one, as far as that shows without opening it, which a pipe's reader would notice.</summary>
    public static bool MayBe(string path) => IsDeviceOrDescriptor(path) || FollowLinks(path) is { Exists: true, Length: 0 };

    /// <summary>Null if the path is an ordinary file, or none yet. Opening a named pipe waits for its reader.</summary>
    public static FileStream? OpenToWrite(string path)
    {
        if (!MayBe(path))
        {
            return null;
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek)
        {
            return stream;
        }

        // A descriptor may lead to a log, which must keep what it has.
        if (IsDeviceOrDescriptor(path) || !CanTruncate(stream))
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        stream.Dispose();
        return null;
    }

    /// <summary>The file at the end of any links, which need not exist.</summary>
    public static FileInfo FollowLinks(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file : new(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>Whether its name says so, or that of a link on the way to it.</summary>
    private static bool IsDeviceOrDescriptor(string path)
    {
        // This throws if the links lead in a circle.
        _ = FollowLinks(path);
        FileSystemInfo? file = new FileInfo(path);
        while (file is not null && !IsNamedAsOne(file.FullName))
        {
            file = file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: false);
        }

        return file is not null;
    }

    private static bool IsNamedAsOne(string fullName) => OperatingSystem.IsWindows()
        ? fullName.StartsWith(@"\\.\", StringComparison.Ordinal)
        : fullName.Split('/') is ["", "dev", "fd", _] or ["", "proc", _, "fd", _];

    private static bool CanTruncate(FileStream empty)
    {
        try
        {
            empty.SetLength(empty.Length);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
