using System.Collections.Immutable;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

public sealed partial class TableSelector
{
    /// <summary>
    /// Follows the recommended recipe. It offers each column richer encodings and takes those that a test finds useful, puts a price on
    /// each column, and refits the chosen ones with the best link and with terms for pairs. Unlike the default recipe it may improve
    /// from release to release, and so give other answers; a saved model always scores the same.
    /// </summary>
    public TableSelector WithAutoRecipe() => new(Options with { IsAuto = true });

    /// <summary>
    /// Sets the task. By default two values make it binary; other text, or the whole numbers from 0 or 1 up to ten of them,
    /// multiclass; and any other numbers regression.
    /// </summary>
    public TableSelector WithTask(TableTask task) => new(Options with { Task = Defined(task, nameof(task)) });

    /// <summary>Names the class of two that high scores predict. By default it is true, the greater number or the later text.</summary>
    public TableSelector WithPositiveLabel(object label) =>
        With(Options.Settings with { PositiveLabel = label ?? throw new ArgumentNullException(nameof(label)) });

    /// <summary>Overrules the screening: the column is read in this way, and is not left out as an id, a constant or a copy.</summary>
    public TableSelector WithTreatment(string column, ColumnTreatment treatment)
    {
        ArgumentNullException.ThrowIfNull(column);
        return new(Options with { Treatments = Options.Treatments.Add((column, Defined(treatment, nameof(treatment)))) });
    }

    /// <summary>Reads these numbers in a column, or in the label, as missing values. The model reads new rows so too.</summary>
    /// <param name="column">A column of numbers.</param>
    /// <param name="values">Its codes for missing, such as −999.</param>
    public TableSelector WithMissingValues(string column, params IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(column);
        ArgumentNullException.ThrowIfNull(values);
        var codes = values.Select(value => double.IsFinite(value) ? (column, value) : throw new ArgumentOutOfRangeException(
            nameof(values), Invariant($"A code for missing in '{column}' is {value}, but must be finite. Such cells are missing anyway.")));
        return new(Options with { MissingValues = Options.MissingValues.AddRange(codes) });
    }

    /// <summary>Selects at least this many of the table's columns.</summary>
    public TableSelector WithMinColumns(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new(Options with { MinColumns = count });
    }

    /// <summary>Selects at most this many of the table's columns. Each counts once, however it is encoded.</summary>
    public TableSelector WithMaxColumns(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new(Options with { MaxColumns = count });
    }

    /// <summary>Always selects these columns, besides any that earlier calls required. Screening does not leave them out.</summary>
    public TableSelector WithRequiredColumns(params IEnumerable<string> names) =>
        new(Options with { Required = [.. Options.Required, .. Checked(names)] });

    /// <summary>Never selects these columns, nor any that earlier calls excluded.</summary>
    public TableSelector WithExcludedColumns(params IEnumerable<string> names) =>
        new(Options with { Excluded = [.. Options.Excluded, .. Checked(names)] });

    /// <summary>Keeps the summed cost of the selected columns within a budget.</summary>
    /// <param name="costs">A finite cost of 0 or more for some columns. The others cost nothing.</param>
    /// <param name="budget">The most that may be spent.</param>
    public TableSelector WithBudget(IReadOnlyDictionary<string, double> costs, double budget)
    {
        ArgumentNullException.ThrowIfNull(costs);
        foreach (var (name, cost) in costs)
        {
            if (!(cost >= 0 && double.IsFinite(cost)))
            {
                throw new ArgumentException(
                    Invariant($"The cost of '{name}' is {cost}, but must be finite and not negative."), nameof(costs));
            }
        }

        return budget >= 0
            ? new(Options with { Costs = costs.ToImmutableDictionary(), Budget = budget })
            : throw new ArgumentOutOfRangeException(nameof(budget), Invariant($"The budget is {budget}, but must be 0 or more."));
    }

    /// <summary>Puts a price on each column, so that one which barely helps is left out. The auto recipe does so by default.</summary>
    public TableSelector WithCompactModel(bool compact = true) => new(Options with { Compact = compact });

    /// <summary>
    /// Whether to find <see cref="TableSelectionResult.Verdicts"/>, as the auto recipe does by default. They change neither the
    /// selection nor the model, but take a share of the time limit.
    /// </summary>
    public TableSelector WithVerdicts(bool verdicts = true) => new(Options with { Verdicts = verdicts });

    /// <summary>
    /// Keeps only the selected columns that a test confirms, and fits the model to those. The estimate repeats that step. If any
    /// column goes, the status is not <see cref="SelectionStatus.Optimal"/>. Required columns and the least number still hold.
    /// It cannot be combined with <see cref="WithInteractions"/>.
    /// </summary>
    public TableSelector WithConfirmedOnly(bool confirmedOnly = true) => new(Options with { ConfirmedOnly = confirmedOnly });

    /// <summary>Forbids curves: each number acts through one slope, which may still be clipped.</summary>
    public TableSelector WithStraightModel(bool straight = true) => new(Options with { Straight = straight });

    /// <summary>
    /// Adds a Gaussian term for columns that matter together, if it surely helps; otherwise the result is the additive one. A local
    /// search finds its columns, so a result that has one is never proven. The model then holds landmarks, which can be training
    /// rows. Gurobi and <see cref="ExportModel"/> cover the additive search only.
    /// </summary>
    public TableSelector WithInteractions(bool interactions = true) => new(Options with { Interactions = interactions });

    /// <summary>
    /// Whether to check a sample of the rows for columns that matter together, as by default, and warn of them with
    /// <see cref="WarningKind.Interactions"/>. It does not change the selection.
    /// </summary>
    public TableSelector WithInteractionCheck(bool check = true) => new(Options with { InteractionCheck = check });

    /// <summary>Gives the model, and those of the estimate, <see cref="TableModel.WithBaseRateCut"/>. Regression has no cut.</summary>
    public TableSelector WithBaseRateCut(bool atBaseRate = true) =>
        new(atBaseRate ? Options with { BaseRateCut = true, Cut = null, MissCost = null } : Options with { BaseRateCut = false });

    /// <summary>Gives the model, and those of the estimate, <see cref="TableModel.WithCut"/>. The label must have two classes.</summary>
    /// <param name="probability">From 0 to 1.</param>
    public TableSelector WithCut(double probability) =>
        new(Options with { BaseRateCut = false, Cut = ClassDecision.CheckCut(probability), MissCost = null });

    /// <summary>
    /// Gives the model, and those of the estimate, <see cref="TableModel.WithMissCost"/>. The label must have two classes.
    /// </summary>
    /// <param name="cost">What a missed row of the positive class costs, in false alarms. Above 0.</param>
    public TableSelector WithMissCost(double cost) =>
        new(Options with { BaseRateCut = false, Cut = ClassDecision.CutOfMissCost(cost), MissCost = cost });

    /// <summary>Weights the rows by this column, in training, in the criterion and in the estimate. Only the ratios matter.</summary>
    public TableSelector WithWeightColumn(string name) => new(Options with { WeightColumn = Checked(name) });

    /// <summary>Keeps rows that agree in this column, such as one patient's visits, in the same fold, inner and outer.</summary>
    public TableSelector WithGroupColumn(string name) => new(Options with { GroupColumn = Checked(name) });

    /// <summary>Orders the rows by this column of dates or numbers, and trains every fold, inner and outer, on earlier rows only.</summary>
    public TableSelector WithTimeColumn(string name) => new(Options with { TimeColumn = Checked(name) });

    /// <summary>Takes each row's fold from this column. The estimate holds out each fold in turn, and selects on the others.</summary>
    public TableSelector WithFoldColumn(string name) => new(Options with { FoldColumn = Checked(name) });

    /// <summary>Selects on this many folds. The default is 5.</summary>
    public TableSelector WithFolds(int count) => new(Options with { FoldCount = FoldScheme.CheckCount(count) });

    /// <summary>Deals shuffled folds this many times. The default is 5, or 1 for more than 50,000 rows.</summary>
    public TableSelector WithRepeats(int times)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(times, 1);
        return new(Options with { Repeats = times });
    }

    /// <summary>Seeds the shuffle of the folds. The default is 0.</summary>
    public TableSelector WithSeed(int seed) => With(Options.Settings with { Seed = seed });

    /// <summary>Whether to make <see cref="TableSelectionResult.Estimate"/>, as by default. It does not change the selection.</summary>
    public TableSelector WithEstimate(bool estimate = true) => new(Options with { Estimate = estimate });

    /// <summary>Finds the best sets of columns, the winner included, for <see cref="TableSelectionResult.Alternatives"/>.</summary>
    /// <param name="count">From 1 to 10,000.</param>
    public TableSelector WithAlternatives(int count) => With(Options.Search.WithAlternatives(count));

    /// <inheritdoc cref="CvSelector{TSelf}.WithGapTolerance(double)"/>
    public TableSelector WithGapTolerance(double tolerance) => With(Options.Search.WithGapTolerance(tolerance));

    /// <summary>Also searches each allowed number of columns, for <see cref="TableSelectionResult.BestOfEachSize"/>.</summary>
    public TableSelector WithBestOfEachSize() => With(Options.Search with { BestOfEachSize = true });

    /// <summary>Also scores adding or dropping each single column, for <see cref="TableSelectionResult.ColumnEffects"/>.</summary>
    public TableSelector WithColumnEffects() => With(Options.Search with { FeatureEffects = true });

    /// <inheritdoc cref="CvSelector{TSelf}.WithCheckpoint(string)"/>
    public TableSelector WithCheckpoint(string path) => WithCheckpoint(path, CheckpointOptions.DefaultInterval);

    /// <inheritdoc cref="CvSelector{TSelf}.WithCheckpoint(string, TimeSpan)"/>
    public TableSelector WithCheckpoint(string path, TimeSpan interval) => With(Options.Search.WithCheckpoint(path, interval));

    /// <inheritdoc cref="CvSelector{TSelf}.UseWorkers(IWorkerPool)"/>
    public TableSelector UseWorkers(IWorkerPool workers) => With(Options.Search.UseWorkers(workers));

    /// <summary>
    /// Limits the time of a whole fit, with its estimate; <see cref="Timeout.InfiniteTimeSpan"/> lifts the limit. The default is
    /// 60 s, but without this call the search stops early where a proof is plainly out of reach.
    /// </summary>
    public TableSelector WithTimeLimit(TimeSpan limit) => With(Options.Settings.WithTimeLimit(limit));

    /// <summary>Uses at most this many threads. The default is one for each core.</summary>
    public TableSelector WithThreads(int count) => With(Options.Settings.WithThreads(count));

    /// <summary>Reports the screening, then the search and the outer folds: in order, one at a time, from the fit's threads.</summary>
    public TableSelector WithProgress(IProgress<TableProgress> progress) =>
        new(Options with { Progress = progress ?? throw new ArgumentNullException(nameof(progress)) });

    /// <summary>Logs the start, the end and any warnings of each fit, and its progress at the debug level.</summary>
    public TableSelector WithLogger(ILogger logger) => With(Options.Settings.WithLogger(logger));

    private static T Defined<T>(T value, string parameter)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(parameter, $"{value} is no {typeof(T).Name}.");

    private static string Checked(string name) => name ?? throw new ArgumentNullException(nameof(name));

    private static IEnumerable<string> Checked(IEnumerable<string> names) =>
        (names ?? throw new ArgumentNullException(nameof(names))).Select(Checked);
}
