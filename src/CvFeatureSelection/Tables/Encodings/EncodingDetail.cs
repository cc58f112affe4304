namespace CvFeatureSelection;

/// <summary>How finely a table's columns are encoded.</summary>
/// <param name="MostCategories">The most categories of a column that get an effect of their own.</param>
/// <param name="MostPieces">The most pieces of a curve.</param>
internal sealed record EncodingDetail(int MostCategories, int MostPieces)
{
    /// <summary>The most numbers in the encoded matrix: 2 GB.</summary>
    public const long MostCells = 250_000_000;

    private const int MostRowsWithEveryLevel = 50_000;

    // From the finest to the coarsest.
    private static readonly EncodingDetail[] Ladder =
        [new(64, 4), new(48, 4), new(32, 4), new(32, 2), new(24, 2), new(16, 2), new(16, 1), new(12, 1), new(8, 1)];

    /// <summary>
    /// Whether the commonest category goes without a column. A column for every level lets the penalty treat them alike, but
    /// then only the penalty keeps the equations from being singular. Beside very many rows it is too slight to matter to the
    /// fit, and so slight that the proof would need double-double arithmetic, at several times the cost.
    /// </summary>
    public bool HasReferenceLevel { get; init; }

    /// <summary>Whether the matrix is centred and scaled block by block, so that the search must not standardise it again.</summary>
    public bool IsScaled { get; init; }

    /// <summary>The most words of a text that the caller wants read so.</summary>
    public int MostWords => 3 * MostCategories;

    /// <summary>The most matrix columns that allow a proof and keep so many rows within the limit of cells.</summary>
    public static int Widest(int rowCount) => (int)Math.Min(Limits.WidestProof, MostCells / rowCount);

    /// <summary>The finest encoding that is narrow enough for a proof and within the limit of cells; failing that, the coarsest.</summary>
    public static EncodingDetail For(ReadColumn[] columns, ColumnEncoder[] encoders, int rowCount, bool allowsCurves)
    {
        var form = allowsCurves ? TableForm.Curved : TableForm.AsGiven;
        var ladder = Array.ConvertAll(Ladder, detail => detail with { HasReferenceLevel = rowCount > MostRowsWithEveryLevel });
        if (columns.Length > Widest(rowCount))
        {
            return ladder[^1];
        }

        int Width(EncodingDetail detail) => columns.Sum(column => new EncodedColumn(column, encoders, form, detail).Width);
        return Array.Find(ladder, detail => Width(detail) <= Widest(rowCount)) ?? ladder[^1];
    }
}
