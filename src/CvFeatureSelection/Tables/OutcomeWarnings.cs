namespace CvFeatureSelection;

/// <summary>What a table's fit has to warn of beyond the data: the search, the answer and the estimate.</summary>
internal static class OutcomeWarnings
{
    // A lead over the trivial guess is clear if it is so many of its standard errors.
    private const double ClearLead = 2;
    private const int LeastLaterFolds = 3;

    public static IEnumerable<SelectionWarning> Find(TableOutcome outcome, OuterFolds? outer)
    {
        var encoded = outcome.Encoded;
        if (outcome.Findings.IsPremature)
        {
            yield return FitWarnings.Premature(outcome.Findings);
        }
        else if (outcome.Model.Terms.Count == 0)
        {
            yield return new(WarningKind.EmptySubset, "No column was selected, so the model predicts the same for every row.");
        }
        else if (outer?.Estimate is { } estimate && !BeatsGuessing(estimate, encoded.Rows))
        {
            yield return new(
                WarningKind.NoBetterThanGuessing,
                $"On unseen rows the model does not clearly beat a guess: its {estimate.Measure} is {estimate.Selected.Score}, "
                + Invariant($"against {estimate.Trivial.Score.Mean:F3}. The selected columns may be noise."));
        }

        foreach (var warning in ReversedEffects.Find(outcome))
        {
            yield return warning;
        }

        if (!encoded.IsOfWideTable && FitWarnings.HasTooFewRows(encoded.Problem))
        {
            yield return TooFewRows(encoded);
        }

        if (outer?.Shortfall is { } shortfall)
        {
            yield return new(WarningKind.IncompleteEstimate, shortfall);
        }

        foreach (var warning in outcome.Findings.SearchWarnings)
        {
            // The search's own warnings refer to the matrix's columns.
            yield return new(warning.Kind, warning.Wording);
        }
    }

    /// <summary>Only the plain recipe searches a wide table whole.</summary>
    private static SelectionWarning TooFewRows(TableProblem encoded)
    {
        int columns = encoded.Design.Inputs.Length, rows = encoded.Rows.RowCount;
        var wording = new Wording(
            Invariant($"{columns} columns are searched on only {rows} rows. ")
            + "Some set of them will score well by chance, so judge the selection by its honest estimate, not by its criterion.");
        if (WideTable.IsWide(rows, columns))
        {
            wording = wording.Then(" With ").Then(Cure.AutoRecipe).Then(", held-out rows choose how many columns to keep.");
        }

        return new(WarningKind.TooFewRows, wording);
    }

    /// <summary>Accuracy cannot show a lead where one class is always the likeliest, so many classes go by the log loss.</summary>
    private static bool BeatsGuessing(HonestEstimate estimate, TrainingTable rows)
    {
        if (rows.Label.Task == TableTask.Multiclass)
        {
            return IsClear(Leads(scores => scores.LogLoss, (selected, trivial) => trivial - selected));
        }

        if (IsClear(Leads(scores => scores.Score, (selected, trivial) => selected - trivial)))
        {
            return true;
        }

        // Along a trend the guess is ever worse, so a lead in every fold can vary too much to count. As a share, it does not.
        // The first fold trains on so short a time that it can take a season for a trend, and says little of the final model.
        return rows is { Label.Task: TableTask.Regression, Folds.Relation: RowRelation.InTimeOrder }
            && estimate.Selected.Score.Values.Count > LeastLaterFolds
            && IsClear(Leads(scores => scores.RootMeanSquaredError, ShareSaved).Skip(1));

        IEnumerable<double> Leads(Func<TableScores, Estimate> measure, Func<double, double, double> leadOverGuess) =>
            measure(estimate.Selected).Values.Zip(measure(estimate.Trivial).Values, leadOverGuess);

        bool IsClear(IEnumerable<double> leads)
        {
            var lead = new Estimate(leads).OverDeals(estimate.PlannedFoldCount / estimate.DealCount);
            return !(lead.Mean <= ClearLead * lead.StandardError);
        }

        static double ShareSaved(double selected, double trivial) => trivial > 0 ? 1 - selected / trivial : 0;
    }
}
