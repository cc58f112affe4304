using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>What dropping each column of a logistic fit would do, by the fit's quadratic model.</summary>
internal sealed class WaldTests
{
    private readonly double[] v;

    // The positions of the columns that depend on no earlier ones, and the inverse of their Hessian.
    private readonly int[] independent;
    private readonly double[][] covariance;

    /// <param name="v">The fit's weights.</param>
    /// <param name="basis">Its weighted columns, orthogonalised.</param>
    /// <param name="deadline">Abandons the tests, by throwing.</param>
    public WaldTests(double[] v, GramSchmidt basis, Deadline deadline)
    {
        this.v = v;
        independent = [.. Enumerable.Range(0, basis.Rank).Select(basis.Key)];
        covariance = InverseHessian(basis, deadline);
        Rises = new double[v.Length];
        for (int k = 0; k < independent.Length; k++)
        {
            double weight = v[independent[k]];
            Rises[independent[k]] = weight * weight / covariance[k][k];
        }
    }

    /// <summary>For each column, how much the deviance rises without it: the Wald statistic, or 0 if it depends on others.</summary>
    public double[] Rises { get; }

    /// <summary>The weights once the others have made up for the column at this position.</summary>
    public double[] WeightsWithout(int position)
    {
        double[] weights = [.. v];
        int k = Array.IndexOf(independent, position);
        if (k < 0)
        {
            return weights;
        }

        for (int l = 0; l < independent.Length; l++)
        {
            weights[independent[l]] -= v[position] * covariance[k][l] / covariance[k][k];
        }

        return weights;
    }

    /// <summary>Σ u_k·u_kᵀ / ‖q_k‖², where u_k is column k of R⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] InverseHessian(GramSchmidt basis, Deadline deadline)
    {
        double[][] inverse = Dense.Matrix(basis.Rank, basis.Rank);
        double[] buffer = new double[basis.Rank];
        for (int k = 0; k < basis.Rank; k++)
        {
            deadline.ThrowIfDue(k, (k + 1L) * (k + 1));
            var u = buffer.AsSpan(0, k + 1);
            u.Clear();
            u[k] = 1;
            basis.BackSubstitute(u);
            for (int l = 0; l <= k; l++)
            {
                Dense.AddScaled(inverse[l].AsSpan(0, k + 1), u[l] / basis.Squares(k), u);
            }
        }

        return inverse;
    }
}
