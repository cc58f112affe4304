using Microsoft.ML;

namespace CvFeatureSelection.MLNet;

/// <summary>Selects among the columns of a view.</summary>
/// <seealso cref="TableCatalog.SelectTableColumns"/>
public sealed class TableSelectingEstimator : IEstimator<TableSelectingTransformer>
{
    private readonly TableSelector selector;
    private readonly string label;

    internal TableSelectingEstimator(TableSelector selector, string label)
    {
        this.selector = selector;
        this.label = label;
    }

    /// <summary>Reads all rows into memory, and runs the selector on them.</summary>
    /// <param name="input">The rows.</param>
    /// <exception cref="ArgumentException">The rows or the options are unusable. The message names the column and the cure.</exception>
    public TableSelectingTransformer Fit(IDataView input)
    {
        var result = selector.Fit(input.ToFeatureTable(), label);
        var kept = result.Screening.Columns
            .Where(column => column.Use is ColumnUse.Label or ColumnUse.Weight || result.SelectedColumns.Contains(column.Name));
        return new(new MLContext().Transforms.SelectColumns([.. kept.Select(column => column.Name)]).Fit(input), result);
    }

    /// <summary>All the input's columns, since any of them may be kept.</summary>
    /// <param name="inputSchema">The input's columns.</param>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inputSchema;
}
