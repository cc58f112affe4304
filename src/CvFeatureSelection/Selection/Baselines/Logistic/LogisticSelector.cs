namespace CvFeatureSelection;

/// <summary>
/// Finds the subset whose logistic regression has the least information criterion, and proves it by branch and bound on
/// the exact likelihood. The criterion uses no folds and does not depend on units, so folds, seed and standardisation
/// change nothing. Ties go to the fewest features, then to the lowest indices.
/// </summary>
/// <typeparam name="TSelf">The selector's own type.</typeparam>
public abstract class LogisticSelector<TSelf> : FeatureSelector<TSelf>
    where TSelf : LogisticSelector<TSelf>
{
    // Where the caller set no time limit, a search gives up after this many operations for each row, counting at least 600.
    private const long Patience = 60_000_000;

    private protected LogisticSelector()
    {
    }

    /// <inheritdoc/>
    public override LogisticSelectionResult<TLabel> Fit<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
    {
        var fit = new BaselineFit<TLabel>(Name, x, y, Settings, penalized: false, cancellationToken);
        var design = fit.AllRows(fit.DistinctFeatures());
        double penalty = Penalty(x.RowCount);
        long patience = Settings.TimeLimit is null ? Patience * Math.Max(600, x.RowCount) : long.MaxValue;
        var search = new LogisticSearch(design, penalty, Settings, fit.Deadline, patience);

        // Fitted afresh, the model depends on the subset alone and not on the path that led to it.
        var solver = new Logistic(design, Deadline.Never);
        int[] columns = [.. search.Best.Columns.Order()];
        var final = solver.Fit(columns, new double[columns.Length], double.PositiveInfinity, double.PositiveInfinity);
        var plane = design.Plane(columns, solver.Saturate(final), final.Converged);
        double criterion = final.Deviance + penalty * columns.Length;
        bool confirmed = final.Converged && Math.Abs(criterion - search.LowerBound) <= 1e-7 * criterion;
        var status = search.Status == SelectionStatus.Optimal && !confirmed ? SelectionStatus.NumericalTrouble : search.Status;
        if (solver.IsUnbounded(final))
        {
            fit.Warnings.Add(new(
                WarningKind.SeparatedClasses,
                $"The selected features separate {(final.Deviance == 0 ? "the classes" : "some rows from the other class")} perfectly, "
                + "so the likelihood has no maximum. The criterion is its limit; the weights are finite, but their size means nothing.",
                [.. plane.Features]));
        }

        if (status == SelectionStatus.NumericalTrouble || !final.Converged)
        {
            fit.Warnings.Add(new(
                WarningKind.NotConverged,
                "A fit that may be the best did not converge. Look for huge outliers, or columns that agree in nearly all digits."));
        }

        if (status == SelectionStatus.Unproven)
        {
            fit.Warnings.Add(new(WarningKind.Unproven, "The search gave up before a proof. Set a time limit to search for that long."));
        }

        return new(fit, plane, final.Deviance, criterion, search.LowerBound, status);
    }

    /// <summary>What the criterion charges for each weight.</summary>
    private protected abstract double Penalty(int rows);
}
