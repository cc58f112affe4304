using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// The total weight, means and centred cross-products of some rows. Sets of rows are joined by the update of Chan, Golub
/// and LeVeque, which never subtracts one sum of squares from another, so a held-out outlier cannot blur a training set.
/// </summary>
internal sealed class Moments<T>
    where T : unmanaged, ILanes<T>
{
    private const int TileRows = 128;

    // The lower triangle by rows, or the diagonal alone.
    private readonly T[] scatter;

    public Moments(int size, bool diagonalOnly) =>
        (Means, scatter, DiagonalOnly) = (new T[size], new T[diagonalOnly ? size : size * (size + 1) / 2], diagonalOnly);

    public bool DiagonalOnly { get; }
    public T Weight { get; private set; }
    public T[] Means { get; }

    /// <summary>Σ weight · (x_i − mean_i)(x_j − mean_j).</summary>
    public T this[int i, int j] => scatter[DiagonalOnly ? i : i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i];

    /// <summary>One pass over the rows, in tiles that stay in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments<T> Of(Columns columns, int[] rows, bool diagonalOnly, Deadline deadline)
    {
        int size = columns.Count + 1, stride = Math.Min(TileRows, rows.Length);
        Moments<T> total = new(size, diagonalOnly), part = new(size, diagonalOnly);
        T[] tile = new T[size * stride], weights = new T[stride], weighted = new T[stride];
        for (int first = 0; first < rows.Length; first += stride)
        {
            int count = Math.Min(stride, rows.Length - first);
            part.Weight = 0;
            for (int i = 0; i < count; i++)
            {
                if (columns.Count > 0)
                {
                    columns.Data.X.ReadAhead(rows, first + i);
                }

                columns.Read(rows[first + i], tile.AsSpan(i), stride);
                part.Weight += weights[i] = columns.Data.Weight(rows[first + i]);
            }

            for (int a = 0, at = 0; a < size; a++)
            {
                if (a % 64 == 0)
                {
                    deadline.ThrowIfDue();
                }

                var column = tile.AsSpan(a * stride, count);
                T mean = part.Means[a] = Vectorized.Dot<T>(column, weights) / part.Weight;
                for (int i = 0; i < column.Length; i++)
                {
                    weighted[i] = weights[i] * (column[i] -= mean);
                }

                for (int b = diagonalOnly ? a : 0; b <= a; b++)
                {
                    part.scatter[at++] = Vectorized.Dot<T>(tile.AsSpan(b * stride, count), weighted);
                }
            }

            total.Add(part);
        }

        return total;
    }

    public Moments<T> Join(Moments<T> other)
    {
        var joined = new Moments<T>(Means.Length, DiagonalOnly) { Weight = Weight };
        Means.CopyTo(joined.Means, 0);
        scatter.CopyTo(joined.scatter, 0);
        joined.Add(other);
        return joined;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Moments<T> other)
    {
        if (other.Weight.Sum == 0)
        {
            return;
        }

        T[] means = Means, otherMeans = other.Means, sums = scatter, otherSums = other.scatter;
        T share = other.Weight / (Weight + other.Weight), coupling = Weight * share;
        for (int a = 0, at = 0; a < means.Length; a++)
        {
            T pull = coupling * (otherMeans[a] - means[a]);
            for (int b = DiagonalOnly ? a : 0; b <= a; b++, at++)
            {
                sums[at] = T.AddProduct(sums[at] + otherSums[at], pull, otherMeans[b] - means[b]);
            }
        }

        for (int a = 0; a < means.Length; a++)
        {
            means[a] = T.AddProduct(means[a], share, otherMeans[a] - means[a]);
        }

        Weight += other.Weight;
    }
}
