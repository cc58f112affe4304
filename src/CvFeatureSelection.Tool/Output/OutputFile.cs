namespace CvFeatureSelection.Tool;

/// <summary>Keeps output from harming an input, and from being left half written.</summary>
internal static class OutputFile
{
    private const int MostLinks = 40;

    /// <summary>Refuses, before any work is done, outputs that cannot be written or would replace another file of the command.</summary>
    /// <param name="inputs">The files that the command reads.</param>
    /// <param name="outputs">The files, pipes or devices that it writes; null for those not asked for.</param>
    /// <param name="checkpoint">A file that it writes and reads back, if any.</param>
    public static void Check(string[] inputs, string?[] outputs, string? checkpoint = null)
    {
        // Whether letter case tells files apart depends on the volume, so it is never relied on.
        var taken = inputs.Where(File.Exists).Select(input => Resolve(input)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (string path in outputs.Append(checkpoint).OfType<string>())
        {
            if (string.IsNullOrWhiteSpace(path))
            {
                throw new InputException("An output's path is empty.");
            }

            var file = new FileInfo(Resolve(path));
            bool isFree = IsDevice(file) || taken.Add(file.FullName);
            bool isReadBack = path == checkpoint;
            if ((isFree ? FindFault(path, file, isReadBack) : "the command already reads or writes that file") is { } fault)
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

    private static string? FindFault(string path, FileInfo file, bool isReadBack)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            return "it is a folder";
        }

        if (!isReadBack && File.Exists(path) && SpecialFile.MayBe(path))
        {
            // A pipe or a device needs no draft beside it.
            return file.Exists && file.IsReadOnly ? "it is read-only" : null;
        }

        if (IsDevice(file) || Path.GetDirectoryName(path) is "/dev" or "/dev/fd")
        {
            return isReadBack ? "it is a device" : "there is no such device";
        }

        if (!Directory.Exists(file.DirectoryName))
        {
            return "its folder does not exist";
        }

        return (file.Exists && file.IsReadOnly) || !CanCreateIn(file.DirectoryName) ? "it or its folder is read-only" : null;
    }

    private static bool IsDevice(FileInfo file) => file.DirectoryName is "/dev" or "/dev/pts";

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
