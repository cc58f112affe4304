namespace CvFeatureSelection;

/// <summary>Vectors with a value for each row, to be multiplied by one panel after another, and room for the products.</summary>
internal sealed class RowVectors(Arena arena, int mostVectors, int rowCount, int widestPanel)
{
    private readonly MatrixBuffer<float> byVector = new(arena, mostVectors, rowCount);
    private readonly MatrixBuffer<float> byRow = new(arena, rowCount, mostVectors);
    private readonly MatrixBuffer<float> products = new(arena, mostVectors, widestPanel);
    private readonly MatrixBuffer<float> productsByColumn = new(arena, widestPanel, mostVectors);
    private bool isTransposed;

    public int Count { get; private set; }

    public MatrixView<float> ByVector => byVector.Shape(Count, rowCount);

    /// <summary>The transpose, which only a sparse panel asks for.</summary>
    public MatrixView<float> ByRow
    {
        get
        {
            var transpose = byRow.Shape(rowCount, Count);
            if (!isTransposed)
            {
                DenseRows<float>.Transpose(transpose, ByVector);
                isTransposed = true;
            }

            return transpose;
        }
    }

    public void Clear() => Count = 0;

    /// <summary>Adds a vector, which the caller then fills.</summary>
    public Span<float> Add()
    {
        Count++;
        isTransposed = false;
        return ByVector.Row(Count - 1).First(rowCount);
    }

    public MatrixView<float> Products(int width) => products.Shape(Count, width);

    public MatrixView<float> ProductsByColumn(int width) => productsByColumn.Shape(width, Count);
}
