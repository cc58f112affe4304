using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>Readers of a cursor's current row, whatever the types of its columns.</summary>
internal static class ColumnReaders
{
    /// <summary>Reads a vector of Single or Double, dense or sparse, into a new array.</summary>
    public static Func<double[]> Vector(DataViewRow cursor, DataViewSchema.Column column) =>
        ((VectorDataViewType)column.Type).ItemType == NumberDataViewType.Single
            ? Vector<float>(cursor, column)
            : Vector<double>(cursor, column);

    /// <summary>Reads a Boolean, a number or text, or the value that a key stands for. It gives null where that is missing.</summary>
    public static Func<object?> Scalar(DataViewRow cursor, DataViewSchema.Column column)
    {
        var read = ReaderOf(column.Type).Scalar(cursor, column);
        if (column.Type is not KeyDataViewType)
        {
            return read;
        }

        // Keys are numbered by first appearance, so only their values have an order that does not depend on that of the rows.
        var annotation = column.Annotations.Schema.GetColumnOrNull("KeyValues");
        object?[]? values = annotation?.Type is VectorDataViewType vector ? ReaderOf(vector.ItemType).KeyValues(column) : null;
        return () =>
        {
            object key = read()!;
            ulong number = ((IConvertible)key).ToUInt64(null);
            if (number == 0)
            {
                return null;
            }

            return values is null ? key : values[number - 1];
        };
    }

    private static Func<double[]> Vector<T>(DataViewRow cursor, DataViewSchema.Column column)
        where T : INumberBase<T>
    {
        var get = cursor.GetGetter<VBuffer<T>>(column);
        VBuffer<T> buffer = default;
        return () =>
        {
            get(ref buffer);
            double[] row = new double[buffer.Length];
            var values = buffer.GetValues();
            for (int k = 0; k < values.Length; k++)
            {
                row[buffer.IsDense ? k : buffer.GetIndices()[k]] = double.CreateChecked(values[k]);
            }

            return row;
        };
    }

    /// <summary>ML.NET's getters must be asked for in the column's exact type.</summary>
    private static IReader ReaderOf(DataViewType type) =>
        (IReader)Activator.CreateInstance(typeof(Reader<>).MakeGenericType(type.RawType))!;

    private interface IReader
    {
        Func<object?> Scalar(DataViewRow cursor, DataViewSchema.Column column);

        object?[] KeyValues(DataViewSchema.Column column);
    }

    private sealed class Reader<T> : IReader
        where T : struct
    {
        public Func<object?> Scalar(DataViewRow cursor, DataViewSchema.Column column)
        {
            var get = cursor.GetGetter<T>(column);
            return () =>
            {
                T value = default;
                get(ref value);
                return Box(value);
            };
        }

        public object?[] KeyValues(DataViewSchema.Column column)
        {
            VBuffer<T> values = default;
            column.GetKeyValues(ref values);
            return [.. values.DenseValues().Select(Box)];
        }

        private static object? Box(T value) => value switch
        {
            ReadOnlyMemory<char> { IsEmpty: true } or float.NaN or double.NaN => null,
            ReadOnlyMemory<char> text => text.ToString(),
            _ => value,
        };
    }
}
