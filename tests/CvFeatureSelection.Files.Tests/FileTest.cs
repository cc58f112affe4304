using System.IO.Compression;
using System.Text;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Reads files from memory, and keeps the notes.</summary>
public abstract class FileTest
{
    private protected List<string> Notes { get; } = [];

    private protected static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private protected static byte[] Sample(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "samples", name));

    private protected static object[] Cells(FeatureColumn column) => [.. Enumerable.Range(0, column.RowCount).Select(row => column[row])];

    /// <summary>The table as lines of cells between bars, the names first.</summary>
    private protected static string[] Show(FeatureTable table) =>
    [
        string.Join('|', table.ColumnNames),
        .. Enumerable.Range(0, table.RowCount).Select(row => string.Join('|', table.Columns.Select(column => column.GetText(row)))),
    ];

    private protected static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    private protected static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    private protected FeatureTable Read(string text, TableFileOptions options = null) => Read(Utf8(text), options);

    private protected FeatureTable Read(byte[] bytes, TableFileOptions options = null) =>
        TableFile.Read(new MemoryStream(bytes), (options ?? new()) with { OnNote = Notes.Add });

    private protected void ShouldRefuse(string text, string message) => ShouldRefuse(Utf8(text), message);

    private protected void ShouldRefuse(byte[] bytes, string message, TableFileOptions options = null) =>
        this.Invoking(test => test.Read(bytes, options)).Should().Throw<InvalidDataException>().WithMessage($"*{message}*");
}
