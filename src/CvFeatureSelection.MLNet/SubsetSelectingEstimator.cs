using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>Runs a selector on a vector column, and yields a transformer that keeps the selected slots.</summary>
/// <seealso cref="SubsetSelectionCatalog.SelectFeaturesBasedOnCrossValidation"/>
public sealed class SubsetSelectingEstimator : IEstimator<SubsetSelectingTransformer>
{
    private readonly IFeatureSelector selector;
    private readonly TrainingColumns columns;
    private readonly IEstimator<ITransformer> keepNonZeroSlots;

    internal SubsetSelectingEstimator(IFeatureSelector selector, TrainingColumns columns, IEstimator<ITransformer> keepNonZeroSlots) =>
        (this.selector, this.columns, this.keepNonZeroSlots) = (selector, columns, keepNonZeroSlots);

    /// <summary>Reads the rows into memory and selects.</summary>
    /// <exception cref="ArgumentException">A column is absent or of the wrong type, or the data or the options are unusable.</exception>
    public SubsetSelectingTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var (x, y, weights) = columns.Read(input);
        var weighted = (selector, weights) switch
        {
            (CvSvmSelector hinge, not null) => hinge.WithSampleWeights(weights),
            (CvLsSvmSelector squared, not null) => squared.WithSampleWeights(weights),
            _ => selector,
        };
        var result = weighted.Fit(x, y);

        // Only ML.NET's own transformers can write to a model file, and its slot dropper has no public constructor.
        // Its count filter, fitted to one row that holds the mask, builds the dropper for exactly that mask.
        return new(keepNonZeroSlots.Fit(OneRow(result.Mask)), result);
    }

    /// <inheritdoc/>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        columns.Check(inputSchema);
        return keepNonZeroSlots.GetOutputSchema(inputSchema);
    }

    private IDataView OneRow(IReadOnlyList<bool> mask)
    {
        var schema = SchemaDefinition.Create(typeof(MaskRow));
        (schema[0].ColumnName, schema[0].ColumnType) = (columns.Features, new VectorDataViewType(NumberDataViewType.Single, mask.Count));
        return new MLContext().Data.LoadFromEnumerable([new MaskRow([.. mask.Select(selected => selected ? 1f : 0f)])], schema);
    }

    private sealed class MaskRow(float[] slots)
    {
        public float[] Slots { get; set; } = slots;
    }
}
