using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>Reads a folder of Parquet parts as one table, as Spark, Hive, Dask, DuckDB and pyarrow write them.</summary>
internal static partial class ParquetFolder
{
    // A limit also ends a link that leads back to its own folder.
    private const int DeepestFolder = 12;
    private const string MissingPartition = "__HIVE_DEFAULT_PARTITION__";

    public static CellTable Read(Reading reading)
    {
        RefuseVersionedTable(reading);
        var parts = new List<ParquetPart>();
        var others = new List<string>();
        long bytes = 0;
        foreach (string path in ListFiles(reading.Name, depth: 0))
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            string place = Path.GetRelativePath(reading.Name, path);
            var part = reading with { Name = path };
            if (IsPart(path))
            {
                parts.Add(new(ByteSource.FromFile(part), part, ReadPartition(place)));
                bytes += parts[^1].Source.Length;
                FileLimits.CheckBytes(reading.Name, bytes);
            }
            else
            {
                others.Add(place);
            }
        }

        if (parts.Count == 0)
        {
            throw new FileNotFoundException($"{reading.Name} is a folder, and holds no Parquet parts. Name a file.", reading.Name);
        }

        string skipped = others.Count == 0 ? "" : $" Skipped what is not Parquet: {Phrases.List(others)}.";
        reading.Note($"Read {Phrases.Count(parts.Count, "Parquet part")} of {reading.Name} as one table.{skipped}");
        return ParquetFile.Read(parts, reading);
    }

    /// <summary>Such a table keeps the parts that it has replaced, and only its log says which count.</summary>
    private static void RefuseVersionedTable(Reading reading)
    {
        bool Has(string folder) => Directory.Exists(Path.Combine(reading.Name, folder));
        bool isIceberg = Has("metadata") && Directory.EnumerateFiles(Path.Combine(reading.Name, "metadata"), "*.metadata.json").Any();
        if (Has("_delta_log") || Has(".hoodie") || isIceberg)
        {
            throw reading.Error("is a table of Delta Lake, Hudi or Iceberg, whose parts may be out of date. Export it as plain Parquet.");
        }
    }

    /// <summary>The files in the order of their names, with part 2 before part 10, and without the writers' marks and checksums.</summary>
    private static IEnumerable<string> ListFiles(string folder, int depth)
    {
        const int LongestNumber = 20;
        static bool IsHidden(string name) => name.StartsWith('.') || (name.StartsWith('_') && !name.Contains('='));
        return Directory.EnumerateFileSystemEntries(folder)
            .Where(path => !IsHidden(Path.GetFileName(path)))
            .OrderBy(path => Digits().Replace(Path.GetFileName(path), run => run.Value.PadLeft(LongestNumber, '0')), StringComparer.Ordinal)
            .SelectMany(path => !Directory.Exists(path) ? [path] : depth < DeepestFolder ? ListFiles(path, depth + 1) : []);
    }

    /// <summary>A file that is named as a part counts even if it is damaged, so that no rows go missing unnoticed.</summary>
    private static bool IsPart(string path)
    {
        if (path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // A pipe has no length, and would never open.
        if (new FileInfo(path).Length == 0)
        {
            return false;
        }

        using var file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[sizeof(long)];
        return ParquetFile.Matches(start[..file.Read(start)]);
    }

    /// <summary>A folder such as <c>year=2024</c> stands for a column that its parts leave out.</summary>
    private static List<(string Name, string Value)> ReadPartition(string place) =>
    [
        .. from folder in place.Split(Path.DirectorySeparatorChar)[..^1]
           let pair = Array.ConvertAll(folder.Split('=', 2), Uri.UnescapeDataString)
           where pair is [not "", _]
           select (pair[0], pair[1] == MissingPartition ? "" : pair[1]),
    ];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
