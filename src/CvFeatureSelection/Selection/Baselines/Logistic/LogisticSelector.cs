namespace CvFeatureSelection;

/// <summary>
/// Finds the subset whose logistic regression has the least information criterion, and proves it by branch and bound on
/// the exact likelihood. The criterion uses no folds and does not depend on units, so folds, seed and standardisation
/// change nothing. Ties go to the fewest features, then to the lowest indices.
/// </summary>
/// <typeparam name="TSelf">The selector's own type.</typeparam>
public abstract class LogisticSelector<TSelf> : FeatureSelector<TSelf>, IFeatureSelector
    where TSelf : LogisticSelector<TSelf>
{
    // Where the caller set no time limit, a search gives up after this many operations for each row.
    // A small table counts as a larger one, whose wait is still short.
    private const long PatiencePerRow = 60_000_000;
    private const int FewestRowsCounted = 600;

    // The relative distance within which the final fit must confirm the search's lower bound.
    private const double Agreement = 1e-7;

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
        long patience = Settings.TimeLimit is null ? PatiencePerRow * Math.Max(FewestRowsCounted, x.RowCount) : long.MaxValue;
        var search = LogisticSearch.Run(design, penalty, Settings, fit.Deadline, patience);

        // Fitted afresh, the model depends on the subset alone and not on the path that led to it.
        var solver = new Logistic(design, Deadline.Never);
        int[] columns = [.. search.Best.Columns.Order()];
        var final = solver.Fit(columns, new double[columns.Length]);
        var plane = design.Plane(columns, solver.Saturate(final), final.Converged);

        double criterion = final.Deviance + penalty * columns.Length;
        bool confirmed = final.Converged && Math.Abs(criterion - search.LowerBound) <= Agreement * criterion;
        var status = search.Status == SelectionStatus.Optimal && !confirmed ? SelectionStatus.NumericalTrouble : search.Status;
        if (solver.IsUnbounded(final))
        {
            fit.Warnings.Add(SeparationWarning(final, plane));
        }

        fit.Warnings.AddRange(ProofWarnings(status, final));
        return new(fit, plane, final.Deviance, criterion, search.LowerBound, status);
    }

    // Native AOT needs this beside the override: see CvSelector.NativeAot.cs.
    SelectionResult<TLabel> IFeatureSelector.Fit<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken) =>
        Fit(x, y, cancellationToken);

    /// <summary>What the criterion charges for each weight.</summary>
    private protected abstract double Penalty(int rows);

    private static SelectionWarning SeparationWarning(LogisticFit final, Hyperplane plane)
    {
        string separated = final.SeparatesClasses ? "the classes" : "some rows from the other class";
        return new(
            WarningKind.SeparatedClasses,
            $"The selected features separate {separated} perfectly, so the likelihood has no maximum. "
            + "The criterion is its limit; the weights are finite, but their size means nothing.",
            [.. plane.Features]);
    }

    private static IEnumerable<SelectionWarning> ProofWarnings(SelectionStatus status, LogisticFit final)
    {
        if (status == SelectionStatus.NumericalTrouble || !final.Converged)
        {
            yield return new(
                WarningKind.NotConverged,
                "A fit that may be the best did not converge. Look for huge outliers, or columns that agree in nearly all digits.");
        }

        if (status == SelectionStatus.Unproven)
        {
            yield return new(WarningKind.Unproven, "The search gave up before a proof. Set a time limit to search for that long.");
        }
    }
}
