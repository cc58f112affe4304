using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
/// Matrix products, in floats or doubles. Nothing is repacked, which suits the sizes from tens to a few thousands that the
/// library meets.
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
    public static void Panel(in MatrixView<T> target, ProductMode mode, in LeftFactor<T> a, in MatrixView<T> b)
    {
        if (Simd<T>.IsWide)
        {
            ProductTiles<T, Vector512<T>, WideVectors<T>>.Panel(target, mode, a, b);
        }
        else
        {
            ProductTiles<T, Vector<T>, UsualVectors<T>>.Panel(target, mode, a, b);
        }
    }

    private readonly struct Product(MatrixView<T> target, ProductMode mode, LeftFactor<T> a, MatrixView<T> b, bool upperOnly)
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
                        var left = new LeftFactor<T>(a.Start + (i * a.RowStep + k * a.DepthStep), a.RowStep, a.DepthStep);
                        Panel(panel, k == 0 ? mode : laterMode, left, b.Part(k, first, depth, end - first));
                    }
                }
            }
        }
    }
}
