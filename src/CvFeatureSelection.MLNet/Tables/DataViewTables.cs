using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>Turns an <see cref="IDataView"/> into a table, for a <see cref="TableSelector"/> or its model.</summary>
public static class DataViewTables
{
    /// <summary>
    /// A copy of the view's columns of numbers, text, Booleans, dates and durations. NaN and empty text are missing, and a key is the
    /// value that it stands for. Vectors are passed over, and a selector warns of them.
    /// </summary>
    /// <param name="view">The rows.</param>
    /// <exception cref="ArgumentException">No column is left, or ML.NET has turned a frame's null into 0 or false on the way.</exception>
    public static FeatureTable ToFeatureTable(this IDataView view)
    {
        ArgumentNullException.ThrowIfNull(view);
        if (view is DataFrame frame)
        {
            return DataFrameTables.ToFeatureTable(frame);
        }

        var visible = view.Schema.Where(column => !column.IsHidden).ToList();
        var columns = visible.FindAll(column => column.Type is PrimitiveDataViewType and not RowIdDataViewType);
        columns.ForEach(column => FrameNulls.Check(new(view, column)));

        using var cursor = view.GetRowCursor(columns);
        var readers = columns.ConvertAll(column => ColumnReaders.Scalar(cursor, column));
        var builders = columns.ConvertAll(column => new ColumnBuilder(column.Name));
        while (cursor.MoveNext())
        {
            for (int j = 0; j < builders.Count; j++)
            {
                builders[j].Add(readers[j]());
            }
        }

        return new(builders.Select(builder => builder.Build()))
        {
            SkippedMembers = [.. visible.Select(column => column.Name).Except(columns.Select(column => column.Name))],
        };
    }
}
