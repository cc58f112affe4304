namespace CvFeatureSelection;

/// <summary>
/// States the problem of choosing from all of a wide table's columns, at the paths' penalty, where the limits allow so few sets that
/// a scan proves the best within the default time limit. The choice does not go by the caller's limit, so a checkpoint outlasts that.
/// </summary>
internal static class CompleteProblem
{
    // More sets could not be scanned in time on any table.
    private const int Log2MostSets = 35;

    // The folds are repeated only while the scan takes no more than this share of the time.
    private const double ShareForRepeats = 0.25;

    /// <returns>What <see cref="ShortlistProblem.Of"/> does; or null if the sets are too many.</returns>
    public static (TableProblem Encoded, bool IsSearched, int[] Start)? Of(
        TrainingTable table, ChosenPath chosen, EncodingDetail detail, TableOptions options, PathRun run)
    {
        bool mayBeFew = options.MaxColumns - run.Limits.Required.Length <= ScanPlan.GreatestDepth || run.Limits.HasBudget;
        if (options.SearchesAllColumns is false || options.Search.Solver is not BuiltInSolver || !mayBeFew)
        {
            return null;
        }

        var design = new TableDesign([.. Enumerable.Range(0, run.Limits.Costs.Length).Select(chosen.Input)], TableForm.AsGiven, detail);
        var attainable = options with { MinColumns = 0 };
        var limits = attainable.Constrain(design.Inputs, [.. design.Encodings.Select(encoding => encoding.Column)]);
        if (limits.Log2Count() > Log2MostSets || table.RowCount > TableLimits.MostRows(design, table, options))
        {
            return null;
        }

        var matrix = design.Encode([.. Enumerable.Range(0, table.RowCount)], options.Settings.Threads);
        var once = TableProblem.Of(table, design, matrix, options, repeats: 1);
        double work = ScanPlan.For(once.Problem, new(), double.PositiveInfinity)?.Work ?? double.PositiveInfinity;
        int affordable = (int)Math.Clamp(ShareForRepeats * TableLimits.Horizon / work, 1, int.MaxValue);
        int repeats = Math.Min(TableLimits.Repeats(design, table, options), options.Repeats ?? affordable);
        if (options.SearchesAllColumns is null && !(repeats * work <= TableLimits.Horizon))
        {
            return null;
        }

        var encoded = repeats == 1 ? once : TableProblem.Of(table, design, matrix, options, repeats);
        var problem = encoded.Problem with { Gamma = chosen.Gamma(table) };
        int[] start = Input.SubsetOf(chosen.OnAllRows(rivalCount: 0, run).Path.Select(input => design.Inputs[input]));
        return (encoded with { Problem = problem }, true, problem.Constraints.Allows(start) ? start : problem.Constraints.Cheapest()!);
    }
}
