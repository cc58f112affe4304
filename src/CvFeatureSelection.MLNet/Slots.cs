using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet;

/// <summary>The slots of a vector column: their names, and the columns that they were concatenated from.</summary>
internal sealed class Slots
{
    private readonly string columnName;

    // Some may be empty, or repeat.
    private readonly string[] givenNames;

    public Slots(DataViewSchema.Column column)
    {
        columnName = column.Name;
        givenNames = NamesOf(column);
    }

    /// <summary>The names of a vector's slots, as ML.NET has them.</summary>
    public static string[] NamesOf(DataViewSchema.Column column)
    {
        var names = new VBuffer<ReadOnlyMemory<char>>(((VectorDataViewType)column.Type).Size, 0, null, null);
        if (column.HasSlotNames())
        {
            column.GetSlotNames(ref names);
        }

        return [.. names.DenseValues().Select(name => name.ToString())];
    }

    /// <summary>A distinct name for each slot. One that is empty or repeats gets its index.</summary>
    public string[] DistinctNames()
    {
        string[] names = new string[givenNames.Length];
        var taken = new HashSet<string>();
        for (int j = 0; j < names.Length; j++)
        {
            names[j] = givenNames[j] == "" ? Invariant($"{columnName}.{j}") : givenNames[j];
            while (taken.Contains(names[j]))
            {
                names[j] = Invariant($"{names[j]}.{j}");
            }

            taken.Add(names[j]);
        }

        return names;
    }

    /// <summary>The slots that came from a column. Each concatenation puts its source's name and a dot before a slot's name.</summary>
    /// <exception cref="ArgumentException">There are none.</exception>
    public int[] OfColumn(string source, DataViewSchema schema)
    {
        int[] all = [.. Enumerable.Range(0, givenNames.Length)];
        if (source == columnName)
        {
            return all;
        }

        // While the source is still in the schema, its own slots tell 'area.north' from another column named 'area.size'.
        string[]? own = schema.GetColumnOrNull(source) is { } column && column.HasSlotNames() ? NamesOf(column) : null;
        if (own is not null && own.SequenceEqual(givenNames))
        {
            return all;
        }

        bool IsFromSource(string path) => own is null
            ? $"{path}.".Contains($".{source}.", StringComparison.Ordinal)
            : own.Any(slot => path.EndsWith($".{source}.{slot}", StringComparison.Ordinal));
        int[] found = Array.FindAll(all, j => IsFromSource($".{givenNames[j]}"));
        if (found.Length == 0)
        {
            throw new ArgumentException(
                $"No slot of the input column '{columnName}' is named after the column '{source}', as '{source}.value' would be. "
                + "Group only columns that were concatenated into it, and whose slots have names.");
        }

        return found;
    }

    /// <summary>Slots are kept by position, so new rows must have the same ones in the same order.</summary>
    /// <exception cref="ArgumentException">The schema's column has other slots than these.</exception>
    public void CheckSameIn(DataViewSchema schema)
    {
        ArgumentNullException.ThrowIfNull(schema);
        var column = schema.GetColumnOrNull(columnName)
            ?? throw new ArgumentException($"The input column '{columnName}' does not exist.");
        if (column.Type is not VectorDataViewType vector || vector.Size != givenNames.Length)
        {
            throw new ArgumentException(
                Invariant($"The input column '{columnName}' is {column.Type}, but the selection was fitted on {givenNames.Length} slots."));
        }

        string[] names = NamesOf(column);
        for (int j = 0; j < names.Length; j++)
        {
            if (names[j] != "" && givenNames[j] != "" && names[j] != givenNames[j])
            {
                throw new ArgumentException(
                    Invariant($"Slot {j} of the input column '{columnName}' is '{names[j]}', ")
                    + $"but the selection was fitted with '{givenNames[j]}' there.");
            }
        }
    }
}
