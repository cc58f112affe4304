using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>A table's column with all the blocks that the encoders offer it, side by side. They are selected together.</summary>
internal sealed class EncodedColumn
{
    private readonly ColumnEncoding[] blocks;

    public EncodedColumn(ReadColumn column, ColumnEncoder[] encoders, TableForm form, EncodingDetail detail)
    {
        Column = column;
        blocks = [.. encoders.Select(offer => offer(column, form, detail)).OfType<ColumnEncoding>()];
        Debug.Assert(blocks.Length > 0, "A recipe has an encoder for every kind of column.");
        Width = blocks.Sum(block => block.Width);
    }

    public ReadColumn Column { get; }

    /// <summary>The number of matrix columns.</summary>
    public int Width { get; }

    /// <summary>Each matrix column's mean over the training rows.</summary>
    public IEnumerable<double> Means => blocks.SelectMany(block => block.Means);

    /// <summary>What was found in the column, and what the blocks have to add.</summary>
    public string Description => string.Join(", ", blocks.Select(block => block.Note).OfType<string>().Prepend(Column.Description));

    public bool DiffersFromSimplerForm => Array.Exists(blocks, block => block.DiffersFromSimplerForm);

    /// <summary>Writes some rows into a matrix.</summary>
    /// <param name="rows">The table's rows.</param>
    /// <param name="cells">The matrix, from this column's first cell in the first of those rows on.</param>
    /// <param name="stride">The width of the matrix.</param>
    public void Encode(ReadOnlySpan<int> rows, Span<double> cells, int stride)
    {
        var values = Column.Values.Span;
        int first = 0;
        foreach (var block in blocks)
        {
            int width = block.Width;
            for (int i = 0; i < rows.Length; i++)
            {
                block.Encode(values[rows[i]], cells.Slice(i * stride + first, width));
            }

            first += width;
        }
    }

    /// <summary>A term for each block.</summary>
    /// <param name="weights">For each score, the weights of the matrix columns.</param>
    public IEnumerable<TableTerm> ToTerms(double[][] weights)
    {
        int first = 0;
        foreach (var block in blocks)
        {
            var range = first..(first + block.Width);
            yield return block.ToTerm(Array.ConvertAll(weights, ofScore => ofScore[range]));
            first += block.Width;
        }
    }

    /// <summary>The spread over the first term that has one.</summary>
    public ValueSpread Spread() =>
        blocks.Select(block => block.Spread()).FirstOrDefault(spread => spread is not null)
        ?? new(binEdges: [], counts: [], otherCount: Column.Values.Length - Column.MissingCount, Column.MissingCount);
}
