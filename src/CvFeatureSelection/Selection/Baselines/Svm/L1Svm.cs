namespace CvFeatureSelection;

/// <summary>
/// Minimises ½‖max(0, r)‖² + Σ λ_j·|v_j| with the shortfalls r = 1 − Z·v: the L1-SVM divided by 2C, with λ_0 = 0 for the
/// intercept. Each proximal Newton step solves the lasso on the rows inside the margin, over the features that are in
/// the model or most want to enter it. The pull on a weight is the negative gradient of the loss, Zᵀ·max(0, r).
/// </summary>
internal sealed class L1Svm
{
    private const int MostSteps = 2000;

    // A step admits this many new features, or half as many as the model has if that is more.
    private const int FewestEntrants = 10;

    // A pull may miss its penalty by this share at the optimum.
    private const double Tolerance = 1e-8;

    // It keeps a column of tiny units from overflowing the objective.
    private const double GreatestPenalty = 1e100;

    // Per row. It keeps the lasso strictly convex when fewer rows than features lie inside the margin.
    private const double Damping = 1e-12;

    private readonly double[][] z;
    private readonly int[] allColumns;
    private readonly double[] lambda, v, pull;
    private readonly double[] shortfalls;

    private L1Svm(Design design, double c, bool standardize)
    {
        z = design.Columns;
        allColumns = [.. Enumerable.Range(0, z.Length)];
        lambda = Array.ConvertAll(allColumns, j => Math.Min(GreatestPenalty, 0.5 / c / design.PenaltyScale(j, standardize)));
        lambda[Design.Intercept] = 0;
        v = new double[z.Length];
        pull = new double[z.Length];
        shortfalls = new double[design.RowCount];
    }

    public static Hyperplane Fit(Design design, double c, bool standardize, Deadline deadline)
    {
        var svm = new L1Svm(design, c, standardize);
        bool converged = svm.Solve(deadline);
        int[] support = Lasso.Support(svm.v);
        return design.Plane(support, svm.v.Pick(support), converged);
    }

    /// <summary>Takes at least one step, unless the start is optimal.</summary>
    /// <returns>Whether it converged.</returns>
    private bool Solve(Deadline deadline)
    {
        var allowance = new Allowance(Dense.AllowedWork, deadline);
        for (int step = 0; ; step++)
        {
            UpdateShortfallsAndPull();
            double[] violations = Violations();
            bool converged = violations.Max() <= 0;
            bool outOfTime = step > 0 && deadline.IsDue;
            if (converged || step == MostSteps || outOfTime)
            {
                return converged;
            }

            try
            {
                Step(WorkingSet(violations), deadline, allowance);
            }
            catch (OperationCanceledException) when (deadline.IsDue)
            {
                return false;
            }
        }
    }

    private void UpdateShortfallsAndPull()
    {
        double[] margins = new double[shortfalls.Length];
        double[] losses = new double[shortfalls.Length];
        Dense.Combine(z, v, margins);
        for (int i = 0; i < shortfalls.Length; i++)
        {
            shortfalls[i] = 1 - margins[i];
            losses[i] = Math.Max(0, shortfalls[i]);
        }

        for (int j = 0; j < z.Length; j++)
        {
            pull[j] = Dense.Dot(z[j], losses);
        }
    }

    /// <summary>For each weight, how far its pull is from what its penalty can balance, beyond the tolerance and round-off.</summary>
    private double[] Violations()
    {
        double roundOff = Design.RoundOff * shortfalls.Length * (1 + v.Sum(Math.Abs));
        return Array.ConvertAll(allColumns, j => Imbalance(j) - Tolerance * lambda[j] - roundOff);

        double Imbalance(int j) => v[j] == 0 ? Math.Abs(pull[j]) - lambda[j] : Math.Abs(pull[j] - Math.CopySign(lambda[j], v[j]));
    }

    private int[] WorkingSet(double[] violations)
    {
        int[] support = Lasso.Support(v);
        var entrants = allColumns.Except(support).Where(j => violations[j] > 0).OrderByDescending(j => violations[j]);
        return [.. support, .. entrants.Take(Math.Max(FewestEntrants, support.Length / 2))];
    }

    private void Step(int[] working, Deadline deadline, Allowance allowance)
    {
        double[][] columns = z.Pick(working);
        double[] start = v.Pick(working);
        double[] penalties = lambda.Pick(working);
        double[] target = new Lasso(Hessian(columns, allowance), pull.Pick(working), penalties, start).Solve(deadline);

        double[] move = [.. target.Zip(start, (to, from) => to - from)];
        double[] marginRises = new double[shortfalls.Length];
        Dense.Combine(columns, move, marginRises);
        double length = new L1LineSearch(shortfalls, marginRises, start, move, penalties).StepLength();
        for (int k = 0; k < working.Length; k++)
        {
            v[working[k]] += length * move[k];
        }
    }

    /// <summary>Both triangles of the damped Gram matrix of the rows inside the margin.</summary>
    private double[][] Hessian(double[][] columns, Allowance allowance)
    {
        double[][] hessian = Dense.Matrix(columns.Length, columns.Length);
        double[] isInside = Array.ConvertAll(shortfalls, shortfall => shortfall > 0 ? 1.0 : 0);
        Dense.Gram(columns, isInside, hessian, allowance);
        for (int k = 0; k < columns.Length; k++)
        {
            hessian[k][k] += Damping * shortfalls.Length;
            for (int l = 0; l < k; l++)
            {
                hessian[l][k] = hessian[k][l];
            }
        }

        return hessian;
    }
}
