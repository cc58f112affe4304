namespace CvFeatureSelection.Tool;

/// <summary>A model of a number over a matrix.</summary>
internal sealed class SavedRegressionModel(RegressionModel model) : SavedMatrixModel
{
    private readonly List<InputColumn> inputs = InputColumn.FromMetadata(model.Metadata, model.FeatureNames);

    public override IReadOnlyList<string> Columns => NewData.NeededColumns(inputs, model.SelectedIndices);

    public override Predictions Predict(CellTable table, PredictOptions options, Terminal terminal)
    {
        var (x, rows) = NewData.Read(table, inputs, model.SelectedIndices, options, terminal);
        return new(rows, [PredictedColumn.Of("prediction", model.Predict(x))]);
    }
}
