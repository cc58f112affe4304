namespace CvFeatureSelection.Tool;

/// <summary>The columns that <c>predict</c> writes for a <see cref="TableModel"/>.</summary>
internal static class TableColumns
{
    public static IEnumerable<PredictedColumn> Of(TablePrediction predicted) => predicted.Classes.Count == 0
        ? [PredictedColumn.Of("prediction", predicted.Values)]
        : predicted.Classes.Select(name => PredictedColumn.Of($"probability:{name}", predicted.ProbabilitiesOf(name)))
            .Prepend(PredictedColumn.Of("prediction", predicted.Labels));

    public static IEnumerable<PredictedColumn> Of(IReadOnlyList<PredictionInterval> intervals) =>
        [new("lower", row => $"{intervals[row].Lower}"), new("upper", row => $"{intervals[row].Upper}")];

    /// <summary>Three columns for each rank.</summary>
    public static IEnumerable<PredictedColumn> Of(IReadOnlyList<IReadOnlyList<Reason>> reasons)
    {
        // The cells are written row by row, and a row's reasons are made once for them all.
        (int Row, IReadOnlyList<Reason> Reasons) latest = (0, reasons[0]);
        Reason At(int row, int rank) => (latest = row == latest.Row ? latest : (row, reasons[row])).Reasons[rank];
        return Enumerable.Range(0, latest.Reasons.Count).SelectMany(rank => new PredictedColumn[]
        {
            new($"reason{rank + 1}", row => At(row, rank).Column),
            new($"value{rank + 1}", row => At(row, rank).Value),
            new($"effect{rank + 1}", row => $"{At(row, rank).Effect}"),
        });
    }
}
