using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>What a matrix product does to its target.</summary>
internal enum ProductMode
{
    Assign,
    AssignNegated,
    Add,
    Subtract,
}

/// <summary>
/// Matrix products, in floats or doubles. The work is done in tiles of four rows by three vectors, whose twelve sums fill
/// the registers. Nothing is repacked, which suits the sizes from tens to a few thousands that the library meets.
/// </summary>
internal static class DenseProduct<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The rows of a tile.</summary>
    public const int PanelRows = 4;

    // A block of the right factor, which all panels of a band pass over, stays in the second-level cache.
    private const int BlockDepth = 128, BlockBytes = 1920, BandRows = 64;

    // Fewer multiply-adds than this are not worth a thread or a look at the clock.
    private const long LeastHostedWork = 1 << 22;

    /// <summary>Puts a·b into the target.</summary>
    public static void Multiply(MatrixView<T> target, ProductMode mode, MatrixView<T> a, MatrixView<T> b, IKernelHost? host = null)
    {
        Debug.Assert(a.Rows == target.Rows && a.Columns == b.Rows && b.Columns == target.Columns);
        new Product(target, mode, new(a.Start, a.Stride, 1), b, upperOnly: false).Run(host);
    }

    /// <summary>Puts aᵀ·b into the target.</summary>
    public static void MultiplyTransposed(
        MatrixView<T> target, ProductMode mode, MatrixView<T> a, MatrixView<T> b, IKernelHost? host = null)
    {
        Debug.Assert(a.Columns == target.Rows && a.Rows == b.Rows && b.Columns == target.Columns);
        new Product(target, mode, new(a.Start, 1, a.Stride), b, upperOnly: false).Run(host);
    }

    /// <summary>Puts aᵀ·b into the target on and above its diagonal. Entries just below the diagonal may change too.</summary>
    public static void MultiplyTransposedUpper(
        MatrixView<T> target, ProductMode mode, MatrixView<T> a, MatrixView<T> b, IKernelHost? host = null)
    {
        Debug.Assert(a.Columns == target.Rows && a.Rows == b.Rows && b.Columns == target.Columns);
        new Product(target, mode, new(a.Start, 1, a.Stride), b, upperOnly: true).Run(host);
    }

    /// <summary>The product for a target of at most <see cref="PanelRows"/> rows, unblocked.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Panel(in MatrixView<T> target, ProductMode mode, in LeftFactor a, in MatrixView<T> b)
    {
        nint lanes = Vector<T>.Count, column = 0;
        for (nint left = target.Columns; left > 0; left = target.Columns - column)
        {
            // Four vectors are better done as two and two: a tile of one cannot keep the multipliers busy.
            if (left > 4 * lanes || (left > 2 * lanes && left <= 3 * lanes))
            {
                Tile<Three>(target, mode, a, b, column);
                column += 3 * lanes;
            }
            else if (left > lanes)
            {
                Tile<Two>(target, mode, a, b, column);
                column += 2 * lanes;
            }
            else
            {
                Tile<One>(target, mode, a, b, column);
                column += lanes;
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Tile<TVectors>(in MatrixView<T> target, ProductMode mode, in LeftFactor a, in MatrixView<T> b, nint column)
        where TVectors : struct, ICount
    {
        // Rows that the target lacks repeat its last, and are not stored.
        nint lastRow = target.Rows - 1, lanes = Vector<T>.Count;
        nint second = Math.Min(1, lastRow) * a.RowStep, third = Math.Min(2, lastRow) * a.RowStep, fourth = lastRow * a.RowStep;
        nint leftStep = a.DepthStep, rightStep = b.Stride;
        Block<T> left = a.Start, right = b.Start + column;
        Vector<T> s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        Vector<T> s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        for (int depth = b.Rows; depth > 0; depth--, left += leftStep, right += rightStep)
        {
            Vector<T> b0 = right.VectorAt(0);
            Vector<T> b1 = TVectors.Value > 1 ? right.VectorAt(lanes) : default;
            Vector<T> b2 = TVectors.Value > 2 ? right.VectorAt(2 * lanes) : default;
            Accumulate<TVectors>(ref s00, ref s01, ref s02, new(left[0]), b0, b1, b2);
            Accumulate<TVectors>(ref s10, ref s11, ref s12, new(left[second]), b0, b1, b2);
            Accumulate<TVectors>(ref s20, ref s21, ref s22, new(left[third]), b0, b1, b2);
            Accumulate<TVectors>(ref s30, ref s31, ref s32, new(left[fourth]), b0, b1, b2);
        }

        Vector<T> sign = new(mode is ProductMode.Assign or ProductMode.Add ? T.One : T.NegativeOne);
        var kept = Simd<T>.FirstLanes(mode >= ProductMode.Add ? lanes : 0);
        var lastLanes = Simd<T>.FirstLanes(target.Columns - column - (TVectors.Value - 1) * lanes);
        var row = target.Start + column;
        Finish<TVectors>(row, s00, s01, s02, sign, kept, lastLanes);
        if (lastRow >= 1)
        {
            Finish<TVectors>(row + target.Stride, s10, s11, s12, sign, kept, lastLanes);
        }

        if (lastRow >= 2)
        {
            Finish<TVectors>(row + 2 * target.Stride, s20, s21, s22, sign, kept, lastLanes);
        }

        if (lastRow >= 3)
        {
            Finish<TVectors>(row + 3 * target.Stride, s30, s31, s32, sign, kept, lastLanes);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Accumulate<TVectors>(
        ref Vector<T> s0, ref Vector<T> s1, ref Vector<T> s2, Vector<T> factor, Vector<T> b0, Vector<T> b1, Vector<T> b2)
        where TVectors : struct, ICount
    {
        s0 = Simd<T>.AddProduct(s0, factor, b0);
        s1 = TVectors.Value > 1 ? Simd<T>.AddProduct(s1, factor, b1) : s1;
        s2 = TVectors.Value > 2 ? Simd<T>.AddProduct(s2, factor, b2) : s2;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Finish<TVectors>(
        Block<T> row, Vector<T> s0, Vector<T> s1, Vector<T> s2, Vector<T> sign, Vector<T> kept, Vector<T> lastLanes)
        where TVectors : struct, ICount
    {
        var last = s0;
        if (TVectors.Value > 1)
        {
            row.VectorAt(0) = Simd<T>.AddProduct(row.VectorAt(0) & kept, sign, s0);
            row += Vector<T>.Count;
            last = s1;
        }

        if (TVectors.Value > 2)
        {
            row.VectorAt(0) = Simd<T>.AddProduct(row.VectorAt(0) & kept, sign, s1);
            row += Vector<T>.Count;
            last = s2;
        }

        Simd<T>.Store(ref row.VectorAt(0), Simd<T>.AddProduct(row.VectorAt(0) & kept, sign, last), lastLanes);
    }

    /// <summary>A left factor is read one value at a time, so it can be stored by rows or by columns.</summary>
    internal readonly record struct LeftFactor(Block<T> Start, nint RowStep, nint DepthStep);

    private readonly struct Product(MatrixView<T> target, ProductMode mode, LeftFactor a, MatrixView<T> b, bool upperOnly)
    {
        public void Run(IKernelHost? host)
        {
            if (host is null || (long)target.Rows * target.Columns * b.Rows < LeastHostedWork)
            {
                Band(0, target.Rows, null);
                return;
            }

            RunInBands(this, target.Rows, host);
        }

        private static void RunInBands(Product product, int rows, IKernelHost host) => host.For(
            (rows + BandRows - 1) / BandRows, band => product.Band(band * BandRows, Math.Min(rows, (band + 1) * BandRows), host));

        [MethodImpl(AggressiveOptimization)]
        private void Band(int firstRow, int endRow, IKernelHost? host)
        {
            int blockColumns = BlockBytes / Unsafe.SizeOf<T>();
            var laterMode = mode is ProductMode.Assign or ProductMode.Add ? ProductMode.Add : ProductMode.Subtract;
            for (int k = 0; k == 0 || k < b.Rows; k += BlockDepth)
            {
                int depth = Math.Min(BlockDepth, b.Rows - k);
                for (int block = 0; block < target.Columns; block += blockColumns)
                {
                    host?.ThrowIfDue();
                    int end = Math.Min(target.Columns, block + blockColumns);
                    for (int i = firstRow; i < endRow; i += PanelRows)
                    {
                        int first = upperOnly ? Math.Clamp(i, block, end) : block;
                        var panel = target.Part(i, first, Math.Min(PanelRows, endRow - i), end - first);
                        var left = new LeftFactor(a.Start + (i * a.RowStep + k * a.DepthStep), a.RowStep, a.DepthStep);
                        Panel(panel, k == 0 ? mode : laterMode, left, b.Part(k, first, depth, end - first));
                    }
                }
            }
        }
    }
}
