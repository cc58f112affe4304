using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Some neighbouring columns of a <see cref="PathMatrix"/>, few enough to stay in the cache. Each is kept only up to a constant,
/// which the paths' intercept takes up. So a column that is mostly at its least value, as a word's count is, can be kept sparse.
/// </summary>
internal abstract class ColumnPanel(int rowCount, int width)
{
    // A listed cell costs about as much as three of a dense panel, and each column has some overhead.
    private const double DensestSparse = 0.15;

    public int RowCount => rowCount;
    public int Width => width;

    /// <param name="columns">The columns, each as a row.</param>
    /// <param name="arena">Takes the panel. Other threads may share it.</param>
    public static ColumnPanel Of(MatrixView<float> columns, Arena arena)
    {
        long cells = (long)columns.Rows * columns.Columns;
        int listed = 0;
        for (int j = 0; j < columns.Rows && listed <= DensestSparse * cells; j++)
        {
            var column = columns.Row(j).First(columns.Columns);
            listed += column.Length - column.Count(TensorPrimitives.Min<float>(column));
        }

        return listed <= DensestSparse * cells ? Sparse.Of(columns, listed, arena) : Dense.Of(columns, arena);
    }

    /// <summary>The product of each of some vectors with each column. It lasts until their next one.</summary>
    public abstract MatrixView<float> Multiply(RowVectors vectors);

    public abstract void CopyColumn(int column, Span<double> target);

    /// <summary>The panel of the cells' squares.</summary>
    public abstract ColumnPanel Squared(Arena arena);

    private sealed class Dense(MatrixView<float> cells) : ColumnPanel(cells.Rows, cells.Columns)
    {
        public static new Dense Of(MatrixView<float> columns, Arena arena)
        {
            MatrixView<float> cells;
            lock (arena)
            {
                cells = arena.Matrix<float>(columns.Columns, columns.Rows);
            }

            DenseRows<float>.Transpose(cells, columns);
            return new(cells);
        }

        public override MatrixView<float> Multiply(RowVectors vectors)
        {
            var products = vectors.Products(Width);
            DenseProduct<float>.Multiply(products, ProductMode.Assign, vectors.ByVector, cells);
            return products;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void CopyColumn(int column, Span<double> target)
        {
            for (int row = 0; row < target.Length; row++)
            {
                target[row] = cells[row, column];
            }
        }

        public override ColumnPanel Squared(Arena arena)
        {
            var squares = arena.Matrix<float>(RowCount, Width);
            for (int row = 0; row < RowCount; row++)
            {
                var values = cells.Row(row).First(Width);
                TensorPrimitives.Multiply<float>(values, values, squares.Row(row).First(Width));
            }

            return new Dense(squares);
        }
    }

    /// <summary>Lists the cells above their column's least value. Those of column j lie from starts[j] to starts[j + 1].</summary>
    private sealed class Sparse(int rowCount, int[] starts, Block<int> rows, Block<float> values) : ColumnPanel(rowCount, starts.Length - 1)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Sparse Of(MatrixView<float> columns, int listed, Arena arena)
        {
            Block<int> rows;
            Block<float> values;
            lock (arena)
            {
                rows = arena.Vector<int>(listed);
                values = arena.Vector<float>(listed);
            }

            int[] starts = new int[columns.Rows + 1];
            int count = 0;
            for (int j = 0; j < columns.Rows; j++)
            {
                var column = columns.Row(j).First(columns.Columns);
                float least = TensorPrimitives.Min<float>(column);
                for (int row = 0; row < column.Length; row++)
                {
                    if (column[row] != least)
                    {
                        rows[count] = row;
                        values[count] = column[row] - least;
                        count++;
                    }
                }

                starts[j + 1] = count;
            }

            return new(columns.Columns, starts, rows, values);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override MatrixView<float> Multiply(RowVectors vectors)
        {
            var byRow = vectors.ByRow;
            var byColumn = vectors.ProductsByColumn(Width);
            for (int j = 0; j < Width; j++)
            {
                DenseRows<float>.Combine(byColumn.Row(j), byRow, values + starts[j], rows + starts[j], starts[j + 1] - starts[j]);
            }

            var products = vectors.Products(Width);
            DenseRows<float>.Transpose(products, byColumn);
            return products;
        }

        public override void CopyColumn(int column, Span<double> target)
        {
            target.Clear();
            for (int k = starts[column]; k < starts[column + 1]; k++)
            {
                target[rows[k]] = values[k];
            }
        }

        public override ColumnPanel Squared(Arena arena)
        {
            int listed = starts[^1];
            var squares = arena.Vector<float>(listed);
            TensorPrimitives.Multiply<float>(values.First(listed), values.First(listed), squares.First(listed));
            return new Sparse(RowCount, starts, rows, squares);
        }
    }
}
