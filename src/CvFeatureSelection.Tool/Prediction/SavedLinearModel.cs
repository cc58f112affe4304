namespace CvFeatureSelection.Tool;

/// <summary>A model of two classes over a matrix.</summary>
internal sealed class SavedLinearModel(LinearModel<string> model) : SavedMatrixModel
{
    private readonly List<InputColumn> inputs = InputColumn.FromMetadata(model.Metadata, model.FeatureNames);

    public override IReadOnlyList<string> Columns => NewData.NeededColumns(inputs, model.SelectedIndices);

    public override Predictions Predict(CellTable table, PredictOptions options, Terminal terminal)
    {
        var (x, rows) = NewData.Read(table, inputs, model.SelectedIndices, options, terminal);
        List<PredictedColumn> columns =
            [PredictedColumn.Of("prediction", model.Predict(x)), PredictedColumn.Of("score", model.DecisionFunction(x))];
        if (model.HasProbabilities)
        {
            columns.Add(PredictedColumn.Of("probability", model.PredictProbability(x)));
        }

        return new(rows, columns);
    }
}
