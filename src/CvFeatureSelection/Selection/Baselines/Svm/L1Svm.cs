namespace CvFeatureSelection;

/// <summary>
/// Minimises ½‖max(0, r)‖² + Σ λ_j·|v_j| with the shortfalls r = 1 − Z·v: the L1-SVM divided by 2C, with λ_0 = 0 for the
/// intercept. Each proximal Newton step solves the lasso on the rows inside the margin, over the features that are in
/// the model or most want to enter it.
/// </summary>
internal static class L1Svm
{
    private const int MostSteps = 2000, MostSweeps = 100, FewestEntrants = 10;

    // Per row. It keeps the lasso strictly convex when fewer rows than features lie inside the margin.
    private const double Damping = 1e-12;

    public static Hyperplane Fit(Design design, double c, bool standardize, Deadline deadline)
    {
        var (z, n) = (design.Columns, design.RowCount);
        int[] all = [.. Enumerable.Range(0, z.Length)];
        double[] lambda = Array.ConvertAll(all, j => j == 0 ? 0 : Math.Min(1e100, 0.5 / c / (standardize ? 1 : design.Spread(j))));
        double[] v = new double[z.Length], r = new double[n], fall = new double[n];
        for (int step = 0; ; step++)
        {
            Dense.Combine(z, v, r);
            r = Array.ConvertAll(r, margin => 1 - margin);
            double[] losses = Array.ConvertAll(r, shortfall => Math.Max(0, shortfall));
            double[] pull = Array.ConvertAll(z, column => Dense.Dot(column, losses));
            double roundOff = 1e-14 * n * (1 + v.Sum(Math.Abs));
            double[] violations = Array.ConvertAll(all, j => Violation(v[j], pull[j], lambda[j]) - 1e-8 * lambda[j] - roundOff);
            bool converged = violations.Max() <= 0;
            if (converged || step == MostSteps || (step > 0 && deadline.IsDue))
            {
                int[] support = Array.FindAll(all, j => j == 0 || v[j] != 0);
                return design.Plane(support, Pick(v, support), converged);
            }

            int[] inside = Array.FindAll(all, j => j == 0 || v[j] != 0);
            var entrants = all.Except(inside).Where(j => violations[j] > 0).OrderByDescending(j => violations[j]);
            int[] working = [.. inside, .. entrants.Take(Math.Max(FewestEntrants, inside.Length / 2))];
            double[][] columns = Pick(z, working), hessian = Dense.Matrix(working.Length, working.Length);
            Dense.Gram(columns, Array.ConvertAll(r, shortfall => shortfall > 0 ? 1.0 : 0), hessian);
            for (int k = 0; k < working.Length; k++)
            {
                hessian[k][k] += Damping * n;
                for (int l = 0; l < k; l++)
                {
                    hessian[l][k] = hessian[k][l];
                }
            }

            double[] from = Pick(v, working), penalties = Pick(lambda, working);
            double[] move = [.. Lasso(hessian, Pick(pull, working), penalties, [.. from], deadline).Zip(from, (to, old) => to - old)];
            Dense.Combine(columns, move, fall);
            double length = StepLength(r, fall, from, move, penalties);
            for (int k = 0; k < working.Length; k++)
            {
                v[working[k]] += length * move[k];
            }
        }
    }

    private static T[] Pick<T>(T[] values, int[] indices) => Array.ConvertAll(indices, j => values[j]);

    /// <summary>How far the pull of the loss on a weight is from what its penalty can balance.</summary>
    private static double Violation(double weight, double pull, double lambda) =>
        weight == 0 ? Math.Abs(pull) - lambda : Math.Abs(pull - Math.CopySign(lambda, weight));

    /// <summary>
    /// Minimises the quadratic with Hessian H and negative gradient <paramref name="pull"/> at v, plus the penalty. A sweep
    /// of coordinate descent proposes the signs, and linear solves then finish what it would only creep towards.
    /// </summary>
    private static double[] Lasso(double[][] h, double[] pull, double[] lambda, double[] v, Deadline deadline)
    {
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            bool signsChanged = sweep == 0;
            for (int k = 0; k < v.Length; k++)
            {
                double free = pull[k] + h[k][k] * v[k], next = Math.CopySign(Math.Max(0, Math.Abs(free) - lambda[k]), free) / h[k][k];
                signsChanged |= Math.Sign(next) != Math.Sign(v[k]);
                Set(k, next);
            }

            if (!signsChanged)
            {
                break;
            }

            for (int leaving = 0; leaving >= 0 && !deadline.IsDue;)
            {
                int[] support = [.. Enumerable.Range(0, v.Length).Where(k => k == 0 || v[k] != 0)];
                double[][] factor = Array.ConvertAll(support, k => Pick(h[k], support));
                double[] move = Array.ConvertAll(support, k => pull[k] - Math.CopySign(lambda[k], v[k]));
                Dense.Factor(factor);
                Dense.Solve(factor, move);

                // Go as far as the signs hold: the first weight to reach 0 leaves.
                (double length, leaving) = (1, -1);
                for (int s = 1; s < support.Length; s++)
                {
                    double reach = -v[support[s]] / move[s];
                    (length, leaving) = reach > 0 && reach < length ? (reach, s) : (length, leaving);
                }

                for (int s = 0; s < support.Length; s++)
                {
                    Set(support[s], s == leaving ? 0 : v[support[s]] + length * move[s]);
                }
            }
        }

        return v;

        void Set(int k, double value)
        {
            Dense.AddScaled(pull, v[k] - value, h[k]);
            v[k] = value;
        }
    }

    /// <summary>The whole step if it descends, since only that leaves exact zeros; or else the best part of it, by bisection.</summary>
    private static double StepLength(double[] r, double[] fall, double[] v, double[] move, double[] lambda)
    {
        (double Value, double Slope) At(double t)
        {
            double value = 0, slope = 0;
            for (int i = 0; i < r.Length; i++)
            {
                double loss = Math.Max(0, r[i] - t * fall[i]);
                (value, slope) = (value + loss * loss / 2, slope - loss * fall[i]);
            }

            for (int k = 0; k < v.Length; k++)
            {
                double weight = v[k] + t * move[k];
                (value, slope) = (value + lambda[k] * Math.Abs(weight), slope + lambda[k] * Math.Sign(weight) * move[k]);
            }

            return (value, slope);
        }

        double low = 0, high = 1;
        if (At(1).Value > At(0).Value * (1 + 1e-13))
        {
            // Ending just past the least value takes in the row that stopped the descent.
            while (high - low > 1e-6 * high && high > 1e-20)
            {
                double middle = (low + high) / 2;
                (low, high) = At(middle).Slope < 0 ? (middle, high) : (low, middle);
            }
        }

        return high;
    }
}
