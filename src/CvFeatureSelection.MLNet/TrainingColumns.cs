using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>The columns of a data view that a selector is fitted on.</summary>
internal sealed record TrainingColumns(string Features, string Label, string? Weight)
{
    /// <summary>Whether the label is a value to predict, rather than a class.</summary>
    public bool LabelIsNumber { get; init; }

    /// <summary>The columns whose slots are selected together: none if null, and every one-hot column if empty.</summary>
    public string[]? Grouped { get; init; }

    /// <summary>Lets a pipeline fail before any of it is fitted.</summary>
    public void Check(SchemaShape schema) => Check([.. schema.Select(Shape.Of)]);

    /// <summary>Reads all columns through one cursor, since a view may order its rows anew for each.</summary>
    public TrainingRows Read(IDataView data)
    {
        var schema = data.Schema;
        Check([.. schema.Where(column => !column.IsHidden).Select(Shape.Of)]);
        var slots = new Slots(schema[Features]);
        int[][] groups = Grouped switch
        {
            null => [],
            [] => OneHotMarks.GroupsOf(new(data, schema[Features])),
            _ => Array.ConvertAll(Grouped, source => slots.OfColumn(source, schema)),
        };

        DataViewSchema.Column[] needed = [.. new[] { Features, Label, Weight }.OfType<string>().Select(name => schema[name])];
        foreach (var column in needed)
        {
            FrameNulls.Check(new(data, column));
        }

        using var cursor = data.GetRowCursor(needed);
        var readRow = ColumnReaders.Vector(cursor, schema[Features]);
        var readLabel = ColumnReaders.Scalar(cursor, schema[Label]);
        var readWeight = Weight is null ? null : ColumnReaders.Scalar(cursor, schema[Weight]);

        var rows = new List<double[]>();
        var labels = new List<object>();
        var weights = new List<double>();
        while (cursor.MoveNext())
        {
            if (readLabel() is not { } label)
            {
                throw new ArgumentException(
                    Invariant($"Row {rows.Count} has no value in the label column '{Label}'. Filter out unlabelled rows."));
            }

            rows.Add(readRow());
            labels.Add(label);
            if (readWeight is not null)
            {
                weights.Add(readWeight() is IConvertible weight ? weight.ToDouble(null) : double.NaN);
            }
        }

        var x = new FeatureMatrix(rows.ToArray(), slots.DistinctNames());
        return new(x, slots, groups, Label, labels, readWeight is null ? null : weights);
    }

    private static void Require(Shape[] columns, string role, string name, string expected, Predicate<Shape> fits)
    {
        var column = Array.Find(columns, column => column.Name == name)
            ?? throw new ArgumentException($"The {role} column '{name}' does not exist.");
        if (!fits(column))
        {
            throw new ArgumentException($"The {role} column '{name}' must be {expected}.");
        }
    }

    private void Check(Shape[] columns)
    {
        Require(columns, "input", Features, "a known-size vector of Single or Double", column => column.HasKnownSize && column.IsReal);
        if (LabelIsNumber)
        {
            Require(columns, "label", Label, "a number", column => column is { IsScalar: true, IsKey: false, Item: NumberDataViewType });
        }
        else
        {
            Require(columns, "label", Label, "a Boolean, a number, a key or text", column => column.IsScalar && column.CanBeClass);
        }

        if (Weight is not null)
        {
            Require(columns, "weight", Weight, "a Single or a Double", column => column.IsScalar && column.IsReal);
        }
    }

    /// <summary>What is known of a column both before a pipeline is fitted and after.</summary>
    private sealed record Shape(string Name, DataViewType Item, bool IsKey, bool IsScalar, bool HasKnownSize)
    {
        public bool IsReal => Item == NumberDataViewType.Single || Item == NumberDataViewType.Double;
        public bool CanBeClass => IsKey || Item is BooleanDataViewType or NumberDataViewType or TextDataViewType;

        public static Shape Of(SchemaShape.Column column) => new(
            column.Name,
            column.ItemType,
            column.IsKey,
            IsScalar: column.Kind == SchemaShape.Column.VectorKind.Scalar,
            HasKnownSize: column.Kind == SchemaShape.Column.VectorKind.Vector);

        public static Shape Of(DataViewSchema.Column column) => column.Type is VectorDataViewType vector
            ? new(column.Name, vector.ItemType, vector.ItemType is KeyDataViewType, IsScalar: false, vector.IsKnownSize)
            : new(column.Name, column.Type, column.Type is KeyDataViewType, IsScalar: true, HasKnownSize: false);
    }
}
