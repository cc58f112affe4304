using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>Runs a selector on a vector column, and yields a transformer that keeps the selected slots.</summary>
/// <typeparam name="TResult">The selector's result.</typeparam>
/// <seealso cref="SubsetSelectionCatalog"/>
public sealed class SubsetSelectingEstimator<TResult> : IEstimator<SubsetSelectingTransformer<TResult>>
{
    private readonly TrainingColumns columns;
    private readonly IEstimator<ITransformer> keepNonZeroSlots;
    private readonly Func<TrainingRows, TResult> select;
    private readonly Func<TResult, IReadOnlyList<bool>> maskOf;

    internal SubsetSelectingEstimator(
        TrainingColumns columns, IEstimator<ITransformer> keepNonZeroSlots, Func<TrainingRows, TResult> select,
        Func<TResult, IReadOnlyList<bool>> maskOf)
    {
        this.columns = columns;
        this.keepNonZeroSlots = keepNonZeroSlots;
        this.select = select;
        this.maskOf = maskOf;
    }

    /// <summary>
    /// Selects the slots that came from one column all together or not at all. They are found anew in each fit, so a category
    /// may be absent from a fold of <c>CrossValidate</c>.
    /// </summary>
    /// <param name="columnNames">
    /// Columns that were concatenated into the input. If none is named, every one-hot column; a fit then refuses an input that also holds
    /// categories or text without ML.NET's one-hot marks, such as a normalised or binary-encoded column.
    /// </param>
    public SubsetSelectingEstimator<TResult> GroupSlotsBySourceColumn(params string[] columnNames)
    {
        ArgumentNullException.ThrowIfNull(columnNames);
        if (columnNames.Any(string.IsNullOrEmpty))
        {
            throw new ArgumentException("A column's name is null or empty.", nameof(columnNames));
        }

        return new(columns with { Grouped = [.. columnNames] }, keepNonZeroSlots, select, maskOf);
    }

    /// <summary>Reads the rows into memory and selects.</summary>
    /// <exception cref="ArgumentException">A column is absent or of the wrong type, or the data or the options are unusable.</exception>
    public SubsetSelectingTransformer<TResult> Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var rows = columns.Read(input);
        var result = select(rows);

        // Only ML.NET's own transformers can write to a model file, and its slot dropper has no public constructor.
        // Its count filter, fitted to one row that holds the mask, builds the dropper for exactly that mask.
        return new(keepNonZeroSlots.Fit(OneRow(maskOf(result))), rows.Slots, result);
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
        schema[0].ColumnName = columns.Features;
        schema[0].ColumnType = new VectorDataViewType(NumberDataViewType.Single, mask.Count);
        return new MLContext().Data.LoadFromEnumerable([new MaskRow([.. mask.Select(selected => selected ? 1f : 0f)])], schema);
    }

    private sealed class MaskRow(float[] slots)
    {
        public float[] Slots { get; set; } = slots;
    }
}
