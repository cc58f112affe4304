namespace CvFeatureSelection;

/// <summary>All that a fit of a matrix has to warn of: the data, the searches and the answer.</summary>
internal static class FitWarnings
{
    public static IEnumerable<SelectionWarning> Warnings(this Findings findings)
    {
        var problem = findings.Problem;
        var ofData = DataWarnings.Find(problem.Data, problem.Candidates, !problem.Settings.Standardize, problem.Folds);
        List<SelectionWarning> warnings = [.. ofData, .. findings.SearchWarnings];
        if (findings.IsPremature)
        {
            warnings.Add(Premature(findings));
        }
        else if (findings.Best.Subset.Length == 0)
        {
            warnings.Add(DataWarnings.EmptySubset());
        }

        if (HasTooFewRows(problem))
        {
            int rows = RowsInFolds(problem);
            warnings.Add(new(
                WarningKind.TooFewRows,
                Invariant($"{problem.Candidates.Length} features are searched on only {rows} rows. Some subset will score well by chance, ")
                + "so the criterion means little: judge the selection by nested cross-validation or on new rows."));
        }

        return warnings;
    }

    /// <summary>For findings that are <see cref="Findings.IsPremature"/>: the stop is to blame, and not the data.</summary>
    public static SelectionWarning Premature(Findings findings)
    {
        bool wasCancelled = findings.Status == SelectionStatus.Cancelled;
        string cause = wasCancelled ? "The fit was cancelled" : "Time ran out";
        string cure = wasCancelled ? "" : " Raise the time limit.";
        return findings.Best.Subset.Length == 0
            ? new(WarningKind.EmptySubset, $"{cause} before anything was selected, so the model predicts the same for every row.{cure}")
            : new(WarningKind.Unproven, $"{cause} before the first good subset was found, so this one may be far from the best.{cure}");
    }

    /// <summary>The best of N subsets beats chance by a margin that grows with log N, against a signal that grows with the rows.</summary>
    public static bool HasTooFewRows(Problem problem) => problem.Constraints.Log2Count() >= RowsInFolds(problem) / 2.0;

    private static int RowsInFolds(Problem problem) => problem.Folds.Repeats[0].Sum(block => block.Length);
}
