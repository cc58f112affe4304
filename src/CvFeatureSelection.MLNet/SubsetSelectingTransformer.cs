using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// Keeps the selected slots of a vector column, with their names. It is saved as ML.NET's own slot dropper, so a saved
/// pipeline loads without this package, and without <see cref="Result"/>.
/// </summary>
public sealed class SubsetSelectingTransformer : ITransformer
{
    private readonly ITransformer dropper;

    internal SubsetSelectingTransformer(ITransformer dropper, SelectionResult<bool> result) => (this.dropper, Result) = (dropper, result);

    /// <summary>
    /// The selector's result: for CV-SVM and CV-LS-SVM, a <see cref="CvSelectionResult{TLabel}"/>. Its features are the input
    /// slots, and true stands for the greater label.
    /// </summary>
    public SelectionResult<bool> Result { get; }

    /// <inheritdoc/>
    public bool IsRowToRowMapper => dropper.IsRowToRowMapper;

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => dropper.GetOutputSchema(inputSchema);

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => dropper.GetRowToRowMapper(inputSchema);

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) => dropper.Transform(input);

    void ICanSaveModel.Save(ModelSaveContext ctx) => dropper.Save(ctx);
}
