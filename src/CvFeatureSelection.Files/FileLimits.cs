namespace CvFeatureSelection.Files;

/// <summary>The sizes past which a file is refused, before it can exhaust memory. They hold for what a packed file unpacks to.</summary>
internal static class FileLimits
{
    public const int Bytes = 500 * Megabyte;
    public const int RecordBytes = 32 * Megabyte;
    public const int Columns = 100_000;
    public const int Cells = 50_000_000;

    // A label, an id and the like may come on top of the columns to select from.
    private const int SpareColumns = 20;

    private const int Megabyte = 1_000_000;

    public static string InMegabytes(int bytes) => Invariant($"{bytes / Megabyte} MB");

    public static void CheckBytes(string name, long bytes)
    {
        if (bytes > Bytes)
        {
            throw new InvalidDataException($"{name} is too large: the limit is {InMegabytes(Bytes)}.");
        }
    }

    public static void CheckUnpackedBytes(string name, long bytes)
    {
        if (bytes is > Bytes or < 0)
        {
            throw new InvalidDataException($"{name} is too large once unpacked: the limit is {InMegabytes(Bytes)}.");
        }
    }

    public static void CheckShape(string name, long rows, long columns)
    {
        if (columns > Columns + SpareColumns)
        {
            throw new InvalidDataException(
                Invariant($"{name} is too wide: it comes to {columns:N0} columns, and the limit is {Columns:N0}."));
        }

        if (rows > Cells / Math.Max(columns, 1))
        {
            throw new InvalidDataException(Invariant(
                $"{name} is too large: it comes to {rows:N0} rows or more of {columns:N0} columns, and the limit is {Cells:N0} cells."));
        }
    }
}
