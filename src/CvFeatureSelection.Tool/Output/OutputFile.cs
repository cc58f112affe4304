namespace CvFeatureSelection.Tool;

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
            if (string.IsNullOrWhiteSpace(path))
            {
                throw new InputException("An output's path is empty.");
            }

            var file = new FileInfo(Resolve(path));
            bool isFree = taken.Add(file.FullName);
            if ((isFree ? FindFault(path, file) : "the command already reads or writes that file") is { } fault)
            {
                throw new InputException($"Cannot write {path}: {fault}. Choose another path.");
            }
        }
    }

    /// <summary>Writes the file whole or not at all, and says so.</summary>
    public static void Write(string path, Terminal terminal, Action<TextWriter> write)
    {
        AtomicFile.Write(path, write);
        terminal.Tell($"Wrote {path}.");
    }

    private static string? FindFault(string path, FileInfo file)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            return "it is a folder";
        }

        if (file.DirectoryName == "/dev" || Path.GetDirectoryName(path) is "/dev" or "/dev/fd")
        {
            return "it is a device";
        }

        if (!Directory.Exists(file.DirectoryName))
        {
            return "its folder does not exist";
        }

        return (file.Exists && file.IsReadOnly) || !CanCreateIn(file.DirectoryName) ? "it or its folder is read-only" : null;
    }

    private static bool CanCreateIn(string folder)
    {
        try
        {
            File.Create(Path.Join(folder, $".{Guid.NewGuid():N}.tmp"), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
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
        if (new FileInfo(path).LinkTarget is not { } target)
        {
            return path;
        }

        return links < MostLinks
            ? Resolve(Path.Combine(parent, target), links + 1)
            : throw new InputException($"The link {path} leads in a circle.");
    }
}
