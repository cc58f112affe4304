using Microsoft.Data.Analysis;

namespace CvFeatureSelection.MLNet;

/// <summary>Lets a <see cref="TableSelector"/> and its model take a <see cref="DataFrame"/>, with text, dates and nulls.</summary>
public static class DataFrameTables
{
    /// <summary>
    /// A copy of the frame's columns, read as by <see cref="FeatureColumn.FromValues"/>. Null is missing. Columns of vectors are
    /// passed over.
    /// </summary>
    /// <param name="frame">The rows.</param>
    /// <exception cref="ArgumentException">No column is left.</exception>
    public static FeatureTable ToFeatureTable(this DataFrame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        return new(frame.Columns.Index()
            .Where(column => !column.Item.DataType.IsGenericType)
            .Select(column => FeatureColumn.FromValues(NameOf(column.Item, column.Index), column.Item)));
    }

    /// <summary>Selects among the frame's columns, as <see cref="TableSelector.Fit"/> does.</summary>
    /// <param name="selector">The selector.</param>
    /// <param name="frame">The rows.</param>
    /// <param name="label">The name of the column to predict.</param>
    /// <param name="cancellationToken">Stops the fit, which then returns the best columns so far.</param>
    /// <exception cref="ArgumentException">The frame or the options are unusable. The message names the column and the cure.</exception>
    public static TableSelectionResult Fit(
        this TableSelector selector, DataFrame frame, string label, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return selector.Fit(frame.ToFeatureTable(), label, cancellationToken);
    }

    /// <summary>Scores every row of the frame, as <see cref="TableModel.Predict"/> does.</summary>
    /// <param name="model">The model.</param>
    /// <param name="frame">Rows with at least the model's columns.</param>
    /// <exception cref="ArgumentException">A column is absent, or is of another kind than in training.</exception>
    public static TablePrediction Predict(this TableModel model, DataFrame frame)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.Predict(frame.ToFeatureTable());
    }

    private static string NameOf(DataFrameColumn column, int index) =>
        string.IsNullOrWhiteSpace(column.Name) ? FormattableString.Invariant($"Unnamed: {index}") : column.Name;
}
