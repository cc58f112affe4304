using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// The products of a job's rows with some columns, for every fold. A fold's are made when they are first asked for, since most subsets
/// are dropped before their last folds.
/// </summary>
internal sealed class ProductTile
{
    private readonly ScanEquations equations;
    private readonly FoldProducts products;
    private readonly (MatrixBuffer<double> Training, MatrixBuffer<double> HeldOut)[] buffers;
    private readonly FoldTile?[] filled;
    private ReadOnlyMemory<int> rows, columns;
    private long entryCount;

    public ProductTile(ScanEquations equations, FoldProducts products, int mostRows, int mostColumns, Arena arena)
    {
        this.equations = equations;
        this.products = products;
        buffers = new (MatrixBuffer<double>, MatrixBuffer<double>)[equations.Problem.Folds.Count];
        for (int fold = 0; fold < buffers.Length; fold++)
        {
            buffers[fold] = (new(arena, mostRows, mostColumns), new(arena, HeldOutRows(fold, mostRows), mostColumns));
        }

        filled = new FoldTile[buffers.Length];
    }

    private bool IsQuadratic => equations.Problem.Loss is SquaredLoss;

    public FoldTile this[int fold]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => filled[fold] ??= Fill(fold);
    }

    public void MoveTo(ReadOnlyMemory<int> rowPositions, ReadOnlyMemory<int> columnPositions)
    {
        (rows, columns) = (rowPositions, columnPositions);
        Array.Clear(filled);
    }

    /// <summary>How many entries of A have been made since the last call.</summary>
    public long TakeEntryCount() => Interlocked.Exchange(ref entryCount, 0);

    private int HeldOutRows(int fold, int rowCount) => IsQuadratic ? rowCount : equations.Problem.Folds.HeldOut(fold).Length;

    private FoldTile Fill(int fold)
    {
        var training = buffers[fold].Training.Shape(rows.Length, columns.Length);
        var heldOut = buffers[fold].HeldOut.Shape(HeldOutRows(fold, rows.Length), columns.Length);
        products.WriteTraining(fold, rows.Span, columns.Span, training);
        if (IsQuadratic)
        {
            products.WriteHeldOut(fold, rows.Span, columns.Span, heldOut);
        }
        else
        {
            products.WriteHeldOutRows(fold, columns.Span, heldOut);
        }

        entryCount += (long)rows.Length * columns.Length;
        return new(training, heldOut);
    }
}

/// <summary>One fold of a <see cref="ProductTile"/>.</summary>
/// <param name="Training">A, for the job's rows and the tile's columns.</param>
/// <param name="HeldOut">VᵀV likewise, for the squared loss. For a piecewise linear one, those columns of V.</param>
internal sealed record FoldTile(MatrixView<double> Training, MatrixView<double> HeldOut);
