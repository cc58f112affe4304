namespace CvFeatureSelection;

/// <summary>
/// The LS-SVM of some training rows, by Nyström's method. For the <see cref="KernelDesign"/> [1 A K T], each target column t is
/// fitted by the b, β and α that minimise
/// <code>
///     Σ weight·(t − b − A·β − K·α)²  +  Σ variance_j·β_j² / γ  +  λ·αᵀPα
/// </code>
/// where γ is the additive model's. b and β are eliminated once, so each further λ costs a factorisation of α's block alone.
/// </summary>
internal sealed class KernelEquations
{
    // Wide Gaussians are nearly collinear. This share of the rows' weight, on the diagonal, outweighs the round-off of the sums.
    private const double Jitter = 1e-11;

    private readonly KernelDesign design;
    private readonly MatrixView<double> norm, linear, reduced, kernel, linearSolution;
    private readonly bool isSolvable;

    /// <param name="design">The matrix.</param>
    /// <param name="moments">The upper triangle of its weighted products over the training rows, which is overwritten.</param>
    /// <param name="norm">P.</param>
    /// <param name="gamma">γ.</param>
    /// <param name="arena">Memory that outlives the equations.</param>
    public KernelEquations(KernelDesign design, MatrixView<double> moments, MatrixView<double> norm, double gamma, Arena arena)
    {
        this.design = design;
        this.norm = norm;
        PenalizeLinear(moments, gamma);
        linear = moments.Part(0, 0, design.LinearCount, design.Width);
        reduced = moments.Part(design.LinearCount, design.LinearCount, design.KernelCount, design.KernelCount + design.TargetCount);
        isSolvable = BlockedCholesky<double>.Factor(linear);

        var beside = linear.Part(0, design.LinearCount, linear.Rows, reduced.Columns);
        DenseProduct<double>.MultiplyTransposedUpper(reduced, ProductMode.Subtract, beside.Part(0, 0, linear.Rows, reduced.Rows), beside);
        kernel = arena.Matrix<double>(reduced.Rows, reduced.Columns);
        linearSolution = arena.Matrix<double>(design.LinearCount, design.TargetCount);
    }

    /// <summary>For each target column, [b β α] at this λ. Null if round-off leaves the equations without a solution.</summary>
    public double[][]? Solve(double penalty)
    {
        int size = design.KernelCount, targets = design.TargetCount;
        DenseRows<double>.Copy(kernel, reduced);
        for (int i = 0; i < size; i++)
        {
            DenseRows<double>.AddScaled(kernel.Row(i) + i, penalty, norm.Row(i) + i, size - i);
        }

        if (!isSolvable || !BlockedCholesky<double>.Factor(kernel))
        {
            return null;
        }

        var kernelSolution = kernel.Part(0, size, size, targets);
        BlockedCholesky<double>.Solve(kernel, kernelSolution);
        DenseRows<double>.Copy(linearSolution, linear.Part(0, design.FeatureCount, linear.Rows, targets));
        DenseProduct<double>.Multiply(linearSolution, ProductMode.Subtract, linear.Part(0, linear.Rows, linear.Rows, size), kernelSolution);
        BlockedCholesky<double>.Solve(linear, linearSolution);

        double[][] coefficients = new double[targets][];
        for (int column = 0; column < targets; column++)
        {
            coefficients[column] = new double[design.FeatureCount];
            for (int j = 0; j < design.FeatureCount; j++)
            {
                coefficients[column][j] = j < linear.Rows ? linearSolution[j, column] : kernelSolution[j - linear.Rows, column];
            }
        }

        return coefficients;
    }

    private void PenalizeLinear(MatrixView<double> moments, double gamma)
    {
        double weight = moments[0, 0];
        for (int j = 1; j < design.LinearCount; j++)
        {
            double mean = moments[0, j] / weight;
            double variance = Math.Max(0, moments[j, j] / weight - mean * mean);
            moments[j, j] += variance / gamma;
        }

        for (int j = 1; j < design.FeatureCount; j++)
        {
            moments[j, j] += Jitter * weight;
        }
    }
}
