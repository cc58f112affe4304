using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Multiplies a change D of a front's Λ by the Hessian that <see cref="NewtonStep{T}"/> describes. The result is the diagonal
/// blocks of μ·(WW·D·GG + WG·Dᵀ·WG) + dw·gᵀ + w·dgᵀ, where dw and dg are how far the minimiser moves back. D is block
/// diagonal, so this costs a few passes over the covariances, not a product of matrices.
/// </summary>
internal sealed class HessianProduct<T>(Arena arena, int most, int mostTileProducts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly MatrixBuffer<T> firstBuffer = new(arena, most + 1, most), secondBuffer = new(arena, most + 1, most);
    private readonly Block<T> byResidual = arena.Vector<T>(most), bySolution = arena.Vector<T>(most), force = arena.Vector<T>(most);
    private readonly Block<Vector<T>> tiles = arena.Allocate<Vector<T>>(mostTileProducts);
    private FrontShape shape = null!;
    private Covariance<T> covariance = null!;

    // μ·Dᵀ·WW and μ·D·GW. Their last rows are dw and w, which meet g and dg in the last rows of GG and WG.
    private MatrixView<T> first, second;

    /// <summary>dw of the last product.</summary>
    public Block<T> Move => first.Row(covariance.Size);

    public void Prepare(FrontShape shape, Covariance<T> covariance, Block<T> solution, Block<T> residual)
    {
        this.shape = shape;
        this.covariance = covariance;
        int size = covariance.Size;
        first = firstBuffer.Shape(size + 1, size);
        second = secondBuffer.Shape(size + 1, size);
        DenseRows<T>.Copy(second.Row(size), solution, size);
        DenseRows<T>.Copy(covariance.GG.Row(size), residual, size);
    }

    /// <param name="result">The product.</param>
    /// <param name="change">D.</param>
    /// <param name="mu">μ.</param>
    /// <param name="rowForce">Vᵀ times the change of α, which moves the minimiser too.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Multiply(Block<T> result, Block<T> change, T mu, Block<T> rowForce)
    {
        int size = covariance.Size;
        MultiplyMeans(change);
        covariance.MultiplyByA(force, bySolution);
        DenseRows<T>.AddScaled(force, T.One, byResidual, size);
        DenseRows<T>.AddScaled(force, Simd<T>.From(-0.5), rowForce, size);
        DenseRows<T>.Combine(Move, covariance.WW, force);
        covariance.MultiplyByA(covariance.WG.Row(size), Move);

        for (int j = 0; j < shape.Blocks; j++)
        {
            if (Simd<T>.IsWide)
            {
                CombineRows<Vector512<T>, WideVectors<T>>(change + shape.FirstProduct(j), shape.Variables(j), shape.Size(j), mu);
            }
            else
            {
                CombineRows<Vector<T>, UsualVectors<T>>(change + shape.FirstProduct(j), shape.Variables(j), shape.Size(j), mu);
            }
        }

        var tile = tiles;
        int firstBlock = 0;
        foreach (int tileSize in shape.TileSizes)
        {
            SumTile(tile, shape.Variables(firstBlock), tileSize);
            tile += tileSize * tileSize;
            firstBlock += Vector<T>.Count;
        }

        Block<T> tiled = tiles.Cast<T>();
        Block<int> places = shape.ProductInTile;
        for (nint p = 0, products = shape.Products; p < products; p++)
        {
            result[p] = tiled[places[p]];
        }
    }

    /// <summary>Finds D·g and Dᵀ·w.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void MultiplyMeans(Block<T> change)
    {
        Block<T> w = second.Row(covariance.Size), g = covariance.GG.Row(covariance.Size);
        for (int j = 0; j < shape.Blocks; j++)
        {
            nint size = shape.Size(j);
            var variables = shape.Variables(j);
            for (nint k = 0; k < size; k++)
            {
                T ofRow = T.Zero, ofColumn = T.Zero;
                for (nint l = 0; l < size; l++)
                {
                    ofRow += change[k * size + l] * g[variables[l]];
                    ofColumn += change[l * size + k] * w[variables[l]];
                }

                byResidual[variables[k]] = ofRow;
                bySolution[variables[k]] = ofColumn;
            }

            change += size * size;
        }
    }

    /// <summary>Writes one block's rows of both intermediate matrices, two rows and two vectors at a time.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void CombineRows<TVector, TSimd>(Block<T> change, Block<int> variables, nint size, T mu)
        where TVector : unmanaged
        where TSimd : struct, IVectors<TVector, T>
    {
        nint lanes = TSimd.Count, stride = first.Stride, columns = first.Columns;
        Block<T> ww = covariance.WW.Start, gw = covariance.GW.Start;
        var weight = TSimd.Broadcast(mu);
        for (nint a = 0; a < size; a += 2)
        {
            // An odd last row is done twice.
            nint next = Math.Min(a + 1, size - 1), rowA = variables[a] * stride, rowB = variables[next] * stride;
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

                Block<T> one = first.Start + j, other = second.Start + j;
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
    }

    /// <summary>Sums a tile's products over the rows, in pieces that fill the registers.</summary>
    /// <param name="tile">The sums.</param>
    /// <param name="variables">Its first block's variables, which are where its strips start.</param>
    /// <param name="size">Their number, at least 2.</param>
    [MethodImpl(AggressiveOptimization)]
    private void SumTile(Block<Vector<T>> tile, Block<int> variables, nint size)
    {
        static nint Piece(nint left) => left is 2 or 4 ? 2 : 3;
        for (nint k = 0; k < size; k += Piece(size - k))
        {
            for (nint l = 0; l < size; l += Piece(size - l))
            {
                var sums = tile + (k * size + l);
                switch (Piece(size - k), Piece(size - l))
                {
                    case (2, 2):
                        SumPiece<Two, Two>(sums, size, variables + k, variables + l);
                        break;
                    case (2, _):
                        SumPiece<Two, Three>(sums, size, variables + k, variables + l);
                        break;
                    case (_, 2):
                        SumPiece<Three, Two>(sums, size, variables + k, variables + l);
                        break;
                    default:
                        SumPiece<Three, Three>(sums, size, variables + k, variables + l);
                        break;
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void SumPiece<TRows, TColumns>(Block<Vector<T>> sums, nint size, Block<int> ofRows, Block<int> ofColumns)
        where TRows : struct, ICount
        where TColumns : struct, ICount
    {
        nint k0 = ofRows[0], k1 = ofRows[1], k2 = ofRows[TRows.Value - 1];
        nint l0 = ofColumns[0], l1 = ofColumns[1], l2 = ofColumns[TColumns.Value - 1], stride = first.Stride;
        Block<T> one = first.Start, gg = covariance.GG.Start, other = second.Start, wg = covariance.WG.Start;
        Vector<T> s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        Vector<T> s20 = default, s21 = default, s22 = default;
        for (int row = first.Rows; row > 0; row--, one += stride, gg += stride, other += stride, wg += stride)
        {
            Vector<T> g0 = gg.VectorAt(l0), g1 = gg.VectorAt(l1), g2 = TColumns.Value > 2 ? gg.VectorAt(l2) : default;
            Vector<T> w0 = wg.VectorAt(l0), w1 = wg.VectorAt(l1), w2 = TColumns.Value > 2 ? wg.VectorAt(l2) : default;
            Accumulate<TColumns>(ref s00, ref s01, ref s02, one.VectorAt(k0), g0, g1, g2);
            Accumulate<TColumns>(ref s10, ref s11, ref s12, one.VectorAt(k1), g0, g1, g2);
            if (TRows.Value > 2)
            {
                Accumulate<TColumns>(ref s20, ref s21, ref s22, one.VectorAt(k2), g0, g1, g2);
                Accumulate<TColumns>(ref s20, ref s21, ref s22, other.VectorAt(k2), w0, w1, w2);
            }

            Accumulate<TColumns>(ref s00, ref s01, ref s02, other.VectorAt(k0), w0, w1, w2);
            Accumulate<TColumns>(ref s10, ref s11, ref s12, other.VectorAt(k1), w0, w1, w2);
        }

        Store<TColumns>(sums, s00, s01, s02);
        Store<TColumns>(sums + size, s10, s11, s12);
        if (TRows.Value > 2)
        {
            Store<TColumns>(sums + 2 * size, s20, s21, s22);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Accumulate<TColumns>(
        ref Vector<T> s0, ref Vector<T> s1, ref Vector<T> s2, Vector<T> factor, Vector<T> x0, Vector<T> x1, Vector<T> x2)
        where TColumns : struct, ICount
    {
        s0 = Simd<T>.AddProduct(s0, factor, x0);
        s1 = Simd<T>.AddProduct(s1, factor, x1);
        s2 = TColumns.Value > 2 ? Simd<T>.AddProduct(s2, factor, x2) : s2;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store<TColumns>(Block<Vector<T>> sums, Vector<T> s0, Vector<T> s1, Vector<T> s2)
        where TColumns : struct, ICount
    {
        sums[0] = s0;
        sums[1] = s1;
        if (TColumns.Value > 2)
        {
            sums[2] = s2;
        }
    }
}
