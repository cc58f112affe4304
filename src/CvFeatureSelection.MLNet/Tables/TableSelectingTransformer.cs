using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// Keeps the selected columns. It is saved as ML.NET's own column selector, so a saved pipeline loads without this package and
/// without <see cref="Result"/>.
/// </summary>
public sealed class TableSelectingTransformer : ITransformer
{
    private readonly ITransformer keeper;

    internal TableSelectingTransformer(ITransformer keeper, TableSelectionResult result)
    {
        this.keeper = keeper;
        Result = result;
    }

    /// <summary>The selector's result.</summary>
    public TableSelectionResult Result { get; }

    /// <inheritdoc/>
    public bool IsRowToRowMapper => keeper.IsRowToRowMapper;

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => keeper.GetOutputSchema(inputSchema);

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => keeper.GetRowToRowMapper(inputSchema);

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) => keeper.Transform(input);

    void ICanSaveModel.Save(ModelSaveContext ctx) => keeper.Save(ctx);
}
