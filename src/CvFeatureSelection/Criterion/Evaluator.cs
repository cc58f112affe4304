using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection;

/// <summary>
/// The last word on a subset. Whichever solver proposed it, the reported loss and model come from here: a fresh
/// Cholesky solve for each fold, then a plain sum over its held-out rows.
/// </summary>
internal static class Evaluator
{
    /// <summary>A smaller Cholesky pivot could cost the ninth digit, so the solve is repeated in double-double.</summary>
    public const double LeastPivot = 1e-5;

    public static SubsetEvaluation Evaluate(this Problem problem, int[] subset, Deadline deadline)
    {
        var models = Train(problem, subset, allRows: false, deadline);
        double[] losses = new double[models.Length], weights = new double[models.Length];
        int threads = (long)problem.Data.RowCount * subset.Length < 500_000 ? 1 : problem.Settings.Threads;
        Workers.For(models.Length, threads, k => (losses[k], weights[k]) = HeldOutLoss(problem, k, models[k], deadline));
        return new(subset, models, losses, weights);
    }

    /// <summary>The LS-SVM of the subset, trained on all rows.</summary>
    public static SubsetModel Refit(this Problem problem, int[] subset) => Train(problem, subset, allRows: true, Deadline.Never)[0];

    private static SubsetModel[] Train(Problem problem, int[] subset, bool allRows, Deadline deadline)
    {
        // A search that could afford the moments of all candidates will be back for more subsets.
        bool shared = problem.Cache<Scalar>().IsFilled && Array.TrueForAll(subset, j => Array.BinarySearch(problem.Candidates, j) >= 0);
        return With<Scalar>(SolveInDoubles) ?? With<DoubleDouble>(SolvePrecisely)!;

        SubsetModel[]? With<T>(Func<FoldEquations<T>, int[], double[]?> solve)
            where T : unmanaged, ILanes<T>
        {
            var moments = shared ? problem.Cache<T>().All(deadline) : problem.Cache<T>().Only(subset, deadline);
            var columns = moments.Columns;
            var folds = allRows
                ? [new(columns, moments.All, moments.All, problem.Gamma, problem.Settings.Standardize)]
                : problem.Equations(moments);
            int[] at = Array.ConvertAll(subset, j => Array.BinarySearch(columns.Features, j));
            double[] origins = Array.ConvertAll(at, j => columns.Origins[j]);
            var models = new SubsetModel[folds.Length];
            for (int k = 0; k < folds.Length; k++)
            {
                deadline.ThrowIfDue();
                if ((at.Length == 0 ? [] : solve(folds[k], at)) is not { } weights)
                {
                    return null;
                }

                double level = folds[k].LabelMean;
                for (int j = 0; j < at.Length; j++)
                {
                    weights[j] *= folds[k].Unit(at[j]);
                    level -= weights[j] * folds[k].Offset(at[j]);
                }

                models[k] = new(subset, weights, origins, level);
            }

            return models;
        }
    }

    private static double[]? SolveInDoubles(FoldEquations<Scalar> fold, int[] at)
    {
        var a = Matrix<double>.Build.Dense(at.Length, at.Length, (i, j) => fold.A(at[i], at[j]).Sum);
        try
        {
            var cholesky = a.Cholesky();
            return Math.Pow(cholesky.Factor.Diagonal().Minimum(), 2) >= LeastPivot
                ? cholesky.Solve(Vector<double>.Build.Dense(at.Length, i => fold.C(at[i]).Sum)).AsArray()
                : null;
        }
        catch (ArgumentException)
        {
            // MathNet's way to say that round-off has made the matrix indefinite.
            return null;
        }
    }

    /// <summary>Gaussian elimination, which a positive definite matrix lets do without pivoting. MathNet has no such precision.</summary>
    private static double[] SolvePrecisely(FoldEquations<DoubleDouble> fold, int[] at)
    {
        int m = at.Length;
        DoubleDouble[][] rows = Array.ConvertAll(at, i => at.Append(fold.Count).Select(j => fold.A(i, j)).ToArray());
        for (int i = 0; i < m; i++)
        {
            for (int below = i + 1; below < m; below++)
            {
                var factor = rows[i][below] / rows[i][i];
                for (int j = below; j <= m; j++)
                {
                    rows[below][j] -= factor * rows[i][j];
                }
            }
        }

        var v = new DoubleDouble[m];
        for (int i = m - 1; i >= 0; i--)
        {
            v[i] = (rows[i][m] - Vectorized.Dot<DoubleDouble>(v.AsSpan(i + 1), rows[i].AsSpan(i + 1))) / rows[i][i];
        }

        return Array.ConvertAll(v, value => value.Sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Loss, double Weight) HeldOutLoss(Problem problem, int fold, SubsetModel model, Deadline deadline)
    {
        var (data, rows) = (problem.Data, problem.Folds.HeldOut(fold));
        double loss = 0, weight = 0;
        for (int at = 0; at < rows.Length; at++)
        {
            deadline.ThrowIfDue(at);
            int i = rows[at];
            double shortfall = 1 - data.Signs[i] * model.Score(data.X, rows, at);
            loss += data.Weight(i) * (problem.Loss == Loss.Hinge ? double.MaxNative(0, shortfall) : shortfall * shortfall);
            weight += data.Weight(i);
        }

        return (loss, weight);
    }
}
