using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A γ, and the leave-one-out squared error there, summed over the rows and target columns in the caller's units.</summary>
internal readonly record struct GammaChoice(double Gamma, double Error);

/// <summary>
/// The leave-one-out error of the ridge regression on all candidates, by which automatic γ is chosen. It ignores the folds,
/// and standardises once, on all rows. A row of sample weight k stands for k copies, of which one is left out.
/// </summary>
internal static class LeaveOneOut
{
    private const int LargestRank = 2000;

    // The rows are summed in this many parts, however many threads there are, so that the sum does not depend on them.
    private const int Parts = 8;

    // A pass of fewer multiply-adds is over before a second thread has started.
    private const long LeastParallelWork = 10_000_000;

    /// <summary>From 0.001 to 1000, in quarter decades.</summary>
    private static readonly double[] Grid = [.. Enumerable.Range(-12, 25).Select(quarter => Math.Pow(10, quarter / 4.0))];

    /// <summary>The γ of <see cref="Tune"/>, or the problem's own if the deadline falls first.</summary>
    public static double ChooseGamma(Problem problem, Deadline deadline)
    {
        try
        {
            return Tune(problem, deadline).Gamma;
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return problem.Gamma;
        }
    }

    /// <summary>The γ of least error; of equal ones, the least.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public static GammaChoice Tune(Problem problem, Deadline deadline)
    {
        double[] errors = Errors(problem, Grid, deadline);
        int best = Array.IndexOf(errors, errors.Min());
        return new(Grid[best], errors[best]);
    }

    /// <summary>The error at each γ.</summary>
    public static double[] Errors(Problem problem, double[] gammas, Deadline deadline)
    {
        double[][] sums = [.. Enumerable.Range(0, Parts).Select(_ => new double[gammas.Length])];
        Visit(problem, gammas, deadline, (part, tile) => sums[part][tile.GammaIndex] += SumOfSquares(tile, problem.Data));
        return [.. gammas.Select((_, g) => sums.Sum(part => part[g]))];
    }

    /// <summary>For each target column, each row's score by the model trained without it, at the problem's γ; NaN for weight 0.</summary>
    public static double[][] Scores(Problem problem, Deadline deadline)
    {
        var target = problem.Data.Target;
        double[][] scores =
            [.. Enumerable.Range(0, target.ColumnCount).Select(_ => Enumerable.Repeat(double.NaN, target.RowCount).ToArray())];
        Visit(problem, [problem.Gamma], deadline, (_, tile) =>
        {
            for (int i = 0; i < tile.Rows.Length; i++)
            {
                scores[tile.TargetColumn][tile.Rows[i]] = target[tile.Rows[i], tile.TargetColumn] - tile.Residuals[i];
            }
        });
        return scores;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfSquares(ResidualTile tile, Dataset data)
    {
        double sum = 0;
        for (int i = 0; i < tile.Rows.Length; i++)
        {
            sum += data.Weight(tile.Rows[i]) * tile.Residuals[i] * tile.Residuals[i];
        }

        return sum;
    }

    /// <summary>Hands over every residual, with the number of its part. No two threads have the same part.</summary>
    private static void Visit(Problem problem, double[] gammas, Deadline deadline, Action<int, ResidualTile> visit)
    {
        int[] rows = [.. Enumerable.Range(0, problem.Data.RowCount).Where(i => problem.Data.Weight(i) > 0)];
        int features = problem.Candidates.Length;
        if (Math.Min(rows.Length, features) > LargestRank)
        {
            throw new ArgumentException(Invariant($"Automatic gamma takes at most {LargestRank} rows or {LargestRank} features, ")
                + Invariant($"but X has {rows.Length} and {features}. Set gamma yourself."));
        }

        var plain = new RidgePath<Scalar>(problem, rows, gammas, deadline);
        IRidgePath path = plain.IsAccurate ? plain : new RidgePath<DoubleDouble>(problem, rows, gammas, deadline);
        long work = (long)rows.Length * features * (features + 3 * gammas.Length);
        int Start(int part) => (int)((long)rows.Length * part / Parts);
        Workers.For(
            Parts, work < LeastParallelWork ? 1 : problem.Settings.Threads,
            part => path.Visit(Start(part), Start(part + 1), tile => visit(part, tile)));
    }
}
