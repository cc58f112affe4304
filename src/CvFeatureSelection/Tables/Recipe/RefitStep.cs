namespace CvFeatureSelection;

/// <summary>The step that fits the chosen columns again, with the best link, with pairs, and with any monotone effects.</summary>
internal static class RefitStep
{
    // The sample on which models are compared. The winner is then extended to all rows.
    private const int MostRows = 50_000, MostCells = 4_000_000, LeastRows = 5000;

    /// <summary>
    /// The search's model stands where there is nothing to refit or no time, and on a shortlist, whose folds flatter every model of it.
    /// But a link or a direction that the caller asked for is fitted however late it is.
    /// </summary>
    public static TableOutcome Run(TableOutcome searched, StepContext context)
    {
        var (encoded, findings, _) = searched;
        var (options, reporter, deadline) = context;
        var design = encoded.Design;
        var parts = new RefitParts([.. design.Encodings.Where((_, j) => design.Inputs[j].IsIn(findings.Best.Subset))], Pairs: []);
        bool hasDirections = parts.Columns.Any(column => column.Column.Candidate.Direction != 0);
        bool isOwed = hasDirections || options.Link is not (null or TableLink.Identity);
        int width = parts.Features().Width;
        if (parts.Columns.Length == 0 || (!isOwed && (encoded.IsOfWideTable || width > NewtonFit.MostUnknowns)))
        {
            return searched;
        }

        if (RefitSearch.Families(encoded.Rows, parts, options) is not [var likeliest, ..])
        {
            return searched.WithWarning(new(
                WarningKind.NotConverged,
                "There are too many classes and columns for the softmax link, so the model is fitted by least squares and calibrated."));
        }

        reporter?.Start(TableStage.Refitting);
        var rows = FitRows.Folded(encoded, Math.Clamp(MostCells / width, LeastRows, MostRows));
        var search = encoded.IsOfWideTable
            ? new RefitSearch(rows, upgraders: [], options with { Pairs = false }, deadline)
            : new RefitSearch(rows, Recipe.For(options).UpgradersFor(options), options, deadline);
        try
        {
            search.Run(parts);
            return With(searched, search.Best!, search.Best!.OnAllRows(encoded, options, deadline));
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            var best = search.Best ?? (isOwed ? Hasty(encoded, likeliest, parts, options) : null);
            var outcome = best is null ? searched : With(searched, best, best.ToModel(options));
            return outcome.WithWarning(Stopped(deadline));
        }
    }

    /// <summary>A final fit with the columns that were not chosen added to it, so that the two compare. Its link and pairs stay.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public static TableModel WithAllColumns(Refitted refitted, TableProblem encoded, TableOptions options, Deadline deadline)
    {
        var columns = refitted.Parts.Columns.UnionBy(encoded.Design.Encodings, column => column.Column);
        var parts = refitted.Parts with { Columns = [.. columns] };
        if (parts.Columns.Length == refitted.Parts.Columns.Length)
        {
            return refitted.OnAllRows(encoded, options, deadline);
        }

        var search = new RefitSearch(refitted.Rows, upgraders: [], options, deadline);
        var full = RefitSearch.Fits(refitted.Fit.Family, parts)
            ? search.Try(refitted.Fit.Family, parts, refitted.Fit)
            : search.Try(LeastSquaresFamily.OfClasses(encoded.Rows.Label), parts, similar: null);
        return full.OnAllRows(encoded, options, deadline);
    }

    private static TableOutcome With(TableOutcome searched, Refitted refitted, TableModel model) =>
        (searched with { Model = model, Refit = refitted }).WithWarning(Flattened(refitted));

    private static Refitted Hasty(TableProblem encoded, Family family, RefitParts parts, TableOptions options) =>
        new RefitSearch(FitRows.Folded(encoded, LeastRows), upgraders: [], options, Deadline.Never).Try(family, parts, similar: null);

    private static SelectionWarning Stopped(Deadline deadline) => new(
        WarningKind.NotConverged,
        "The final fit was stopped before it had tried every link and pair on all rows, so the model may predict less well than it could. "
        + (deadline.Token.IsCancellationRequested ? "Let it run to its end." : "Raise the time limit."));

    /// <summary>The search knows of no directions, so it may choose a column for an effect that is then forbidden.</summary>
    private static SelectionWarning? Flattened(Refitted refitted)
    {
        var (_, features, coefficients, _, _) = refitted.Fit;
        bool IsFlat(ColumnBlock block)
        {
            double[] weights = coefficients[0][features.Ranges[Array.IndexOf(features.Blocks, block)]];
            return block.Signs.Any(sign => sign != 0) && weights.Zip(block.Signs).All(pair => pair.First * pair.Second == 0);
        }

        ReadColumn[] flat = [.. refitted.Parts.Columns.Where(column => IsFlat(column.Blocks[0])).Select(column => column.Column)];
        return flat.Length == 0 ? null : new(
            WarningKind.ReversedEffect,
            $"The data run against the direction that was asked of {TableChecks.Some([.. flat.Select(column => $"'{column.Name}'")])}, "
            + "so there the effect is flat. Check the direction, or exclude the column.",
            TableChecks.Positions(flat));
    }
}
