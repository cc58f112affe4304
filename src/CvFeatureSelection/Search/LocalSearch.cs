using CvFeatureSelection.Criterion;
using CvFeatureSelection.Numerics;
using CvFeatureSelection.Solving;

namespace CvFeatureSelection.Search;

/// <summary>
/// Finds a good subset quickly: forward selection, then rounds of tabu search until they stop gaining, with each gain
/// polished by swaps. Its running sums only propose; the evaluator scores.
/// </summary>
internal static class LocalSearch
{
    /// <param name="problem">The problem.</param>
    /// <param name="state">Where subsets are offered.</param>
    /// <param name="resume">A subset to carry on from until the deadline, or null to start afresh and stop when gains end.</param>
    /// <returns>The best subset offered so far.</returns>
    public static int[] Run(Problem problem, SearchState state, int[]? resume = null)
    {
        // On tall data the squared loss stands in for the hinge loss, since it needs no rows.
        var run = problem.Loss == Loss.Hinge && !problem.IsTall() ? For<HingeLoss>(problem) : For<SquaredLoss>(problem);
        run(problem, state, resume);
        return state.Board.Ranking().First().Subset;
    }

    private static Action<Problem, SearchState, int[]?> For<TLoss>(Problem problem)
        where TLoss : ILoss => problem.Lanes() switch
        {
            8 => Run<Lanes512, TLoss>,
            4 => Run<Lanes256, TLoss>,
            2 => Run<Lanes128, TLoss>,
            _ => Run<Scalar, TLoss>,
        };

    private static void Run<T, TLoss>(Problem problem, SearchState state, int[]? resume)
        where T : unmanaged, ILanes<T>
        where TLoss : ILoss
    {
        var (deadline, constraints, wide) = (state.Deadline, problem.Constraints, problem.IsWide());
        var folds = wide
            ? problem.Equations(new FoldMoments<Scalar>(problem.Data, problem.Folds, problem.Candidates, diagonalOnly: true, 1, deadline))
            : problem.Equations<Scalar>(deadline);
        List<Scalar[]>[] rows = [.. folds.Select((fold, k) => !TLoss.IsHinge && !wide && problem.Folds.HeldOut(k).Length > 2 * fold.Count
            ? HeldOutRows.Compressed(fold, deadline)
            : HeldOutRows.All(fold, problem.Folds.HeldOut(k), TLoss.IsHinge ? Loss.Hinge : Loss.Squared, deadline))];

        using var arena = new Arena();
        var tableaus = new Tableau<T, TLoss>[(folds.Length + T.Count - 1) / T.Count];
        for (int b = 0; b < tableaus.Length; b++)
        {
            int first = b * T.Count, end = Math.Min(first + T.Count, folds.Length);
            tableaus[b] = new(arena, folds[first..end], rows[first..end], lane => problem.Folds.Training(first + lane), deadline);
        }

        // Patience grows with the tree that a better start would shrink, up to a fixed amount of work.
        double work = (folds[0].Count + 1.0) * (wide ? 0.5 * problem.Data.RowCount * folds.Length : rows.Sum(fold => fold.Count + 20));
        double patience = resume is not null ? double.PositiveInfinity : Math.Min(Math.Pow(2, constraints.Log2Count() / 4), 3e8 / work);
        var search = new TabuSearch<T, TLoss>(tableaus, new Rules(problem), resume ?? constraints.Cheapest()!, deadline);
        try
        {
            search.SelectForward();
            double offered = double.NaN;
            for (long gainedAt = 0; ; search.Wander(Math.Min(2 * constraints.Groups.Length, wide ? 20 : 100)))
            {
                if (!search.BestLoss.Equals(offered))
                {
                    search.Polish();
                    state.Offer(search.Best);
                    (offered, gainedAt) = (search.BestLoss, search.Steps);
                }

                if (search.Steps - gainedAt + 1 >= patience)
                {
                    return;
                }
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            state.Offer(search.Best, evenIfDue: true);
            throw;
        }
    }
}
