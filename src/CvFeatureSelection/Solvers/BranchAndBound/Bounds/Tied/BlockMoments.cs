using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Each block's own means and covariances of w and g in one front, laid out in tiles. They give estimates of the children's
/// bounds, and the diagonal blocks of the Hessian, which precondition the Newton step.
/// </summary>
internal sealed class BlockMoments<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // What is added to a small system's diagonal, relatively: enough to cover the round-off in its entries.
    private const double FloatDamping = 1e-5, DoubleDamping = 1e-9;

    private readonly Block<Vector<T>> w, g, ww, wg, gg, triangle, vector, hessians;
    private FrontShape shape = null!;

    /// <param name="arena">The memory.</param>
    /// <param name="tileSizes">For each tile, the most variables that a block can have.</param>
    public BlockMoments(Arena arena, int[] tileSizes)
    {
        int variables = tileSizes.Sum(), products = tileSizes.Sum(size => size * size);
        w = arena.Allocate<Vector<T>>(variables);
        g = arena.Allocate<Vector<T>>(variables);
        ww = arena.Allocate<Vector<T>>(products);
        wg = arena.Allocate<Vector<T>>(products);
        gg = arena.Allocate<Vector<T>>(products);
        triangle = arena.Allocate<Vector<T>>(products);
        vector = arena.Allocate<Vector<T>>(products);
        hessians = arena.Allocate<Vector<T>>(tileSizes.Sum(size => (long)TileSystems<T>.Entries(size * size)));
    }

    private static T Damping => Simd<T>.From(typeof(T) == typeof(float) ? FloatDamping : DoubleDamping);

    [MethodImpl(AggressiveOptimization)]
    public void Gather(FrontShape shape, Covariance<T> covariance, Block<T> solution, Block<T> residual)
    {
        this.shape = shape;
        w.First(shape.Tiles.Variables).Clear();
        g.First(shape.Tiles.Variables).Clear();
        ww.First(shape.Tiles.Products).Clear();
        wg.First(shape.Tiles.Products).Clear();
        gg.First(shape.Tiles.Products).Clear();
        Block<T> toW = w.Cast<T>(), toG = g.Cast<T>(), toWW = ww.Cast<T>(), toWG = wg.Cast<T>(), toGG = gg.Cast<T>();
        for (int j = 0; j < shape.Blocks; j++)
        {
            int size = shape.Size(j);
            var variables = shape.Variables(j);
            var places = shape.Tiles.PlaceOfProduct + shape.FirstProduct(j);
            for (int k = 0; k < size; k++)
            {
                int row = variables[k];
                toW[shape.Tiles.PlaceOfVariable[row]] = solution[row];
                toG[shape.Tiles.PlaceOfVariable[row]] = residual[row];
                for (int l = 0; l < size; l++)
                {
                    int place = places[k * size + l];
                    toWW[place] = covariance.WW[row, variables[l]];
                    toWG[place] = covariance.GW[variables[l], row];
                    toGG[place] = l < k ? toGG[places[l * size + k]] : covariance.ResidualCovariance(row, variables[l]);
                }
            }
        }
    }

    /// <summary>
    /// Forcing a block's w to 0 raises the front's minimum by wᵀX⁻¹w, on the block's own square of X; and likewise for g.
    /// This adds those gains to each block's sums, and leaves the directions X⁻¹w in the front, for the proof.
    /// </summary>
    public void Probe(Front front, Span<double> outGains, Span<double> inGains)
    {
        Probe(w, ww, front.Size, front.OutDirection, outGains);
        Probe(g, gg, front.Size, front.InDirection, inGains);
    }

    /// <summary>Forms and factorises each block's own square of the Hessian that <see cref="NewtonStep{T}"/> describes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void FactorHessians(T mu, TiedWork work)
    {
        Block<Vector<T>> x = w, y = g, a = ww, b = wg, c = gg, hessian = hessians;
        foreach (int size in shape.Tiles.Sizes)
        {
            long products = size * size;
            work.Spend(0, products * products * (products / 8 + 5));
            var entry = hessian;
            for (int k = 0; k < size; k++)
            {
                for (int l = 0; l < size; l++)
                {
                    for (int u = 0; u <= k; u++)
                    {
                        Vector<T> aku = a[k * size + u], bul = b[u * size + l];
                        Vector<T> byC = Simd<T>.AddProduct(aku * mu, x[k], x[u]), byB = Simd<T>.AddProduct(bul * mu, x[u], y[l]);
                        var byY = Simd<T>.AddProduct(aku * y[l], x[k], bul);
                        int count = u < k ? size : l + 1;
                        for (int v = 0; v < count; v++)
                        {
                            entry[v] = Simd<T>.AddProduct(Simd<T>.AddProduct(byC * c[l * size + v], byB, b[k * size + v]), byY, y[v]);
                        }

                        entry += count;
                    }
                }
            }

            TileSystems<T>.Factor(hessian, size * size, Damping);
            hessian = entry;
            x += size;
            y += size;
            a += size * size;
            b += size * size;
            c += size * size;
        }
    }

    /// <summary>Solves each block's own square of the Hessian, for values that are stored as the products are.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Precondition(Block<T> target, Block<T> values)
    {
        vector.First(shape.Tiles.Products).Clear();
        Block<T> tiled = vector.Cast<T>();
        Block<int> places = shape.Tiles.PlaceOfProduct;
        nint products = shape.Products;
        for (nint p = 0; p < products; p++)
        {
            tiled[places[p]] = values[p];
        }

        Block<Vector<T>> hessian = hessians, b = vector;
        foreach (int size in shape.Tiles.Sizes)
        {
            TileSystems<T>.Solve(hessian, size * size, b);
            hessian += TileSystems<T>.Entries(size * size);
            b += size * size;
        }

        for (nint p = 0; p < products; p++)
        {
            target[p] = tiled[places[p]];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Probe(Block<Vector<T>> means, Block<Vector<T>> squares, int variables, Block<double> direction, Span<double> gains)
    {
        var solved = vector;
        int firstBlock = 0;
        foreach (int size in shape.Tiles.Sizes)
        {
            for (int k = 0; k < size; k++)
            {
                solved[k] = means[k];
                for (int l = 0; l <= k; l++)
                {
                    triangle[TileSystems<T>.Entries(k) + l] = squares[k * size + l];
                }
            }

            TileSystems<T>.Factor(triangle, size, Damping);
            TileSystems<T>.Solve(triangle, size, solved);
            Vector<T> gain = default;
            for (int k = 0; k < size; k++)
            {
                gain = Simd<T>.AddProduct(gain, solved[k], means[k]);
            }

            for (int lane = 0; lane < Math.Min(Vector<T>.Count, shape.Blocks - firstBlock); lane++)
            {
                gains[firstBlock + lane] += Simd<T>.ToDouble(gain[lane]);
            }

            firstBlock += Vector<T>.Count;
            solved += size;
            means += size;
            squares += size * size;
        }

        Block<T> tiled = vector.Cast<T>();
        for (int i = 0; i < variables; i++)
        {
            direction[i] = Simd<T>.ToDouble(tiled[shape.Tiles.PlaceOfVariable[i]]);
        }
    }
}
