using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// Keeps the selected slots of a vector column, with their names, and refuses a column with other slots than it was fitted on.
/// It is saved as ML.NET's own slot dropper, so a saved pipeline loads without this package, that check and <see cref="Result"/>.
/// </summary>
/// <typeparam name="TResult">The selector's result.</typeparam>
public sealed class SubsetSelectingTransformer<TResult> : ITransformer
{
    private readonly ITransformer dropper;
    private readonly Slots fitted;

    internal SubsetSelectingTransformer(ITransformer dropper, Slots fitted, TResult result)
    {
        this.dropper = dropper;
        this.fitted = fitted;
        Result = result;
    }

    /// <summary>The selector's result. Its features are the input slots.</summary>
    public TResult Result { get; }

    /// <inheritdoc/>
    public bool IsRowToRowMapper => dropper.IsRowToRowMapper;

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema)
    {
        fitted.CheckSameIn(inputSchema);
        return dropper.GetOutputSchema(inputSchema);
    }

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema)
    {
        fitted.CheckSameIn(inputSchema);
        return dropper.GetRowToRowMapper(inputSchema);
    }

    /// <inheritdoc/>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        fitted.CheckSameIn(input.Schema);
        return dropper.Transform(input);
    }

    void ICanSaveModel.Save(ModelSaveContext ctx) => dropper.Save(ctx);
}
