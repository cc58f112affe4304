namespace CvFeatureSelection.Files;

/// <summary>The rows of one chunk of a delimited file, and what was odd about them.</summary>
internal sealed class ParsedChunk
{
    public int RowCount { get; set; }

    public List<CellBlock> Blocks { get; } = [];

    /// <summary>
    /// Where a quoted cell could hold whole rows: two stray quotes in one column make a valid cell of the rows between them.
    /// </summary>
    public List<string> SwallowingPlaces { get; } = [];

    public List<string> RepeatedHeaderPlaces { get; } = [];
}
