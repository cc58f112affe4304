namespace CvFeatureSelection;

/// <summary>A row's features: a constant of 1, and then some blocks, side by side.</summary>
internal sealed class BlockRow
{
    public BlockRow(IFeatureBlock[] blocks)
    {
        Blocks = blocks;
        Ranges = new Range[blocks.Length];
        Width = 1;
        foreach (var (index, block) in blocks.Index())
        {
            Ranges[index] = Width..(Width + block.Width);
            Width += block.Width;
        }
    }

    public IFeatureBlock[] Blocks { get; }

    /// <summary>Where each block lies.</summary>
    public Range[] Ranges { get; }

    public int Width { get; }

    /// <summary>Each feature's <see cref="IFeatureBlock.Signs"/>.</summary>
    public int[] Signs() => [0, .. Blocks.SelectMany(block => block.Signs)];

    /// <summary>Writes one or more rows of the training table into a matrix of this width.</summary>
    public void Write(ReadOnlySpan<int> rows, MatrixView<double> matrix)
    {
        int stride = (int)matrix.Stride;
        var cells = matrix.Start.First((rows.Length - 1) * stride + Width);
        for (int i = 0; i < rows.Length; i++)
        {
            cells[i * stride] = 1;
        }

        for (int index = 0; index < Blocks.Length; index++)
        {
            Blocks[index].Write(rows, cells[Ranges[index].Start..], stride);
        }
    }
}
