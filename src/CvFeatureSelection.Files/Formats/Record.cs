namespace CvFeatureSelection.Files;

/// <summary>One of the first rows of a text file or a sheet, from which its layout is told.</summary>
/// <param name="Line">The line on which it starts, from 1.</param>
/// <param name="Cells">Its tidied cells, not all of them blank.</param>
internal sealed record Record(int Line, string[] Cells)
{
    private const int FewestSampled = 20;
    private const int MostSampled = 1000;
    private const int MostSampledCells = 50_000;

    public bool StartsWithQuote { get; init; }

    public bool HasBadQuote { get; init; }

    public int Filled => Cells.Length - Cells.AsSpan().Count("");

    public static bool IsEnough(int records, int cells) =>
        records >= MostSampled || (records >= FewestSampled && cells >= MostSampledCells);

    public string CellAt(int column) => column < Cells.Length ? Cells[column] : "";
}
