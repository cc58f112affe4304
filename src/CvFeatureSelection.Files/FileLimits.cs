namespace CvFeatureSelection.Tool;

/// <summary>The sizes past which a file is refused, before it can exhaust memory.</summary>
internal static class Limits
{
    public const int Bytes = 500_000_000, Columns = 20_000, Cells = 50_000_000;

    public static void CheckShape(string path, long rows, long columns)
    {
        if (columns > Columns || rows * columns > Cells)
        {
            throw new InputException(columns > Columns
                ? $"{path} is too wide: it comes to {columns:N0} columns, and the limit is {Columns:N0}."
                : $"{path} is too large: it comes to {rows:N0} rows or more of {columns:N0} columns, and the limit is {Cells:N0} cells.");
        }
    }
}
