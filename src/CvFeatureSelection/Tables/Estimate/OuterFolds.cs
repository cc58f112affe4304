using Microsoft.Extensions.Logging.Abstractions;

namespace CvFeatureSelection;

/// <summary>An outer fold's held-out rows, and what the models of its training rows predicted for them.</summary>
internal sealed record TableOuterFold(
    TrainingTable HeldOut, IReadOnlyList<string> Columns, TablePrediction Selected, TablePrediction? AllColumns, TablePrediction Trivial)
{
    /// <summary>The same fold before the search for interactions, if there was one.</summary>
    public TableOuterFold? Additive { get; init; }

    /// <summary>Which deal of the rows it belongs to, from 0.</summary>
    public int Deal { get; init; }
}

/// <summary>
/// The procedure repeated on outer folds. Each fold's search runs on one thread and is bounded by counted work, so the
/// estimate depends neither on the clock nor on the number of threads. A fold that the time limit cuts short is not used.
/// </summary>
/// <param name="Estimate">The estimate, or null if no fold was finished.</param>
/// <param name="Shortfall">Why some folds are missing, or null.</param>
internal sealed record OuterFolds(HonestEstimate? Estimate, string? Shortfall)
{
    private const int Count = 5;

    /// <summary>The work of each fold's search: about a tenth of a second. The best subset comes early; the rest is proof.</summary>
    private const long SearchWork = 200_000_000;

    // A fold trains on no more rows, or encoded cells, than this. Beyond them a linear model has little left to learn.
    private const int MostTrainingRows = 200_000, MostTrainingCells = 25_000_000;

    // Each fold has its own copy of every column. With more columns, the folds take turns and share the threads among their paths.
    private const int MostColumnsSideBySide = 12_000;

    // The model of all columns costs the cube of their number.
    private const int WidestFullModel = 1000;

    // One deal of few rows gives a score that is much luck. They are dealt until so many have been held out, unless the table is large.
    private const int HeldOutWanted = 300, MostDeals = 3;
    private const long MostCellsToRedeal = 5_000_000;

    public static OuterFolds Run(Recipe recipe, TableProblem whole, TableOptions options, TableReporter reporter, Deadline deadline)
    {
        Folds folds;
        try
        {
            folds = whole.Rows.Folds.Deal(whole.Problem.Data, Count, Deals(whole), options.Settings.Seed);
        }
        catch (ArgumentException refusal)
        {
            return new(null, $"There is no honest estimate, since the rows do not make {Count} outer folds. {refusal.Message}");
        }

        reporter.StartEstimate(folds.Count);
        int threads = options.Settings.Threads;
        bool takeTurns = whole.IsOfWideTable && whole.Rows.Candidates.Length > MostColumnsSideBySide;
        var bounded = options with
        {
            Settings = options.Settings with { Threads = takeTurns ? threads : 1, Logger = NullLogger.Instance },
            Search = new CvOptions { WorkBudget = SearchWork },
            InteractionCheck = false,
            IsWide = whole.IsOfWideTable,
            SearchesAllColumns = whole.HasAllColumns,
        };
        int mostRows = Math.Min(MostTrainingRows, MostTrainingCells / whole.Design.Width);
        var finished = new TableOuterFold?[folds.Count];
        string?[] obstacles = new string?[folds.Count];
        Workers.For(folds.Count, takeTurns ? 1 : threads, fold =>
        {
            try
            {
                deadline.ThrowIfDue();
                var training = whole.Rows.Take(whole.Rows.Sample(folds.Training(fold), mostRows));
                var outcome = TableProcedure.Run(recipe, training, bounded, deadline);
                var heldOut = HeldOut(whole.Rows, folds.HeldOut(fold), outcome);
                finished[fold] = Score(outcome, heldOut, fold / folds.PerRepeat, bounded, deadline);
            }
            catch (OperationCanceledException) when (deadline.IsDue)
            {
                obstacles[fold] = deadline.Token.IsCancellationRequested ? "The fit was cancelled." : "Time ran out: raise the time limit.";
                return;
            }
            catch (ArgumentException refusal)
            {
                obstacles[fold] = $"The training rows of an outer fold are too few to select on. {refusal.Message}";
                return;
            }

            reporter.FinishOuterFold();
        });

        return Collect([.. finished.OfType<TableOuterFold>()], folds, whole.Rows, obstacles.OfType<string>().FirstOrDefault());
    }

    private static int Deals(TableProblem whole)
    {
        var rows = whole.Rows;
        bool isRedealt = whole.IsOfWideTable && rows.Folds.CanRepeat && (long)rows.RowCount * rows.Candidates.Length <= MostCellsToRedeal;
        return isRedealt ? Math.Min(MostDeals, (HeldOutWanted + rows.RowCount - 1) / rows.RowCount) : 1;
    }

    /// <summary>Of a wide table, only the columns of the fold's shortlist are copied.</summary>
    private static TrainingTable HeldOut(TrainingTable whole, int[] rows, TableOutcome outcome)
    {
        var listed = outcome.Encoded.Design.Inputs.Select(input => input.Name).ToHashSet();
        bool IsNeeded(Candidate candidate) => !outcome.Encoded.IsOfWideTable || listed.Contains(candidate.Name);
        return (whole with { Candidates = Array.FindAll(whole.Candidates, IsNeeded) }).Take(rows);
    }

    private static OuterFolds Collect(TableOuterFold[] finished, Folds planned, TrainingTable whole, string? obstacle)
    {
        if (finished.Length == 0)
        {
            return new(null, $"There is no honest estimate. {obstacle}");
        }

        string shortfall = Invariant($"The honest estimate rests on {finished.Length} of {planned.Count} outer folds. {obstacle}");
        return new(new HonestEstimate(finished, planned, whole.Candidates), obstacle is null ? null : shortfall);
    }

    private static TableOuterFold Score(TableOutcome outcome, TrainingTable heldOut, int deal, TableOptions options, Deadline deadline)
    {
        var rows = heldOut.AsNewRows();
        var trivial = ModelOf(outcome.Encoded, subset: [], options, deadline).PredictRows(rows);
        var full = FullModel(outcome.Additive ?? outcome, options, deadline)?.PredictRows(rows);
        TableOuterFold Of(TableModel model) => new(heldOut, model.Columns, model.PredictRows(rows), full, trivial) { Deal = deal };
        return Of(outcome.Model) with { Additive = options.Interactions ? Of((outcome.Additive ?? outcome).Model) : null };
    }

    private static TableModel? FullModel(TableOutcome outcome, TableOptions options, Deadline deadline)
    {
        var encoded = outcome.Encoded;
        var problem = encoded.Problem;
        if (encoded.IsOfWideTable || problem.Candidates.Length > WidestFullModel)
        {
            return null;
        }

        if (outcome.Refit is { } refitted)
        {
            return RefitStep.WithAllColumns(refitted, encoded, options, deadline);
        }

        if (problem.IsWide())
        {
            var once = encoded.Rows.Folds.Deal(problem.Data, options.FoldCount, repeats: 1, options.Settings.Seed);
            problem = new(problem.Data, problem.Settings, problem.Loss, problem.Constraints, once) { Gamma = problem.Gamma };
        }

        return ModelOf(encoded with { Problem = problem }, problem.Candidates, options, deadline);
    }

    private static TableModel ModelOf(TableProblem encoded, int[] subset, TableOptions options, Deadline deadline)
    {
        var evaluation = encoded.Problem.Evaluate(subset, deadline);
        deadline.ThrowIfDue();
        var fit = FinalFit.Of(encoded, evaluation, options, deadline);
        return fit.Warning is null ? fit.Model : throw new OperationCanceledException();
    }
}
