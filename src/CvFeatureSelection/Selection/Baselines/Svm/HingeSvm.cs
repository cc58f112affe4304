using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Minimises ½·Σ ρ_j·v_j² + Σ ξ_i subject to Z·v + ξ − s = 1 and ξ, s ≥ 0: the hinge SVM divided by C, with ρ_0 = 0 for
/// the intercept. The multipliers of s and ξ are α and β = 1 − α. Mehrotra's interior-point method needs one or two dozen
/// steps whatever C is, where coordinate methods crawl on noisy data.
/// </summary>
internal sealed class HingeSvm
{
    private const int BoldSteps = 30, MostSteps = 200;
    private const double Target = 1e-10, Acceptable = 1e-6;

    private readonly double[][] z, factor;
    private readonly double[] rho, v, dv, s, ds, xi, dxi, alpha, dalpha, beta, stiffness, residual, work;

    private HingeSvm(double[][] z, double[] rho)
    {
        double[] Rows(double value) => [.. Enumerable.Repeat(value, z[0].Length)];
        (this.z, this.rho, factor) = (z, rho, Dense.Matrix(z.Length, z.Length));
        (v, dv, residual) = (new double[z.Length], new double[z.Length], new double[z.Length]);
        (s, xi, alpha, beta) = (Rows(1), Rows(2), Rows(0.5), Rows(0.5));
        (ds, dxi, dalpha, stiffness, work) = (Rows(0), Rows(0), Rows(0), Rows(0), Rows(0));
    }

    /// <param name="z">The columns, from the intercept.</param>
    /// <param name="scales">For each column after the intercept, the v_j that is penalised like a weight of 1.</param>
    /// <param name="c">The weight of the loss.</param>
    /// <param name="deadline">Ends the iterations early.</param>
    public static (double[] V, bool Converged) Fit(double[][] z, double[] scales, double c, Deadline deadline) =>
        z.Length > 2 * z[0].Length ? FitWide(z, scales, c, deadline)
        : new HingeSvm(z, [.. scales.Select((scale, j) => j == 0 ? 0 : Math.Clamp(1 / (c * scale * scale), 1e-30, 1e200))]).Solve(deadline);

    /// <summary>The weights lie in the span of the rows, so an orthonormal basis of that span can stand for the features.</summary>
    private static (double[] V, bool Converged) FitWide(double[][] z, double[] scales, double c, Deadline deadline)
    {
        int n = z[0].Length;
        double[][] rows = [.. Enumerable.Range(0, n).Select(i => z.Select((column, j) => j == 0 ? 0 : column[i] * scales[j]).ToArray())];
        var basis = new GramSchmidt();
        basis.Reset(z.Length);
        for (int i = 0; i < n; i++)
        {
            rows[i].CopyTo(basis.Next());
            basis.Add(i, 1e-14);
        }

        double[][] axes = [.. Enumerable.Range(0, basis.Rank).Select(k => Divide(basis.Q(k).ToArray(), Math.Sqrt(basis.Squares(k))))];
        double[][] along = Array.ConvertAll(axes, axis => Array.ConvertAll(rows, row => Dense.Dot(row, axis)));
        double[] spreads = Array.ConvertAll(along, column => Math.Sqrt(Dense.Dot(column, column) / n)), weights = new double[z.Length];
        var (u, converged) = Fit([z[0], .. along.Zip(spreads, Divide)], [1, .. spreads], c, deadline);
        Dense.Combine(axes, [.. spreads.Select((spread, k) => u[k + 1] / spread)], weights);
        return ([.. weights.Select((weight, j) => j == 0 ? u[0] : weight * scales[j])], converged);

        static double[] Divide(double[] values, double by) => Array.ConvertAll(values, value => value / by);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] V, bool Converged) Solve(Deadline deadline)
    {
        (double[] best, double leastError) = ([.. v], double.MaxValue);
        for (int step = 0; ; step++)
        {
            // Round-off spoils the last steps, so the best point is kept, and an acceptable one is not chased further uphill.
            double gap = Gap(0), error = Error(gap);
            bool stalled = !(error < leastError) && leastError <= Acceptable;
            (best, leastError) = error < leastError || step == 1 ? ([.. v], error) : (best, leastError);
            if (stalled || !(error > Target) || step == MostSteps || (step > 0 && deadline.IsDue))
            {
                return (best, leastError <= Acceptable);
            }

            for (int i = 0; i < s.Length; i++)
            {
                stiffness[i] = 1 / (s[i] / alpha[i] + xi[i] / beta[i]);
                ds[i] = dxi[i] = dalpha[i] = 0;
            }

            Dense.Gram(z, stiffness, factor);
            for (int j = 0; j < z.Length; j++)
            {
                factor[j][j] += rho[j];
            }

            Dense.Factor(factor);

            // On rare problems the predictor and corrector go round in circles, which plain, cautious steps do not.
            bool bold = step < BoldSteps;
            double shrink = bold ? Math.Pow(Gap(Direction(0)) / gap, 3) : 0.2;
            double length = (bold ? 0.995 : 0.9) * Direction(shrink * gap / (2 * s.Length));
            Dense.AddScaled(v, length, dv);
            Dense.AddScaled(s, length, ds);
            Dense.AddScaled(xi, length, dxi);
            Dense.AddScaled(alpha, length, dalpha);
            Dense.AddScaled(beta, -length, dalpha);
        }
    }

    /// <summary>Updates the residual Zᵀα − ρ·v, and returns the greater of it and the gap, each relative to its scale.</summary>
    private double Error(double gap)
    {
        double objective = xi.Sum(), worst = 0;
        for (int j = 0; j < z.Length; j++)
        {
            residual[j] = Dense.Dot(z[j], alpha) - rho[j] * v[j];
            (objective, worst) = (objective + rho[j] * v[j] * v[j] / 2, Math.Max(worst, Math.Abs(residual[j])));
        }

        return Math.Max(gap / objective, worst / alpha.Sum());
    }

    /// <summary>α·s + β·ξ after a step of length t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gap(double t)
    {
        double sum = 0;
        for (int i = 0; i < s.Length; i++)
        {
            sum += (alpha[i] + t * dalpha[i]) * (s[i] + t * ds[i]) + (beta[i] - t * dalpha[i]) * (xi[i] + t * dxi[i]);
        }

        return sum;
    }

    /// <summary>
    /// Finds the Newton direction towards α_i·s_i = β_i·ξ_i = μ, corrected by the second-order term of the previous
    /// direction. Returns the longest step up to 1 that keeps all four from going negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Direction(double mu)
    {
        for (int i = 0; i < s.Length; i++)
        {
            ds[i] = (mu - dalpha[i] * ds[i]) / alpha[i] - s[i];
            dxi[i] = (mu + dalpha[i] * dxi[i]) / beta[i] - xi[i];
            dalpha[i] = stiffness[i] * (ds[i] - dxi[i]);
        }

        for (int j = 0; j < z.Length; j++)
        {
            dv[j] = residual[j] + Dense.Dot(z[j], dalpha);
        }

        Dense.Solve(factor, dv);
        Dense.Combine(z, dv, work);
        double fastest = 1;
        for (int i = 0; i < s.Length; i++)
        {
            dalpha[i] -= stiffness[i] * work[i];
            double alphaFall = -dalpha[i] / alpha[i], betaFall = dalpha[i] / beta[i];
            ds[i] += s[i] * alphaFall;
            dxi[i] += xi[i] * betaFall;
            double slackFall = double.MaxNative(-ds[i] / s[i], -dxi[i] / xi[i]);
            fastest = double.MaxNative(fastest, double.MaxNative(slackFall, double.MaxNative(alphaFall, betaFall)));
        }

        return 1 / fastest;
    }
}
