namespace CvFeatureSelection;

/// <summary>The steps that a <see cref="Recipe"/> can list. Each does nothing unless the options ask for it.</summary>
internal static class RecipeSteps
{
    // The price of a compact model's column, in errors of one row: as in Akaike's criterion, a column of noise seldom pays it.
    private const double RowsPerColumnPrice = 2;

    public static TableProblem? ShortlistIfWide(TrainingTable rows, ReadColumn[] columns, ColumnEncoder[] encoders, StepContext context)
    {
        var (options, reporter, deadline) = context;
        bool isWide = options.IsWide ?? WideTable.IsWide(rows.RowCount, columns.Length);
        if (!isWide || columns.Length == 0 || options.MaxColumns == 0)
        {
            return null;
        }

        reporter?.ReachSize(0);
        return WideTable.Shortlist(rows, columns, encoders, options, reporter is null ? null : reporter.ReachSize, deadline);
    }

    public static TableProblem TuneForSize(TableProblem encoded, StepContext context) =>
        SizeTuning.Run(encoded, context.Options, wantsCurve: context.Reporter is not null, context.Deadline);

    public static TableProblem PriceColumns(TableProblem encoded, StepContext context)
    {
        var problem = encoded.Problem;
        bool isCompact = context.Options.Compact ?? context.Options.IsAuto;
        double price = isCompact ? RowsPerColumnPrice * encoded.ErrorPerRow * problem.Folds.Repeats.Length : 0;

        // What noise gains is a mean over the contrasts between the classes, so with more of them a lesser price bars it as well.
        price /= context.Options.IsAuto ? Math.Sqrt(Math.Max(1, encoded.Rows.Label.Classes.Length - 1)) : 1;
        return encoded with { Problem = problem with { Constraints = problem.Constraints with { Price = price } } };
    }

    /// <summary>Checks for columns that matter only together, or on request adds a Gaussian term for them.</summary>
    public static TableOutcome LookForInteractions(TableOutcome additive, StepContext context)
    {
        var (options, reporter, deadline) = context;

        // A shortlist has only columns that help alone, so a check that finds nothing there would mislead.
        if (!options.Interactions && (!options.InteractionCheck || additive.Encoded.IsOfWideTable))
        {
            return additive;
        }

        reporter?.Start(options.Interactions ? TableStage.FindingInteractions : TableStage.CheckingInteractions);
        Action? onFit = options.Interactions && reporter is not null ? reporter.FinishInteractionFit : null;
        var (encoded, findings, _) = additive;
        var (account, withKernel, warning) = InteractionStep.Run(encoded, findings.Best, options, deadline, onFit, additive.Refit);
        var outcome = additive.WithWarning(warning) with { Interactions = account };
        if (withKernel is not null)
        {
            return outcome with
            {
                Findings = additive.Findings.ReplacedBy(withKernel.Evaluation),
                Model = withKernel.Model,
                Refit = withKernel.Refit,
                Additive = additive.WithWarning(warning),
            };
        }

        bool isUnanswered = options.Interactions && account.Outcome == InteractionOutcome.Stopped;
        return isUnanswered ? outcome with { Findings = additive.Findings.StoppedBy(deadline) } : outcome;
    }
}
