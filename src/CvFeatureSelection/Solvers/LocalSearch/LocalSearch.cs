namespace CvFeatureSelection;

/// <summary>
/// Finds a good subset quickly: forward selection, then rounds of tabu search, with each gain polished by swaps.
/// Its running sums only propose; the evaluator scores.
/// </summary>
internal static class LocalSearch
{
    /// <summary>Searches until gains end, and returns the best subset.</summary>
    public static int[] Run(Problem problem, SearchState state)
    {
        foreach (var _ in Rounds(problem, state).TakeWhile(promising => promising))
        {
        }

        return state.Pool.Ranking().First().Subset;
    }

    /// <summary>
    /// An endless search that runs one round, and offers its gain, at each step of the enumeration. The values say
    /// whether another round is still promising.
    /// </summary>
    public static IEnumerable<bool> Rounds(Problem problem, SearchState state)
    {
        // On tall data a round of the squared loss, which needs no rows, first finds a subset to merge the rows around.
        if (problem.Loss == Loss.Hinge && problem.IsTall())
        {
            _ = Rounds<SquaredLoss>(problem, state).First();
        }

        return problem.Loss == Loss.Hinge ? Rounds<HingeLoss>(problem, state) : Rounds<SquaredLoss>(problem, state);
    }

    private static IEnumerable<bool> Rounds<TLoss>(Problem problem, SearchState state)
        where TLoss : ILoss => problem.Lanes() switch
        {
            8 => Rounds<Lanes512, TLoss>(problem, state),
            4 => Rounds<Lanes256, TLoss>(problem, state),
            2 => Rounds<Lanes128, TLoss>(problem, state),
            _ => Rounds<Scalar, TLoss>(problem, state),
        };

    private static IEnumerable<bool> Rounds<T, TLoss>(Problem problem, SearchState state)
        where T : unmanaged, ILanes<T>
        where TLoss : ILoss
    {
        var (deadline, constraints, wide) = (state.Deadline, problem.Constraints, problem.IsWide());
        var folds = wide
            ? problem.Equations(new FoldMoments<Scalar>(problem.Data, problem.Folds, problem.Candidates, diagonalOnly: true, 1, deadline))
            : problem.Equations<Scalar>(deadline);
        List<Scalar[]>[] rows = TLoss.IsHinge
            ? HeldOutRows.ForHinge(problem, state, folds, problem.IsTall() ? problem.RowsApart() : int.MaxValue)
            : [.. folds.Select((fold, k) => !wide && problem.Folds.HeldOut(k).Length > 2 * fold.Count
                ? HeldOutRows.Compressed(fold, deadline)
                : HeldOutRows.All(fold, problem.Folds.HeldOut(k), Loss.Squared, deadline))];

        using var arena = new Arena();
        var tableaus = new Tableau<T, TLoss>[(folds.Length + T.Count - 1) / T.Count];
        for (int b = 0; b < tableaus.Length; b++)
        {
            int first = b * T.Count, end = Math.Min(first + T.Count, folds.Length);
            tableaus[b] = new(arena, folds[first..end], rows[first..end], lane => problem.Folds.Training(first + lane), deadline);
        }

        // Patience grows with the tree that a better start would shrink, up to a fixed amount of work.
        double work = (folds[0].Count + 1.0) * (wide ? 0.5 * problem.Data.RowCount * folds.Length : rows.Sum(fold => fold.Count + 20));
        double patience = Math.Min(Math.Pow(2, constraints.Log2Count() / 4), 3e8 / work), offered = double.NaN;
        var search = new TabuSearch<T, TLoss>(tableaus, new SlotConstraints(problem), constraints.Cheapest()!, deadline);
        try
        {
            search.SelectForward();
            for (long gainedAt = 0; ; search.Wander(Math.Min(2 * constraints.Groups.Length, wide ? 20 : 100)))
            {
                if (!search.BestLoss.Equals(offered))
                {
                    search.Polish();
                    state.Offer(search.Best);
                    (offered, gainedAt) = (search.BestLoss, search.Steps);
                }

                yield return search.Steps - gainedAt + 1 < patience;
            }
        }
        finally
        {
            if (!search.BestLoss.Equals(offered) && deadline.IsDue)
            {
                state.Offer(search.Best, evenIfDue: true);
            }
        }
    }
}
