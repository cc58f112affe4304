using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>The <see cref="SubsetSelectingTransformer{TResult}"/> of a selector for two classes.</summary>
public sealed class SubsetSelectingTransformer : ITransformer
{
    private readonly SubsetSelectingTransformer<SelectionResult<bool>> inner;

    internal SubsetSelectingTransformer(SubsetSelectingTransformer<SelectionResult<bool>> inner) => this.inner = inner;

    /// <summary>
    /// The selector's result: for CV-SVM and CV-LS-SVM, a <see cref="CvSelectionResult{TLabel}"/>. Its features are the input
    /// slots, and true stands for the greater label. Keys are ordered by the values that they stand for.
    /// </summary>
    public SelectionResult<bool> Result => inner.Result;

    /// <inheritdoc/>
    public bool IsRowToRowMapper => inner.IsRowToRowMapper;

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => inner.GetOutputSchema(inputSchema);

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => inner.GetRowToRowMapper(inputSchema);

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) => inner.Transform(input);

    void ICanSaveModel.Save(ModelSaveContext ctx) => ((ICanSaveModel)inner).Save(ctx);
}
