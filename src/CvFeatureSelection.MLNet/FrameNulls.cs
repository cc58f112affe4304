using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// A <see cref="DataFrame"/> hands a pipeline 0 or false for a null integer or Boolean, so only the frame itself can tell that
/// a value is missing. It can be found behind transforms that map row to row, but not behind a filter or a cache.
/// </summary>
internal static class FrameNulls
{
    /// <exception cref="ArgumentException">The columns are computed from a frame's column that has such a null.</exception>
    public static void Check(IDataView view, IEnumerable<DataViewSchema.Column> columns)
    {
        if (view is DataFrame frame)
        {
            foreach (var column in columns)
            {
                Check(frame.Columns[column.Index]);
            }
        }
        else if (view is IRowToRowMapper mapper && SourceOf(view) is { } source)
        {
            Check(source, mapper.GetDependencies(columns));
        }
    }

    /// <summary>ML.NET declares this property on a type that is not public.</summary>
    private static IDataView? SourceOf(IDataView view) => view.GetType().GetProperty("Source")?.GetValue(view) as IDataView;

    private static void Check(DataFrameColumn column)
    {
        // Nulls of other types arrive as NaN or as empty text, which a step of the pipeline may fill.
        bool hidesNulls = Type.GetTypeCode(column.DataType) is TypeCode.Boolean or (>= TypeCode.SByte and <= TypeCode.UInt64);
        if (!hidesNulls || column.NullCount == 0)
        {
            return;
        }

        long row = 0;
        while (column[row] is not null)
        {
            row++;
        }

        throw new ArgumentException(
            Invariant($"Row {row}, column '{column.Name}' of the frame has no value, which ML.NET would read as 0 or false. ")
            + "Fill or drop missing values in the frame.");
    }
}
