using Microsoft.ML;

namespace CvFeatureSelection.MLNet;

/// <summary>Gives a <see cref="TableModelTransformer"/>: of a model that it fits, or of one that it was given.</summary>
/// <seealso cref="TableCatalog"/>
public sealed class TableModelEstimator : IEstimator<TableModelTransformer>
{
    private readonly TableTask task;
    private readonly string label;
    private readonly Func<IDataView, TableModelTransformer> fit;

    internal TableModelEstimator(TableTask task, string label, Func<IDataView, TableModelTransformer> fit)
    {
        this.task = task;
        this.label = label;
        this.fit = fit;
    }

    /// <summary>The transformer for rows with these columns. A trainer reads them all into memory, and runs its selector.</summary>
    /// <param name="input">The rows.</param>
    /// <exception cref="ArgumentException">The rows or the options are unusable. The message names the column and the cure.</exception>
    public TableModelTransformer Fit(IDataView input) => fit(input ?? throw new ArgumentNullException(nameof(input)));

    /// <inheritdoc/>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => ScoringChain.OutputShape(inputSchema, task, label);
}
