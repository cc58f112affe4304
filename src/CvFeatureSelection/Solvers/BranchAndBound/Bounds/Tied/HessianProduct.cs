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
internal sealed class HessianProduct<T>(TiedModel model, Arena arena)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Block<T> byResidual = arena.Vector<T>(model.LargestFront), bySolution = arena.Vector<T>(model.LargestFront);
    private readonly Block<T> force = arena.Vector<T>(model.LargestFront), residualMove = arena.Vector<T>(model.LargestFront);
    private readonly IHessianBand<T> band = Simd<T>.IsWide
        ? new HessianBand<T, Vector512<T>, WideVectors<T>>(model, arena)
        : new HessianBand<T, Vector<T>, UsualVectors<T>>(model, arena);

    private FrontShape shape = null!;
    private Covariance<T> covariance = null!;
    private MeanTerms<T> means;

    /// <summary>dw of the last product.</summary>
    public Block<T> Move { get; } = arena.Vector<T>(model.LargestFront);

    public void Prepare(FrontShape shape, Covariance<T> covariance, Block<T> solution, Block<T> residual)
    {
        this.shape = shape;
        this.covariance = covariance;
        means = new(solution, residual, Move, residualMove);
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
        covariance.MultiplyByA(residualMove, Move);
        band.Multiply(result, shape, covariance, change, mu, means);
    }

    /// <summary>Finds D·g and Dᵀ·w.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void MultiplyMeans(Block<T> change)
    {
        Block<T> w = means.Solution, g = means.Residual;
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
}
