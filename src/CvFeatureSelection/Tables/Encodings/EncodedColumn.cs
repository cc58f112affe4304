using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>Offers richer versions of a column, of which a test may take one.</summary>
internal delegate IEnumerable<EncodedColumn> ColumnUpgrader(EncodedColumn present);

/// <summary>A table's column with all its blocks, side by side. They are selected together.</summary>
internal sealed class EncodedColumn
{
    private readonly bool isScaled;

    /// <summary>The column with all the blocks that the encoders offer it.</summary>
    public EncodedColumn(ReadColumn column, ColumnEncoder[] encoders, TableForm form, EncodingDetail detail)
        : this(column, Offered(column, encoders, form, detail), detail.IsScaled)
    {
    }

    private EncodedColumn(ReadColumn column, ColumnBlock[] blocks, bool isScaled)
    {
        Debug.Assert(blocks.Length > 0, "A recipe has an encoder for every kind of column.");
        this.isScaled = isScaled;
        Column = column;
        Blocks = blocks;
        Width = blocks.Sum(block => block.Width);
    }

    public ReadColumn Column { get; }

    /// <summary>First the column's curve, categories or words, and then what has been added to that.</summary>
    public ColumnBlock[] Blocks { get; }

    /// <summary>The number of matrix columns.</summary>
    public int Width { get; }

    /// <summary>Each matrix column's mean over the training rows.</summary>
    public IEnumerable<double> Means => isScaled ? new double[Width] : Blocks.SelectMany(block => block.Encoding.Means);

    /// <summary>What was found in the column, and what the blocks have to add.</summary>
    public string Description =>
        string.Join(", ", Blocks.Select(block => block.Encoding.Note).OfType<string>().Prepend(Column.Description));

    public bool DiffersFromSimplerForm => Array.Exists(Blocks, block => block.Encoding.DiffersFromSimplerForm);

    /// <summary>The column with one more block.</summary>
    public EncodedColumn With(ColumnEncoding added, ReadColumn cells) => new(Column, [.. Blocks, new(added, cells)], isScaled);

    /// <summary>The column with another first block.</summary>
    public EncodedColumn WithFirst(ColumnEncoding first, ReadColumn cells) => new(Column, [new(first, cells), .. Blocks[1..]], isScaled);

    /// <summary>The column with its scaled blocks wider by a factor.</summary>
    public EncodedColumn Emphasised(double factor) =>
        new(Column, Array.ConvertAll(Blocks, block => new ColumnBlock(block.Encoding, block.Column) { Emphasis = factor }), isScaled);

    /// <summary>Writes some rows into a matrix.</summary>
    /// <param name="rows">The table's rows.</param>
    /// <param name="cells">The matrix, from this column's first cell in the first of those rows on.</param>
    /// <param name="stride">The width of the matrix.</param>
    public void Encode(ReadOnlySpan<int> rows, Span<double> cells, int stride)
    {
        int first = 0;
        foreach (var block in Blocks)
        {
            if (isScaled)
            {
                block.Write(rows, cells[first..], stride);
            }
            else
            {
                block.WriteAsEncoded(rows, cells[first..], stride);
            }

            first += block.Width;
        }
    }

    /// <summary>A term for each block.</summary>
    /// <param name="weights">For each score, the weights of the matrix columns.</param>
    public IEnumerable<TableTerm> ToTerms(double[][] weights)
    {
        int first = 0;
        foreach (var block in Blocks)
        {
            var range = first..(first + block.Width);
            double[][] own = Array.ConvertAll(weights, ofScore => ofScore[range]);
            yield return isScaled ? block.ToTerm(own) : block.Encoding.ToTerm(own);
            first += block.Width;
        }
    }

    /// <summary>How the rows spread over each block's term.</summary>
    public IEnumerable<ValueSpread> Spreads() => Blocks.Select(block => block.Encoding.Spread()
        ?? new(binEdges: [], counts: [], otherCount: Column.Values.Length - Column.MissingCount, Column.MissingCount));

    private static ColumnBlock[] Offered(ReadColumn column, ColumnEncoder[] encoders, TableForm form, EncodingDetail detail) =>
        [.. encoders.Select(offer => offer(column, form, detail)).OfType<ColumnEncoding>().Select(one => new ColumnBlock(one, column))];
}
