using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>
/// Minimises a convex quadratic plus Σ λ_k·|v_k|, where v_0 is a free intercept. A sweep of coordinate descent proposes the
/// signs, and linear solves then finish what it would only creep towards.
/// </summary>
/// <param name="hessian">The quadratic's Hessian, with both triangles.</param>
/// <param name="pullAtStart">Its negative gradient at the start.</param>
/// <param name="lambda">The penalties.</param>
/// <param name="start">The weights to start from.</param>
internal sealed class Lasso(double[][] hessian, double[] pullAtStart, double[] lambda, double[] start)
{
    private const int MostSweeps = 100;

    private readonly double[] v = [.. start];

    // The quadratic's negative gradient at v.
    private readonly double[] pull = [.. pullAtStart];

    /// <summary>The positions of the intercept and of the weights that are not 0.</summary>
    public static int[] Support(double[] weights) =>
        [.. Enumerable.Range(0, weights.Length).Where(k => k == Design.Intercept || weights[k] != 0)];

    public double[] Solve(Deadline deadline)
    {
        Debug.Assert(lambda[Design.Intercept] == 0, "The intercept is free, so it may change its sign within a step.");
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            bool signsChanged = Sweep();
            if (sweep > 0 && !signsChanged)
            {
                break;
            }

            bool reachedMinimum = false;
            while (!reachedMinimum && !deadline.IsDue)
            {
                reachedMinimum = StepWithinSigns();
            }
        }

        return v;
    }

    /// <summary>Minimises over each weight in turn, by soft thresholding.</summary>
    /// <returns>Whether any sign changed.</returns>
    private bool Sweep()
    {
        bool signsChanged = false;
        for (int k = 0; k < v.Length; k++)
        {
            double curvature = hessian[k][k];
            double pullAtZero = pull[k] + curvature * v[k];
            double next = Math.CopySign(Math.Max(0, Math.Abs(pullAtZero) - lambda[k]), pullAtZero) / curvature;
            signsChanged |= Math.Sign(next) != Math.Sign(v[k]);
            Set(k, next);
        }

        return signsChanged;
    }

    /// <summary>Goes towards the minimum for the present signs, as far as they hold: the first weight to reach 0 stays there.</summary>
    /// <returns>Whether it got there.</returns>
    private bool StepWithinSigns()
    {
        int[] support = Support(v);
        double[] move = NewtonMove(support);
        double length = 1;
        int? leaving = null;
        for (int s = 1; s < support.Length; s++)
        {
            double lengthToZero = -v[support[s]] / move[s];
            if (lengthToZero > 0 && lengthToZero < length)
            {
                length = lengthToZero;
                leaving = s;
            }
        }

        for (int s = 0; s < support.Length; s++)
        {
            Set(support[s], s == leaving ? 0 : v[support[s]] + length * move[s]);
        }

        return leaving is null;
    }

    private double[] NewtonMove(int[] support)
    {
        var factor = new SemidefiniteCholesky<Scalar>(support.Length);
        for (int s = 0; s < support.Length; s++)
        {
            var row = factor.Row(s).AsDoubles();
            for (int t = 0; t <= s; t++)
            {
                row[t] = hessian[support[s]][support[t]];
            }
        }

        double[] move = Array.ConvertAll(support, k => pull[k] - Math.CopySign(lambda[k], v[k]));
        factor.Factor();
        factor.Solve(move.AsSpan().AsScalars());
        return move;
    }

    private void Set(int k, double value)
    {
        Dense.AddScaled(pull, v[k] - value, hessian[k]);
        v[k] = value;
    }
}
