using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>
/// ML.NET marks the slots of a one-hot column, and concatenation keeps the marks. Other encodings get none, and most other steps
/// drop them. To group by the marks alone would then split a column in silence.
/// </summary>
internal static class OneHotMarks
{
    private const string Annotation = "CategoricalSlotRanges";

    /// <summary>The slots of each one-hot column.</summary>
    /// <exception cref="ArgumentException">There is none, or the slots of another encoded column have no marks.</exception>
    public static int[][] GroupsOf(Lineage features)
    {
        int[][] groups = MarkedIn(features.Column);
        if (groups is [])
        {
            throw new ArgumentException(
                $"No slots of the input column '{features.Column.Name}' are marked as one-hot. Normalising or replacing missing values "
                + "removes the marks: name the columns to group.");
        }

        if (FindUnmarked(features) is { } unmarked)
        {
            throw new ArgumentException(
                $"The input column '{features.Column.Name}' has slots from '{unmarked}' that may encode categories or text, but are not "
                + "marked as one-hot. Binary, bagged and text encodings have no marks, and normalising or replacing missing values "
                + "removes them. Name the columns to group.");
        }

        return groups;
    }

    private static int[][] MarkedIn(DataViewSchema.Column column)
    {
        if (!HasMarks(column))
        {
            return [];
        }

        // The first and the last slot of each one-hot column, in turn.
        VBuffer<int> ranges = default;
        column.Annotations.GetValue(Annotation, ref ranges);
        return [.. ranges.DenseValues().Chunk(2).Select(range => Enumerable.Range(range[0], range[1] - range[0] + 1).ToArray())];
    }

    private static bool HasMarks(DataViewSchema.Column column) => column.Annotations.Schema.GetColumnOrNull(Annotation) is not null;

    /// <returns>The name of a column that this one is or holds, and whose slots encode categories or text without marks; or null.</returns>
    private static string? FindUnmarked(Lineage vector)
    {
        var column = vector.Column;
        if (column.Type is not VectorDataViewType { Size: not 1, ItemType: NumberDataViewType or BooleanDataViewType })
        {
            return null;
        }

        var inputs = vector.Inputs();
        string? within = inputs.Select(FindUnmarked).FirstOrDefault(name => name is not null);
        if (HasMarks(column))
        {
            return inputs is [] ? FindUnexplained(vector) : within;
        }

        return within is not null || inputs.Any(input => HasMarks(input.Column) || IsEncodedAs(input.Column, column)) ? column.Name : null;
    }

    /// <summary>A vector of text that keeps its size has only been parsed as numbers.</summary>
    private static bool IsEncodedAs(DataViewSchema.Column input, DataViewSchema.Column output) => input.Type switch
    {
        KeyDataViewType or TextDataViewType or VectorDataViewType { ItemType: KeyDataViewType } => true,
        VectorDataViewType { ItemType: TextDataViewType } text => text.Size != ((VectorDataViewType)output.Type).Size,
        _ => false,
    };

    /// <summary>
    /// A vector that was concatenated out of sight, as before it was saved, has only its slots' names to show where they came from.
    /// Unmarked slots of one source may be anything, unless they are named after columns that hold single values.
    /// </summary>
    private static string? FindUnexplained(Lineage vector)
    {
        string[] scalars = [.. vector.View.Schema.Where(column => column.Type is NumberDataViewType).Select(column => $".{column.Name}")];
        bool IsOfScalar(string name) => scalars.Any(scalar => $".{name}".EndsWith(scalar, StringComparison.Ordinal));

        var marked = MarkedIn(vector.Column).SelectMany(group => group).ToHashSet();
        var sources = from slot in Slots.NamesOf(vector.Column).Index()
                      where !marked.Contains(slot.Index) && !IsOfScalar(slot.Item)
                      let dot = slot.Item.IndexOf('.', StringComparison.Ordinal)
                      where dot > 0 || slot.Item == ""
                      group slot by dot > 0 ? slot.Item[..dot] : vector.Column.Name;
        return sources.FirstOrDefault(source => source.Count() > 1)?.Key;
    }
}
