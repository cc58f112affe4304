using System.Numerics;
using System.Runtime.CompilerServices;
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
            CombineRows(change + shape.FirstProduct(j), shape.Variables(j), shape.Size(j), mu);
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
    private void CombineRows(Block<T> change, Block<int> variables, nint size, T mu)
    {
        nint lanes = Vector<T>.Count, stride = first.Stride, columns = first.Columns;
        Block<T> ww = covariance.WW.Start, gw = covariance.GW.Start;
        for (nint a = 0; a < size; a += 2)
        {
            // An odd last row is done twice.
            nint next = Math.Min(a + 1, size - 1), rowA = variables[a] * stride, rowB = variables[next] * stride;
            Block<T> columnA = change + a, columnB = change + next, lineA = change + a * size, lineB = change + next * size;
            for (nint j = 0; j < columns; j += 2 * lanes)
            {
                Vector<T> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
                for (nint l = 0, down = 0; l < size; l++, down += size)
                {
                    nint at = variables[l] * stride + j;
                    Vector<T> left = ww.VectorAt(at), right = ww.VectorAt(at + lanes);
                    Vector<T> upper = new(columnA[down]), lower = new(columnB[down]);
                    a0 = Simd<T>.AddProduct(a0, upper, left);
                    a1 = Simd<T>.AddProduct(a1, upper, right);
                    b0 = Simd<T>.AddProduct(b0, lower, left);
                    b1 = Simd<T>.AddProduct(b1, lower, right);
                    left = gw.VectorAt(at);
                    right = gw.VectorAt(at + lanes);
                    upper = new(lineA[l]);
                    lower = new(lineB[l]);
                    c0 = Simd<T>.AddProduct(c0, upper, left);
                    c1 = Simd<T>.AddProduct(c1, upper, right);
                    d0 = Simd<T>.AddProduct(d0, lower, left);
                    d1 = Simd<T>.AddProduct(d1, lower, right);
                }

                Block<T> one = first.Start + j, other = second.Start + j;
                one.VectorAt(rowA) = a0 * mu;
                one.VectorAt(rowA + lanes) = a1 * mu;
                one.VectorAt(rowB) = b0 * mu;
                one.VectorAt(rowB + lanes) = b1 * mu;
                other.VectorAt(rowA) = c0 * mu;
                other.VectorAt(rowA + lanes) = c1 * mu;
                other.VectorAt(rowB) = d0 * mu;
                other.VectorAt(rowB + lanes) = d1 * mu;
            }
        }
    }

    /// <summary>Sums a tile's products over the rows, two by two. Its first block's variables are where its strips start.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SumTile(Block<Vector<T>> tile, Block<int> variables, nint size)
    {
        nint stride = first.Stride, end = first.Rows * stride;
        for (nint k = 0; k < size; k += 2)
        {
            nint nextK = Math.Min(k + 1, size - 1);
            Block<T> firstK = first.Start + variables[k], firstNextK = first.Start + variables[nextK];
            Block<T> secondK = second.Start + variables[k], secondNextK = second.Start + variables[nextK];
            for (nint l = 0; l < size; l += 2)
            {
                nint nextL = Math.Min(l + 1, size - 1);
                Block<T> ggL = covariance.GG.Start + variables[l], ggNextL = covariance.GG.Start + variables[nextL];
                Block<T> wgL = covariance.WG.Start + variables[l], wgNextL = covariance.WG.Start + variables[nextL];
                Vector<T> s00 = default, s01 = default, s10 = default, s11 = default;
                Vector<T> t00 = default, t01 = default, t10 = default, t11 = default;
                for (nint at = 0; at < end; at += stride)
                {
                    Vector<T> upper = firstK.VectorAt(at), lower = firstNextK.VectorAt(at);
                    Vector<T> left = ggL.VectorAt(at), right = ggNextL.VectorAt(at);
                    s00 = Simd<T>.AddProduct(s00, upper, left);
                    s01 = Simd<T>.AddProduct(s01, upper, right);
                    s10 = Simd<T>.AddProduct(s10, lower, left);
                    s11 = Simd<T>.AddProduct(s11, lower, right);
                    upper = secondK.VectorAt(at);
                    lower = secondNextK.VectorAt(at);
                    left = wgL.VectorAt(at);
                    right = wgNextL.VectorAt(at);
                    t00 = Simd<T>.AddProduct(t00, upper, left);
                    t01 = Simd<T>.AddProduct(t01, upper, right);
                    t10 = Simd<T>.AddProduct(t10, lower, left);
                    t11 = Simd<T>.AddProduct(t11, lower, right);
                }

                tile[k * size + l] = s00 + t00;
                tile[k * size + nextL] = s01 + t01;
                tile[nextK * size + l] = s10 + t10;
                tile[nextK * size + nextL] = s11 + t11;
            }
        }
    }
}
