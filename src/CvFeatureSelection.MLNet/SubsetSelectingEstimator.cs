using Microsoft.ML;

namespace CvFeatureSelection.MLNet;

/// <summary>The <see cref="SubsetSelectingEstimator{TResult}"/> of a selector for two classes.</summary>
/// <seealso cref="SubsetSelectionCatalog"/>
public sealed class SubsetSelectingEstimator : IEstimator<SubsetSelectingTransformer>
{
    private readonly IFeatureSelector selector;
    private readonly SubsetSelectingEstimator<SelectionResult<bool>> inner;

    internal SubsetSelectingEstimator(IFeatureSelector selector, SubsetSelectingEstimator<SelectionResult<bool>> inner)
    {
        this.selector = selector;
        this.inner = inner;
    }

    /// <inheritdoc cref="SubsetSelectingEstimator{TResult}.GroupSlotsBySourceColumn"/>
    /// <exception cref="InvalidOperationException">The selector is neither CV-SVM nor CV-LS-SVM.</exception>
    public SubsetSelectingEstimator GroupSlotsBySourceColumn(params string[] columnNames) => selector is CvSvmSelector or CvLsSvmSelector
        ? new(selector, inner.GroupSlotsBySourceColumn(columnNames))
        : throw new InvalidOperationException($"{selector.Name} takes no groups.");

    /// <inheritdoc cref="SubsetSelectingEstimator{TResult}.Fit"/>
    public SubsetSelectingTransformer Fit(IDataView input) => new(inner.Fit(input));

    /// <inheritdoc/>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inner.GetOutputSchema(inputSchema);
}
