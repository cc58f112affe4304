using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// A <see cref="DataFrame"/> hands a pipeline 0, false or the year 1 for a null integer, character, Boolean or date, so only the frame
/// itself can tell that a value is missing.
/// </summary>
internal static class FrameNulls
{
    /// <exception cref="ArgumentException">The column is computed from such a null, in a row that is not filtered out.</exception>
    public static void Check(Lineage column) => Check(column, lastWithRowIds: column.View);

    /// <param name="column">A column on the way back to the frame.</param>
    /// <param name="lastWithRowIds">The last view of the pipeline so far whose rows have the ids of that column's rows.</param>
    private static void Check(Lineage column, IDataView lastWithRowIds)
    {
        if (column.View is DataFrame frame)
        {
            Check(frame.Columns[column.Column.Index], lastWithRowIds);
            return;
        }

        foreach (var input in column.Inputs())
        {
            Check(input, column.IsInCache ? input.View : lastWithRowIds);
        }
    }

    private static void Check(DataFrameColumn column, IDataView rows)
    {
        // These nulls arrive as NaN or as empty text, which a step of the pipeline may fill.
        bool showsNulls = Type.GetTypeCode(column.DataType) is TypeCode.Single or TypeCode.Double or TypeCode.Decimal or TypeCode.String;
        if (showsNulls || column.NullCount == 0)
        {
            return;
        }

        if (FrameRowsIn(rows, column.Length).Where(row => column[row] is null).Min(row => (long?)row) is { } first)
        {
            throw new ArgumentException(
                Invariant($"Row {first}, column '{column.Name}' of the frame has no value, which ML.NET would read as 0 or false. ")
                + "Fill or drop missing values in the frame.");
        }
    }

    /// <summary>The frame's rows that reach a view. A frame gives a row its number as its id, and filters hand ids on.</summary>
    private static IEnumerable<long> FrameRowsIn(IDataView view, long frameRows)
    {
        using var cursor = view.GetRowCursor([]);
        var getId = cursor.GetIdGetter();
        var rows = new List<long>();
        DataViewRowId id = default;
        while (cursor.MoveNext())
        {
            getId(ref id);
            if (id.High != 0 || id.Low >= (ulong)frameRows)
            {
                // A step such as a bootstrap has made ids of its own, so any row may be there.
                return Enumerable.Sequence(0, frameRows - 1, 1L);
            }

            rows.Add((long)id.Low);
        }

        return rows;
    }
}
