using Microsoft.Extensions.Logging.Abstractions;

namespace CvFeatureSelection;

/// <summary>An outer fold's held-out rows, and what the models of its training rows predicted for them.</summary>
internal sealed record TableOuterFold(
    TrainingTable HeldOut, IReadOnlyList<string> Columns, TablePrediction Selected, TablePrediction? AllColumns, TablePrediction Trivial)
{
    /// <summary>The same fold before the search for interactions, if there was one.</summary>
    public TableOuterFold? Additive { get; init; }
}

/// <summary>
/// The procedure repeated on outer folds. Each fold runs on one thread with a search that is bounded by counted work, so the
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

    // The model of all columns costs the cube of their number.
    private const int WidestFullModel = 1000;

    public static OuterFolds Run(Recipe recipe, TableProblem whole, TableOptions options, TableReporter reporter, Deadline deadline)
    {
        Folds folds;
        try
        {
            folds = whole.Rows.Folds.Deal(whole.Problem.Data, Count, repeats: 1, options.Settings.Seed);
        }
        catch (ArgumentException refusal)
        {
            return new(null, $"There is no honest estimate, since the rows do not make {Count} outer folds. {refusal.Message}");
        }

        reporter.StartEstimate(folds.Count);
        var bounded = options with
        {
            Settings = options.Settings with { Threads = 1, Logger = NullLogger.Instance },
            Search = new CvOptions { WorkBudget = SearchWork },
            InteractionCheck = false,
        };
        int mostRows = Math.Min(MostTrainingRows, MostTrainingCells / whole.Design.Width);
        var finished = new TableOuterFold?[folds.Count];
        string?[] obstacles = new string?[folds.Count];
        Workers.For(folds.Count, options.Settings.Threads, fold =>
        {
            try
            {
                deadline.ThrowIfDue();
                var training = whole.Rows.Take(whole.Rows.Sample(folds.Training(fold), mostRows));
                finished[fold] = Fit(recipe, training, whole.Rows.Take(folds.HeldOut(fold)), bounded, deadline);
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

        return Collect([.. finished.OfType<TableOuterFold>()], folds.Count, obstacles.OfType<string>().FirstOrDefault());
    }

    private static OuterFolds Collect(TableOuterFold[] finished, int planned, string? obstacle)
    {
        if (finished.Length == 0)
        {
            return new(null, $"There is no honest estimate. {obstacle}");
        }

        string shortfall = Invariant($"The honest estimate rests on {finished.Length} of {planned} outer folds. {obstacle}");
        return new(new HonestEstimate(finished, planned), obstacle is null ? null : shortfall);
    }

    private static TableOuterFold Fit(Recipe recipe, TrainingTable training, TrainingTable heldOut, TableOptions options, Deadline deadline)
    {
        var outcome = TableProcedure.Run(recipe, training, options, deadline);
        var rows = heldOut.AsNewRows();
        var trivial = ModelOf(outcome.Encoded, subset: [], options, deadline).PredictRows(rows);
        var full = FullModel(outcome.Encoded, options, deadline)?.PredictRows(rows);
        TableOuterFold Score(TableModel model) => new(heldOut, model.Columns, model.PredictRows(rows), full, trivial);
        return Score(outcome.Model) with { Additive = options.Interactions ? Score((outcome.Additive ?? outcome).Model) : null };
    }

    private static TableModel? FullModel(TableProblem encoded, TableOptions options, Deadline deadline)
    {
        var problem = encoded.Problem;
        if (problem.Candidates.Length > WidestFullModel)
        {
            return null;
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
