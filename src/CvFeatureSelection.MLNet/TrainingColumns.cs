using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>The columns of a data view that a selector is fitted on.</summary>
internal sealed record TrainingColumns(string Features, string Label, string? Weight)
{
    /// <summary>Lets a pipeline fail before any of it is fitted.</summary>
    public void Check(SchemaShape schema) => Check(name => schema.Where(column => column.Name == name).Select(column => (
        column.ItemType,
        column.Kind == SchemaShape.Column.VectorKind.Scalar,
        column.Kind == SchemaShape.Column.VectorKind.Vector)));

    /// <summary>Reads all columns through one cursor, since a view may order its rows anew for each.</summary>
    public (FeatureMatrix X, bool[] Y, List<double>? Weights) Read(IDataView data)
    {
        var schema = data.Schema;
        Check(name => schema.Where(column => column.Name == name && !column.IsHidden).Select(column =>
            column.Type is VectorDataViewType vector ? (vector.ItemType, false, vector.IsKnownSize) : (column.Type, true, false)));

        var features = schema[Features];
        using var cursor = data.GetRowCursor(Weight is null ? [features, schema[Label]] : [features, schema[Label], schema[Weight]]);
        var row = ((VectorDataViewType)features.Type).ItemType == NumberDataViewType.Single
            ? Vector<float>(cursor, features, value => value)
            : Vector<double>(cursor, features, value => value);
        var label = Scalar(cursor, schema[Label]);
        var weight = Weight is null ? null : Scalar(cursor, schema[Weight]);

        var (rows, labels, weights) = (new List<double[]>(), new List<object?>(), weight is null ? null : new List<double>());
        while (cursor.MoveNext())
        {
            rows.Add(row());
            labels.Add(label());
            weights?.Add(weight!() is IConvertible value ? value.ToDouble(null) : double.NaN);
        }

        return (new FeatureMatrix(rows.ToArray(), SlotNames(features)), IsGreater(labels), weights);
    }

    private void Check(Func<string, IEnumerable<(DataViewType Item, bool IsScalar, bool HasKnownSize)>> find)
    {
        void Require(string role, string name, string expected, Func<(DataViewType Item, bool IsScalar, bool HasKnownSize), bool> fits)
        {
            if (!find(name).Any(fits))
            {
                string fault = find(name).Any() ? $"must be {expected}" : "does not exist";
                throw new ArgumentException($"The {role} column '{name}' {fault}.");
            }
        }

        static bool IsReal(DataViewType type) => type == NumberDataViewType.Single || type == NumberDataViewType.Double;
        Require("input", Features, "a known-size vector of Single or Double", column => column.HasKnownSize && IsReal(column.Item));
        Require("label", Label, "a Boolean, a number, a key or text", column =>
            column is { IsScalar: true, Item: BooleanDataViewType or NumberDataViewType or KeyDataViewType or TextDataViewType });
        if (Weight is not null)
        {
            Require("weight", Weight, "a Single or a Double", column => column.IsScalar && IsReal(column.Item));
        }
    }

    private static Func<double[]> Vector<T>(DataViewRow cursor, DataViewSchema.Column column, Func<T, double> widen)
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
                row[buffer.IsDense ? k : buffer.GetIndices()[k]] = widen(values[k]);
            }

            return row;
        };
    }

    /// <summary>A reader of the column's current value, which gives null where that is missing.</summary>
    private static Func<object?> Scalar(DataViewRow cursor, DataViewSchema.Column column)
    {
        Func<object?> Of<T>()
            where T : struct
        {
            var get = cursor.GetGetter<T>(column);
            return () =>
            {
                T value = default;
                get(ref value);
                return value switch
                {
                    ReadOnlyMemory<char> text => text.IsEmpty ? null : text.ToString(),
                    float.NaN or double.NaN => null,
                    _ => column.Type is KeyDataViewType && value.Equals(default(T)) ? null : value,
                };
            };
        }

        return Type.GetTypeCode(column.Type.RawType) switch
        {
            TypeCode.Boolean => Of<bool>(),
            TypeCode.Single => Of<float>(),
            TypeCode.Double => Of<double>(),
            TypeCode.SByte => Of<sbyte>(),
            TypeCode.Int16 => Of<short>(),
            TypeCode.Int32 => Of<int>(),
            TypeCode.Int64 => Of<long>(),
            TypeCode.Byte => Of<byte>(),
            TypeCode.UInt16 => Of<ushort>(),
            TypeCode.UInt32 => Of<uint>(),
            TypeCode.UInt64 => Of<ulong>(),
            _ => Of<ReadOnlyMemory<char>>(),
        };
    }

    /// <summary>ML.NET allows slot names that are empty or repeat; those get their index.</summary>
    private IEnumerable<string> SlotNames(DataViewSchema.Column column)
    {
        var slots = new VBuffer<ReadOnlyMemory<char>>(((VectorDataViewType)column.Type).Size, 0, null, null);
        if (column.HasSlotNames())
        {
            column.GetSlotNames(ref slots);
        }

        var seen = new HashSet<string>();
        foreach (var (j, slot) in slots.DenseValues().Index())
        {
            string name = slot.IsEmpty ? Invariant($"{Features}.{j}") : slot.ToString();
            while (!seen.Add(name))
            {
                name = Invariant($"{name}.{j}");
            }

            yield return name;
        }
    }

    private bool[] IsGreater(List<object?> labels)
    {
        if (labels.IndexOf(null) is >= 0 and int row)
        {
            throw new ArgumentException(Invariant($"Row {row} has no value in the label column '{Label}'. Filter out unlabelled rows."));
        }

        object?[] classes = [.. labels.Distinct()];
        if (classes is not [IComparable first, var second])
        {
            throw new ArgumentException(Invariant($"The label column '{Label}' must have exactly two values, but has {classes.Length}."));
        }

        int order = first is string text ? string.CompareOrdinal(text, (string?)second) : first.CompareTo(second);
        object? greater = order > 0 ? first : second;
        return [.. labels.Select(label => Equals(label, greater))];
    }
}
