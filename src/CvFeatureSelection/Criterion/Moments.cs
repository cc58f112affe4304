using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// The total weight, means and centred cross-products of some rows. Sets of rows are joined by the update of Chan, Golub
/// and LeVeque, which never subtracts one sum of squares from another, so a held-out outlier cannot blur a training set.
/// </summary>
/// <param name="size">The number of columns.</param>
/// <param name="unpaired">
/// How many columns, from the first on, have no products with each other. No equation holds two targets, and with many classes
/// their products would be nearly all the work.
/// </param>
/// <param name="diagonalOnly">Whether the products were left out on purpose, so that all columns are unpaired.</param>
internal sealed partial class Moments<T>(int size, int unpaired, bool diagonalOnly)
    where T : unmanaged, ILanes<T>
{
    // A tile stays in the cache. More rows than a run are halved, so that round-off grows only with the logarithm of the rows.
    private const int TileRows = 128, RunRows = 32 * TileRows;

    // The lower triangle by rows, of which the row of an unpaired column has only its diagonal entry.
    private readonly int omitted = diagonalOnly ? 0 : unpaired * (unpaired - 1) / 2;
    private readonly T[] scatter = new T[diagonalOnly ? size : size * (size + 1) / 2 - unpaired * (unpaired - 1) / 2];

    /// <summary>The moments of no rows.</summary>
    public Moments(Columns columns, bool diagonalOnly)
        : this(columns.Count, diagonalOnly ? columns.Count : columns.TargetCount, diagonalOnly)
    {
    }

    public bool DiagonalOnly => diagonalOnly;
    public T Weight { get; private set; }
    public T[] Means { get; } = new T[size];

    /// <summary>Σ weight · (x_i − mean_i)(x_j − mean_j).</summary>
    public T this[int i, int j]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            bool isUnpaired = i < unpaired && j < unpaired;
            Debug.Assert(i == j || !isUnpaired, "The product was measured.");
            return scatter[isUnpaired ? i : Kernels<T>.At(i, j) - omitted];
        }
    }

    /// <summary>One pass over the rows.</summary>
    public static Moments<T> Of(Columns columns, int[] rows, bool diagonalOnly, Deadline deadline)
    {
        using var arena = new Arena();
        ITile tile = typeof(T) == typeof(Scalar) && !diagonalOnly
            ? new TileByRows(columns, rows, deadline, arena)
            : new TileByColumns(columns, rows, diagonalOnly, deadline);
        return OfRange(0, rows.Length);

        Moments<T> OfRange(int first, int end)
        {
            if (end - first > RunRows)
            {
                int middle = first + (end - first) / (2 * TileRows) * TileRows;
                var earlier = OfRange(first, middle);
                earlier.Add(OfRange(middle, end));
                return earlier;
            }

            var total = new Moments<T>(columns, diagonalOnly);
            for (; first < end; first += TileRows)
            {
                total.Add(tile.Measure(first, Math.Min(TileRows, end - first)));
            }

            return total;
        }
    }

    public Moments<T> Join(Moments<T> other)
    {
        var joined = new Moments<T>(Means.Length, unpaired, diagonalOnly) { Weight = Weight };
        Means.CopyTo(joined.Means, 0);
        scatter.CopyTo(joined.scatter, 0);
        joined.Add(other);
        return joined;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstPartner(int column) => column < unpaired ? column : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Moments<T> other)
    {
        if (other.Weight.Sum == 0)
        {
            return;
        }

        T[] means = Means, otherMeans = other.Means, sums = scatter, otherSums = other.scatter;
        T share = other.Weight / (Weight + other.Weight);
        T coupling = Weight * share;
        var shifts = new T[means.Length];
        Vectorized.AddScaled<T>(sums, 1, otherSums);
        for (int a = 0, at = 0; a < means.Length; a++)
        {
            shifts[a] = otherMeans[a] - means[a];
            means[a] = T.AddProduct(means[a], share, shifts[a]);
            if (a < unpaired)
            {
                sums[at] = T.AddProduct(sums[at], coupling * shifts[a], shifts[a]);
                at++;
            }
            else
            {
                Vectorized.AddScaled<T>(sums.AsSpan(at, a + 1), coupling * shifts[a], shifts);
                at += a + 1;
            }
        }

        Weight += other.Weight;
    }
}
