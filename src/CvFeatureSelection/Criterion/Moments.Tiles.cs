using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The moments of a few consecutive rows of a pass. No product depends on which other columns are there.</summary>
internal sealed partial class Moments<T>
{
    private const int ColumnsBetweenLooks = 64;

    private interface ITile
    {
        /// <returns>The moments of so many rows from the first on, which the next call overwrites.</returns>
        Moments<T> Measure(int first, int count);
    }

    /// <summary>For either precision, and for the diagonal alone.</summary>
    private sealed class TileByColumns(Columns columns, int[] rows, bool diagonalOnly, Deadline deadline) : ITile
    {
        private readonly Moments<T> moments = new(columns, diagonalOnly);
        private readonly T[] values = new T[columns.Count * Math.Min(TileRows, rows.Length)];
        private readonly T[] weights = new T[Math.Min(TileRows, rows.Length)];
        private readonly T[] weighted = new T[Math.Min(TileRows, rows.Length)];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Moments<T> Measure(int first, int count)
        {
            Load(first, count);
            T[] weights = this.weights, weighted = this.weighted, scatter = moments.scatter;
            for (int a = 0, at = 0; a < moments.Means.Length; a++)
            {
                if (a % ColumnsBetweenLooks == 0)
                {
                    deadline.ThrowIfDue();
                }

                var column = values.AsSpan(a * weights.Length, count);
                T mean = Vectorized.Dot<T>(column, weights) / moments.Weight;
                moments.Means[a] = mean;
                Vectorized.CentreAndWeigh<T>(column, mean, weights, weighted);

                int firstColumn = moments.FirstPartner(a);
                var products = scatter.AsSpan(at, a + 1 - firstColumn);
                Vectorized.Dots<T>(weighted.AsSpan(0, count), values.AsSpan(firstColumn * weights.Length), weights.Length, products);
                at += products.Length;
            }

            return moments;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Load(int first, int count)
        {
            T total = 0;
            for (int i = 0; i < count; i++)
            {
                if (columns.Features.Length > 0)
                {
                    columns.Data.X.ReadAhead(rows, first + i);
                }

                columns.Read(rows[first + i], values.AsSpan(i), weights.Length);
                weights[i] = columns.Data.Weight(rows[first + i]);
                total += weights[i];
            }

            moments.Weight = total;
        }
    }

    /// <summary>For all products in doubles, by the dense kernels.</summary>
    public sealed class TileByRows(Columns columns, int[] rows, Deadline deadline, Arena arena) : ITile
    {
        // A product sums its terms in turn, so each takes only so many rows. The triangle is made in bands of so many columns.
        private const int RowsPerSum = 32, BandColumns = 16;

        private readonly Moments<T> moments = new(columns, diagonalOnly: false);
        private readonly MatrixBuffer<double> valueBuffer = new(arena, Math.Min(TileRows, rows.Length), columns.Count);
        private readonly MatrixBuffer<double> weightedBuffer = new(arena, Math.Min(TileRows, rows.Length), columns.Count);
        private readonly MatrixView<double> weights = arena.Matrix<double>(TileRows, 1);
        private readonly MatrixView<double> band = arena.Matrix<double>(BandColumns, columns.Count);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Moments<T> Measure(int first, int count)
        {
            int size = columns.Count;
            MatrixView<double> values = valueBuffer.Shape(count, size), weighted = weightedBuffer.Shape(count, size);
            double total = Load(first, values);
            moments.Weight = total;

            var means = band.Part(0, 0, 1, size);
            Multiply(means, weights.Part(0, 0, count, 1), values);
            for (int a = 0; a < size; a++)
            {
                moments.Means[a] = means[0, a] /= total;
            }

            for (int i = 0; i < count; i++)
            {
                DenseRows<double>.AddScaled(values.Row(i), -1, means.Row(0), size);
                DenseRows<double>.Mix(weighted.Row(i), keep: 0, weights[i, 0], values.Row(i), size);
            }

            for (int top = 0, at = 0; top < size; top += BandColumns)
            {
                if (top % ColumnsBetweenLooks == 0)
                {
                    deadline.ThrowIfDue();
                }

                int end = Math.Min(size, top + BandColumns), left = Math.Min(top, moments.FirstPartner(end - 1));
                var products = band.Part(0, left, end - top, end - left);
                Multiply(products, weighted.Part(0, top, count, end - top), values.Part(0, left, count, end - left));
                for (int a = top; a < end; a++)
                {
                    int partner = moments.FirstPartner(a), length = a + 1 - partner;
                    (band.Row(a - top) + partner).Cast<T>().First(length).CopyTo(moments.scatter.AsSpan(at));
                    at += length;
                }
            }

            return moments;
        }

        /// <summary>target = leftᵀ·right.</summary>
        private static void Multiply(MatrixView<double> target, MatrixView<double> left, MatrixView<double> right)
        {
            for (int first = 0; first < left.Rows; first += RowsPerSum)
            {
                int count = Math.Min(RowsPerSum, left.Rows - first);
                DenseProduct<double>.MultiplyTransposed(
                    target, first == 0 ? ProductMode.Assign : ProductMode.Add,
                    left.Part(first, 0, count, left.Columns), right.Part(first, 0, count, right.Columns));
            }
        }

        /// <returns>The rows' weight.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Load(int first, MatrixView<double> values)
        {
            double total = 0;
            for (int i = 0; i < values.Rows; i++)
            {
                if (columns.Features.Length > 0)
                {
                    columns.Data.X.ReadAhead(rows, first + i);
                }

                columns.ReadInVectors(rows[first + i], values.Row(i).First(values.Columns));
                total += weights[i, 0] = columns.Data.Weight(rows[first + i]);
            }

            return total;
        }
    }
}
