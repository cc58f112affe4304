using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Minimises ½·Σ ρ_j·v_j² + Σ ξ_i subject to Z·v + ξ − s = 1 and ξ, s ≥ 0: the hinge SVM divided by C, with ρ_0 = 0 for
/// the intercept. The multipliers of s and ξ are α and β = 1 − α, and a name with d in front is a Newton direction.
/// Mehrotra's interior-point method needs one or two dozen steps whatever C is, where coordinate methods crawl on noisy data.
/// </summary>
internal sealed class InteriorPoint
{
    private const int MostSteps = 200;

    // The relative error that ends the iterations, and the one that still counts as converged if round-off ends them first.
    private const double TargetError = 1e-10;
    private const double AcceptableError = 1e-6;

    // On rare problems the predictor and corrector go round in circles. So after this many steps, plain and cautious ones follow,
    // which aim at a fixed share of the gap.
    private const int BoldSteps = 30;
    private const double CautiousShareOfGap = 0.2;

    // A step goes this share of the way to the boundary.
    private const double BoldReach = 0.995;
    private const double CautiousReach = 0.9;

    private readonly double[][] z;
    private readonly double[] rho;

    // For each column. The residual is Zᵀα − ρ·v.
    private readonly double[] v, dv, residual;

    // For each row. The stiffness is how fast α falls as the margin rises.
    private readonly double[] s, ds, xi, dxi, alpha, dalpha, beta, dmargin, stiffness;

    // The normal equations Zᵀ·diag(stiffness)·Z + diag(ρ).
    private readonly double[][] gram;
    private readonly SemidefiniteCholesky<Scalar> factor;

    private readonly Allowance allowance;

    public InteriorPoint(double[][] z, double[] rho, Allowance allowance)
    {
        Debug.Assert(rho.Length == z.Length && rho[Design.Intercept] == 0, "Every column but the intercept has a penalty.");
        this.z = z;
        this.rho = rho;
        this.allowance = allowance;
        double[] ForEachRow(double value) => [.. Enumerable.Repeat(value, z[Design.Intercept].Length)];

        // The start meets the constraints, and every step keeps them.
        v = new double[z.Length];
        s = ForEachRow(1);
        xi = ForEachRow(2);
        alpha = ForEachRow(0.5);
        beta = ForEachRow(0.5);

        dv = new double[z.Length];
        ds = ForEachRow(0);
        dxi = ForEachRow(0);
        dalpha = ForEachRow(0);
        dmargin = ForEachRow(0);

        residual = new double[z.Length];
        stiffness = ForEachRow(0);
        gram = Dense.Matrix(z.Length, z.Length);
        factor = new(z.Length);
    }

    /// <summary>Takes at least one step, unless the start is optimal.</summary>
    /// <exception cref="OperationCanceledException">The allowance ended within the first step.</exception>
    public HingeFit Solve(Deadline deadline)
    {
        double[] best = [.. v];
        double leastError = double.MaxValue;
        for (int step = 0; ; step++)
        {
            UpdateResidual();
            double gap = GapAfter(0);
            double error = RelativeError(gap);

            // Round-off spoils the last steps, so the best point is kept, and an acceptable one is not chased further uphill.
            // The start has no weights to rank by, so the first step replaces it in any case.
            bool improved = error < leastError;
            bool stalled = !improved && leastError <= AcceptableError;
            if (improved || step == 1)
            {
                best = [.. v];
                leastError = error;
            }

            bool outOfTime = step > 0 && deadline.IsDue;
            if (error <= TargetError || double.IsNaN(error) || stalled || step == MostSteps || outOfTime)
            {
                return new(best, Converged: leastError <= AcceptableError);
            }

            try
            {
                Step(gap, bold: step < BoldSteps);
            }
            catch (OperationCanceledException) when (step > 0)
            {
                return new(best, Converged: leastError <= AcceptableError);
            }
        }
    }

    private void Step(double gap, bool bold)
    {
        FactorNormalEquations();
        Array.Clear(ds);
        Array.Clear(dxi);
        Array.Clear(dalpha);

        double shareOfGap = bold ? PredictShareOfGap(gap) : CautiousShareOfGap;
        double longest = FindDirection(mu: shareOfGap * gap / (2 * s.Length));
        double length = (bold ? BoldReach : CautiousReach) * longest;

        Dense.AddScaled(v, length, dv);
        Dense.AddScaled(s, length, ds);
        Dense.AddScaled(xi, length, dxi);
        Dense.AddScaled(alpha, length, dalpha);
        Dense.AddScaled(beta, -length, dalpha);
    }

    /// <summary>Mehrotra's rule: aim at the cube of the share of the gap that a step straight towards 0 would leave.</summary>
    private double PredictShareOfGap(double gap)
    {
        double longest = FindDirection(mu: 0);
        return Math.Pow(GapAfter(longest) / gap, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorNormalEquations()
    {
        for (int i = 0; i < s.Length; i++)
        {
            stiffness[i] = 1 / (s[i] / alpha[i] + xi[i] / beta[i]);
        }

        Dense.Gram(z, stiffness, gram, allowance);
        for (int j = 0; j < z.Length; j++)
        {
            gram[j][j] += rho[j];
            gram[j].AsSpan(0, j + 1).CopyTo(factor.Row(j).AsDoubles());
        }

        factor.Factor(allowance.ThrowIfOverdue);
    }

    private void UpdateResidual()
    {
        for (int j = 0; j < z.Length; j++)
        {
            residual[j] = Dense.Dot(z[j], alpha) - rho[j] * v[j];
        }
    }

    /// <summary>The greater of the gap and the residual, each relative to its scale.</summary>
    private double RelativeError(double gap)
    {
        double objective = xi.Sum();
        double worstResidual = 0;
        for (int j = 0; j < z.Length; j++)
        {
            objective += rho[j] * v[j] * v[j] / 2;
            worstResidual = Math.Max(worstResidual, Math.Abs(residual[j]));
        }

        return Math.Max(gap / objective, worstResidual / alpha.Sum());
    }

    /// <summary>The duality gap α·s + β·ξ after a step of length t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GapAfter(double t)
    {
        double sum = 0;
        for (int i = 0; i < s.Length; i++)
        {
            sum += (alpha[i] + t * dalpha[i]) * (s[i] + t * ds[i]) + (beta[i] - t * dalpha[i]) * (xi[i] + t * dxi[i]);
        }

        return sum;
    }

    /// <summary>
    /// Finds the Newton direction towards α_i·s_i = β_i·ξ_i = μ, corrected by the second-order term of the previous direction.
    /// </summary>
    /// <returns>The longest step up to 1 that keeps all four from going negative.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FindDirection(double mu)
    {
        // What the rows would do if the margins stayed.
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

        factor.Solve(dv.AsSpan().AsScalars());
        Dense.Combine(z, dv, dmargin);

        // What they do as the margins move. A fall is relative to the variable's value.
        double fastestFall = 1;
        for (int i = 0; i < s.Length; i++)
        {
            dalpha[i] -= stiffness[i] * dmargin[i];
            double alphaFall = -dalpha[i] / alpha[i];
            double betaFall = dalpha[i] / beta[i];
            ds[i] += s[i] * alphaFall;
            dxi[i] += xi[i] * betaFall;
            double slackFall = double.MaxNative(-ds[i] / s[i], -dxi[i] / xi[i]);
            double multiplierFall = double.MaxNative(alphaFall, betaFall);
            fastestFall = double.MaxNative(fastestFall, double.MaxNative(slackFall, multiplierFall));
        }

        return 1 / fastestFall;
    }
}
