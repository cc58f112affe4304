using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// Scores rows with a <see cref="TableModel"/>, into ML.NET's usual columns: <c>Score</c>, and for classes <c>PredictedLabel</c>, and
/// for two <c>Probability</c>. A saved pipeline holds the whole model, and loads in any program that references this package.
/// </summary>
public sealed class TableModelTransformer : ITransformer
{
    private readonly ITransformer chain;
    private readonly string[] columns;

    internal TableModelTransformer(TableModel model, TableSelectionResult? result, IDataView input)
    {
        Model = model;
        Result = result;
        var steps = new ScoringChain(model, input);
        chain = steps.Transformer;
        columns = steps.Columns;
    }

    /// <summary>The model.</summary>
    public TableModel Model { get; }

    /// <summary>The selector's result, if the model was fitted in the pipeline; otherwise null.</summary>
    public TableSelectionResult? Result { get; }

    /// <inheritdoc/>
    public bool IsRowToRowMapper => chain.IsRowToRowMapper;

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => chain.GetOutputSchema(inputSchema);

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => chain.GetRowToRowMapper(inputSchema);

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">The rows come from a frame with nulls that ML.NET would read as 0 or false.</exception>
    public IDataView Transform(IDataView input)
    {
        var scored = chain.Transform(input);
        foreach (string name in columns)
        {
            FrameNulls.Check(new(input, input.Schema[name]));
        }

        return scored;
    }

    void ICanSaveModel.Save(ModelSaveContext ctx) => chain.Save(ctx);
}
