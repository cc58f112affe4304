namespace CvFeatureSelection.Tool;

/// <summary>A model of many classes over a matrix.</summary>
internal sealed class SavedMulticlassModel(MulticlassModel<string> model) : SavedMatrixModel
{
    private readonly List<InputColumn> inputs = InputColumn.FromMetadata(model.Metadata, model.FeatureNames);

    public override IReadOnlyList<string> Columns => NewData.NeededColumns(inputs, model.SelectedIndices);

    public override Predictions Predict(CellTable table, PredictOptions options, Terminal terminal)
    {
        var (x, rows) = NewData.Read(table, inputs, model.SelectedIndices, options, terminal);
        double[][] probabilities = model.PredictProbability(x);
        var ofEachClass = model.Classes.Select(
            (label, c) => PredictedColumn.Of($"probability:{label}", Array.ConvertAll(probabilities, row => row[c])));
        return new(rows, [PredictedColumn.Of("prediction", model.Predict(x)), .. ofEachClass]);
    }
}
