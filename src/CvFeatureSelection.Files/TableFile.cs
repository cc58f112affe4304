using CvFeatureSelection.Files;

namespace CvFeatureSelection;

/// <summary>
/// Reads delimited text, Excel workbooks, Parquet, Arrow, JSON Lines, NumPy's arrays, ARFF and LIBSVM, also packed with gzip or zip.
/// The content tells the format, the encoding, the delimiter, the decimal mark and the header; a file's name plays no part.
/// </summary>
/// <example><code>FeatureTable table = TableFile.Read("customers.xlsx");</code></example>
public static class TableFile
{
    /// <summary>Reads a file.</summary>
    /// <param name="path">The file, or a folder of Parquet parts.</param>
    /// <param name="options">What is known about the file. All else is detected.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    /// <exception cref="InvalidDataException">The file is no table, or is too large. The message names the cause and the place.</exception>
    public static FeatureTable Read(string path, TableFileOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var reading = new Reading(path, options ?? new(), cancellationToken);
        return ColumnTyping.ToFeatureTable(FileFormats.Read(reading));
    }

    /// <summary>Reads the rest of a stream, and leaves it open.</summary>
    /// <param name="stream">The file's bytes. It need not be able to seek.</param>
    /// <param name="options">What is known about the file. All else is detected.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidDataException">The file is no table, or is too large. The message names the cause and the place.</exception>
    public static FeatureTable Read(Stream stream, TableFileOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var reading = new Reading("The stream", options ?? new(), cancellationToken);
        return ColumnTyping.ToFeatureTable(FileFormats.Read(ByteSource.FromStream(stream, reading), reading));
    }
}
