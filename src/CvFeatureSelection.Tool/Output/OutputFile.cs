namespace CvFeatureSelection.Tool.Output;

/// <summary>Keeps output from harming an input, and from being left half written.</summary>
internal static class OutputFile
{
    private const int MostLinks = 40;

    /// <summary>Refuses, before any work is done, outputs that cannot be written or would replace another file of the command.</summary>
    public static void Check(string[] inputs, params string?[] outputs)
    {
        // Whether letter case tells files apart depends on the volume, so it is never relied on.
        var taken = inputs.Where(File.Exists).Select(input => Resolve(input)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (string path in outputs.OfType<string>())
        {
            var file = new FileInfo(
                string.IsNullOrWhiteSpace(path) ? throw new InputException("An output's path is empty.") : Resolve(path));
            string? fault = !taken.Add(file.FullName) ? "the command already reads or writes that file"
                : Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? "it is a folder"
                : file.DirectoryName == "/dev" || Path.GetDirectoryName(path) is "/dev" or "/dev/fd" ? "it is a device"
                : !Directory.Exists(file.DirectoryName) ? "its folder does not exist"
                : (file.Exists && file.IsReadOnly) || !CanCreate(Draft(file.FullName)) ? "it or its folder is read-only"
                : null;
            if (fault is not null)
            {
                throw new InputException($"Cannot write {path}: {fault}. Choose another path.");
            }
        }
    }

    /// <summary>Writes UTF-8 beside the file, and renames that into place.</summary>
    public static void Write(string path, Action<TextWriter> write)
    {
        string target = Resolve(path), draft = Draft(target);
        try
        {
            using (var stream = File.Create(draft))
            using (var writer = new StreamWriter(stream))
            {
                if (File.Exists(target) && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                }

                write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string Draft(string target) => Path.Join(Path.GetDirectoryName(target), $".{Guid.NewGuid():N}.tmp");

    private static bool CanCreate(string path)
    {
        try
        {
            File.Create(path, 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>The full path, with the links among its folders followed too.</summary>
    private static string Resolve(string path, int links = 0)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        parent = Resolve(parent, links);
        path = Path.Join(parent, Path.GetFileName(path));
        return new FileInfo(path).LinkTarget is not { } target ? path
            : links < MostLinks ? Resolve(Path.Combine(parent, target), links + 1)
            : throw new InputException($"The link {path} leads in a circle.");
    }
}
