using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// The sums of <see cref="HessianProduct{T}"/>: the diagonal blocks of Fᵀ·GG + Sᵀ·WG, with F = μ·Dᵀ·WW and S = μ·D·GW. It forms a
/// band of rows of F and S at a time, and adds their terms while they are in the cache.
/// </summary>
internal sealed class HessianBand<T, TVector, TSimd> : IHessianBand<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TSimd : struct, IVectors<TVector, T>
{
    // A band is summed once it has this many rows of F and S together.
    private const int FullBand = 32;
    private const int MostRows = FullBand + 4 * TiedModel.LargestBlock;

    private readonly MatrixBuffer<T> bandBuffer;
    private readonly Block<TVector> tiles;

    // For each row of the band, the row of GG or WG that it meets.
    private readonly Block<Block<T>> partners;
    private MatrixView<T> band;
    private int rows;

    public HessianBand(TiedModel model, Arena arena)
    {
        bandBuffer = new(arena, MostRows, model.LargestFront);
        tiles = arena.Allocate<TVector>(model.LargestTiles(TSimd.Count).Sum(size => size * size));
        partners = arena.Allocate<Block<T>>(MostRows);
    }

    /// <summary>A piece's sums must fit the registers: 32 of them with 512 bits, and otherwise perhaps 16.</summary>
    private static int LongestSide => Simd<T>.IsWide ? 5 : 3;

    [MethodImpl(AggressiveOptimization)]
    public void Multiply(Block<T> result, FrontShape shape, Covariance<T> covariance, Block<T> change, T mu, in MeanTerms<T> means)
    {
        var tiling = shape.WidestTiles;
        band = bandBuffer.Shape(MostRows, covariance.Size);
        tiles.First(tiling.Products).Clear();
        DenseRows<T>.Copy(band.Row(0), means.SolutionMove, band.Columns);
        DenseRows<T>.Copy(band.Row(1), means.Solution, band.Columns);
        partners[0] = means.Residual;
        partners[1] = means.ResidualMove;
        rows = 2;
        for (int j = 0; j < shape.Blocks; j++)
        {
            AppendRows(covariance, change + shape.FirstProduct(j), shape.Variables(j), shape.Size(j), mu);
            if (rows >= FullBand || j == shape.Blocks - 1)
            {
                AddBand(shape);
            }
        }

        Block<T> tiled = tiles.Cast<T>();
        Block<int> places = tiling.PlaceOfProduct;
        for (nint p = 0, products = shape.Products; p < products; p++)
        {
            result[p] = tiled[places[p]];
        }
    }

    /// <summary>Appends one block's rows of F and S, two rows of each and two vectors at a time.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AppendRows(Covariance<T> covariance, Block<T> change, Block<int> variables, nint size, T mu)
    {
        nint lanes = TSimd.Count, stride = band.Stride, columns = band.Columns;
        Block<T> ww = covariance.WW.Start, gw = covariance.GW.Start, first = band.Row(rows), second = band.Row(rows + size);
        var weight = TSimd.Broadcast(mu);
        for (nint a = 0; a < size; a += 2)
        {
            // An odd last row is done twice.
            nint next = Math.Min(a + 1, size - 1), rowA = a * stride, rowB = next * stride;
            Block<T> columnA = change + a, columnB = change + next, lineA = change + a * size, lineB = change + next * size;
            for (nint j = 0; j < columns; j += 2 * lanes)
            {
                TVector a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
                for (nint l = 0, down = 0; l < size; l++, down += size)
                {
                    nint at = variables[l] * stride + j;
                    TVector left = ww.As<TVector>(at), right = ww.As<TVector>(at + lanes);
                    TVector upper = TSimd.Broadcast(columnA[down]), lower = TSimd.Broadcast(columnB[down]);
                    a0 = TSimd.AddProduct(a0, upper, left);
                    a1 = TSimd.AddProduct(a1, upper, right);
                    b0 = TSimd.AddProduct(b0, lower, left);
                    b1 = TSimd.AddProduct(b1, lower, right);
                    left = gw.As<TVector>(at);
                    right = gw.As<TVector>(at + lanes);
                    upper = TSimd.Broadcast(lineA[l]);
                    lower = TSimd.Broadcast(lineB[l]);
                    c0 = TSimd.AddProduct(c0, upper, left);
                    c1 = TSimd.AddProduct(c1, upper, right);
                    d0 = TSimd.AddProduct(d0, lower, left);
                    d1 = TSimd.AddProduct(d1, lower, right);
                }

                Block<T> one = first + j, other = second + j;
                one.As<TVector>(rowA) = TSimd.AddProduct(default, a0, weight);
                one.As<TVector>(rowA + lanes) = TSimd.AddProduct(default, a1, weight);
                one.As<TVector>(rowB) = TSimd.AddProduct(default, b0, weight);
                one.As<TVector>(rowB + lanes) = TSimd.AddProduct(default, b1, weight);
                other.As<TVector>(rowA) = TSimd.AddProduct(default, c0, weight);
                other.As<TVector>(rowA + lanes) = TSimd.AddProduct(default, c1, weight);
                other.As<TVector>(rowB) = TSimd.AddProduct(default, d0, weight);
                other.As<TVector>(rowB + lanes) = TSimd.AddProduct(default, d1, weight);
            }
        }

        for (nint k = 0; k < size; k++)
        {
            partners[rows + k] = covariance.GG.Row(variables[k]);
            partners[rows + size + k] = covariance.WG.Row(variables[k]);
        }

        rows += 2 * (int)size;
    }

    /// <summary>Adds the band's terms to every tile, and empties it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddBand(FrontShape shape)
    {
        var tile = tiles;
        int firstBlock = 0;
        foreach (int size in shape.WidestTiles.Sizes)
        {
            AddToTile(tile, shape.Variables(firstBlock), size);
            tile += size * size;
            firstBlock += TSimd.Count;
        }

        rows = 0;
    }

    /// <summary>Goes through a tile in pieces that fill the registers.</summary>
    /// <param name="tile">The sums.</param>
    /// <param name="variables">Its first block's variables, which are where its strips start.</param>
    /// <param name="size">Their number, at least 2.</param>
    [MethodImpl(AggressiveInlining)]
    private void AddToTile(Block<TVector> tile, Block<int> variables, int size)
    {
        for (int k = 0, height; k < size; k += height)
        {
            height = PieceSide(size - k);
            for (int l = 0, width; l < size; l += width)
            {
                width = PieceSide(size - l);
                var piece = new Piece(tile + (k * size + l), size, variables + k, variables + l);
                switch (height)
                {
                    case 2: AddToPiece<Two>(piece, width); break;
                    case 3: AddToPiece<Three>(piece, width); break;
                    case 4: AddToPiece<Four>(piece, width); break;
                    default: AddToPiece<Five>(piece, width); break;
                }
            }
        }
    }

    /// <summary>The side of the next piece, if what is left is cut into as few and as equal ones as the registers allow.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int PieceSide(int left)
    {
        int pieces = (left + LongestSide - 1) / LongestSide;
        return (left + pieces - 1) / pieces;
    }

    [MethodImpl(AggressiveInlining)]
    private void AddToPiece<TRows>(in Piece piece, int width)
        where TRows : struct, ICount
    {
        switch (width)
        {
            case 2: AddToPiece<TRows, Two>(piece); break;
            case 3: AddToPiece<TRows, Three>(piece); break;
            case 4: AddToPiece<TRows, Four>(piece); break;
            default: AddToPiece<TRows, Five>(piece); break;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddToPiece<TRows, TColumns>(in Piece piece)
        where TRows : struct, ICount
        where TColumns : struct, ICount
    {
        var (sums, size, ofRows, ofColumns) = piece;
        Line<TColumns> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default;
        Block<T> row = band.Start;
        var others = partners;
        for (nint r = 0, count = rows, stride = band.Stride; r < count; r++, row += stride)
        {
            var other = new Line<TColumns>(others[r], ofColumns);
            s0.AddProduct(row.As<TVector>(ofRows[0]), other);
            s1.AddProduct(row.As<TVector>(ofRows[1]), other);
            if (TRows.Value > 2)
            {
                s2.AddProduct(row.As<TVector>(ofRows[2]), other);
            }

            if (TRows.Value > 3)
            {
                s3.AddProduct(row.As<TVector>(ofRows[3]), other);
            }

            if (TRows.Value > 4)
            {
                s4.AddProduct(row.As<TVector>(ofRows[4]), other);
            }
        }

        s0.AddTo(sums);
        s1.AddTo(sums + size);
        if (TRows.Value > 2)
        {
            s2.AddTo(sums + 2 * size);
        }

        if (TRows.Value > 3)
        {
            s3.AddTo(sums + 3 * size);
        }

        if (TRows.Value > 4)
        {
            s4.AddTo(sums + 4 * size);
        }
    }

    /// <summary>A rectangle of a tile's sums, the tile's side, and where the strips of its rows and of its columns start.</summary>
    private readonly record struct Piece(Block<TVector> Sums, nint Size, Block<int> OfRows, Block<int> OfColumns);

    /// <summary>From two to five vectors, which the compiler keeps in registers.</summary>
    private struct Line<TLength>
        where TLength : struct, ICount
    {
        private TVector first, second, third, fourth, fifth;

        [MethodImpl(AggressiveInlining)]
        public Line(Block<T> row, Block<int> starts)
        {
            first = row.As<TVector>(starts[0]);
            second = row.As<TVector>(starts[1]);
            third = TLength.Value > 2 ? row.As<TVector>(starts[2]) : default;
            fourth = TLength.Value > 3 ? row.As<TVector>(starts[3]) : default;
            fifth = TLength.Value > 4 ? row.As<TVector>(starts[4]) : default;
        }

        [MethodImpl(AggressiveInlining)]
        public void AddProduct(TVector factor, in Line<TLength> other)
        {
            first = TSimd.AddProduct(first, factor, other.first);
            second = TSimd.AddProduct(second, factor, other.second);
            third = TLength.Value > 2 ? TSimd.AddProduct(third, factor, other.third) : default;
            fourth = TLength.Value > 3 ? TSimd.AddProduct(fourth, factor, other.fourth) : default;
            fifth = TLength.Value > 4 ? TSimd.AddProduct(fifth, factor, other.fifth) : default;
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void AddTo(Block<TVector> sums)
        {
            var one = TSimd.Broadcast(T.One);
            sums[0] = TSimd.AddProduct(sums[0], one, first);
            sums[1] = TSimd.AddProduct(sums[1], one, second);
            if (TLength.Value > 2)
            {
                sums[2] = TSimd.AddProduct(sums[2], one, third);
            }

            if (TLength.Value > 3)
            {
                sums[3] = TSimd.AddProduct(sums[3], one, fourth);
            }

            if (TLength.Value > 4)
            {
                sums[4] = TSimd.AddProduct(sums[4], one, fifth);
            }
        }
    }
}

/// <summary>A <see cref="HessianBand{T, TVector, TSimd}"/> of any width.</summary>
internal interface IHessianBand<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Writes the diagonal blocks of μ·(WW·D·GG + WG·Dᵀ·WG) + dw·gᵀ + w·dgᵀ.</summary>
    void Multiply(Block<T> result, FrontShape shape, Covariance<T> covariance, Block<T> change, T mu, in MeanTerms<T> means);
}

/// <summary>w, g, dw and dg.</summary>
internal readonly record struct MeanTerms<T>(Block<T> Solution, Block<T> Residual, Block<T> SolutionMove, Block<T> ResidualMove)
    where T : unmanaged;
