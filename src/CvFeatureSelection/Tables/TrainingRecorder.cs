using System.Globalization;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>Writes down for a model where it came from, what its columns were like, and what its estimate promised.</summary>
internal sealed class TrainingRecorder
{
    private readonly FeatureTable table;
    private readonly TableOptions options;
    private readonly string dataHash;

    public TrainingRecorder(FeatureTable table, TableOptions options)
    {
        this.table = table;
        this.options = options;

        // An excluded column can be read in any way, and may be a secret.
        dataHash = CellHash.OfNamesAndCells(table.Columns.Except(options.Excluded.Select(table.Find).OfType<FeatureColumn>()));
    }

    public TableOptions Options => options;

    /// <summary>The outcome, whose model has its record.</summary>
    public TableOutcome Record(TableOutcome outcome, HonestEstimate? estimate)
    {
        var model = outcome.Model;
        var heldOut = estimate?.Predictions.Against(estimate.ActualLabels, estimate.ActualValues, estimate.Weights);
        var record = new TrainingRecord
        {
            LibraryVersion = typeof(TableModel).Assembly.GetName().Version!.ToString(fieldCount: 3),
            DataHash = dataHash,
            ModelDataHash = CellHash.OfCells(model.Columns.Prepend(model.Label).Select(name => table[name])),
            RowCount = table.RowCount,
            DecimalMark = table.DecimalMark,
            Options = ListOptions().Where(option => option.Value is not (null or "")).ToDictionary(
                option => option.Name, option => Spell(option.Value!)).AsReadOnly(),
            Status = outcome.Findings.Status.ToString(),
            Cut = model.Task == TableTask.Binary ? model.Cuts[1] : null,
            Scores = estimate is null ? null : Promise(estimate.Selected, model.Task),
            Columns = Summarise(model, outcome.Encoded.Rows),
            Residuals = heldOut is not null && model.Task == TableTask.Regression ? ResidualSpread.Of(heldOut) : null,
        };
        return outcome with { Model = model.With(record) };
    }

    private static ModelScores Promise(TableScores scores, TableTask task)
    {
        static Measurement Of(Estimate estimate) => new(estimate.Mean, estimate.StandardError);
        return new(task)
        {
            Auc = Of(scores.Auc),
            Accuracy = Of(scores.Accuracy),
            BalancedAccuracy = Of(scores.BalancedAccuracy),
            LogLoss = Of(scores.LogLoss),
            RSquared = Of(scores.RSquared),
            RootMeanSquaredError = Of(scores.RootMeanSquaredError),
            MeanAbsoluteError = Of(scores.MeanAbsoluteError),
        };
    }

    private static string Spell(object value) => value switch
    {
        bool or Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()!),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string List(IEnumerable<string> items) => string.Join(", ", items);

    private static string List<T>(IEnumerable<(string Column, T Value)> entries)
        where T : notnull => List(entries.Select(entry => $"{entry.Column}={Spell(entry.Value)}"));

    private static T? Unless<T>(T value, T usual)
        where T : struct => value.Equals(usual) ? null : value;

    private ColumnSummary[] Summarise(TableModel model, TrainingTable training)
    {
        if (model.Columns.Count == 0)
        {
            return [];
        }

        // The terms themselves read the columns, so that the summary is of what they will see in new rows.
        int[] sample = RowSample.Of(training.RowCount, SampledCells.MostCells);
        var columns = training.Candidates.Where(candidate => model.Columns.Contains(candidate.Name)).ToDictionary(one => one.Name);
        var sampled = new FeatureTable(columns.Values.Select(candidate => candidate.Column.TakeRows(sample)));
        var rows = new NewRows(sampled, isTrusted: true) { KeepsSamples = true };
        bool TellsMore(TableTerm term) => term is GridTerm || term.Columns.Any(name => !rows.Samples.ContainsKey(name));
        model.SumEffects(model.Terms.Where(TellsMore), rows);
        return
        [
            .. rows.Samples.Select(cells => ColumnSummary.Of(cells.Key, cells.Value) with
            {
                IsTrend = columns[cells.Key].IsTrend,
                Namesakes = Namesakes.Among(table.ColumnNames, cells.Key),
            }),
        ];
    }

    /// <summary>The options that shape the model; null or empty if not set. Whether the time limit did, the status says.</summary>
    private (string Name, object? Value)[] ListOptions() =>
    [
        (TrainingRecord.RecipeKey, options.IsAuto ? "auto" : "plain"),
        ("seed", options.Settings.Seed),
        ("folds", options.FoldCount),
        ("repeats", options.Repeats),
        ("task", options.Task),
        ("positiveLabel", options.Settings.PositiveLabel),
        ("minColumns", Unless(options.MinColumns, 0)),
        ("maxColumns", Unless(options.MaxColumns, int.MaxValue)),
        ("required", List(options.Required)),
        ("excluded", List(options.Excluded)),
        ("costs", List(options.Costs.OrderBy(cost => cost.Key, StringComparer.Ordinal).Select(cost => (cost.Key, cost.Value)))),
        ("budget", Unless(options.Budget, double.PositiveInfinity)),
        ("treatments", List(options.Treatments)),
        (TrainingRecord.WeightColumnKey, options.WeightColumn),
        (TrainingRecord.GroupColumnKey, options.GroupColumn),
        ("timeColumn", options.TimeColumn),
        ("foldColumn", options.FoldColumn),
        ("compact", options.Compact),
        ("missingValues", List(options.MissingValues)),
        ("link", options.Link),
        ("pairs", options.Pairs),
        ("increasing", List(options.Increasing)),
        ("decreasing", List(options.Decreasing)),
        ("confirmedOnly", Unless(options.ConfirmedOnly, false)),
        ("straight", Unless(options.Straight, false)),
        ("interactions", Unless(options.Interactions, false)),
        ("baseRateCut", Unless(options.BaseRateCut, false)),
        ("cut", options.Cut),
        (TrainingRecord.MissCostKey, options.MissCost),
        ("gapTolerance", Unless(options.Search.GapTolerance, 0)),
    ];
}
