using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>The columns kept so far, among which a new one may find the original that it copies.</summary>
internal sealed class ColumnOriginals
{
    // Partitions that agree in so many first rows are then compared in all.
    private const int RowsHashed = 4096;

    private readonly CopyIndex quantities = new();
    private readonly Dictionary<int, List<ReadColumn>> partitionsByHash = [];

    /// <summary>Keeps the column, or says whose copy it is.</summary>
    public LeftOutColumn? Admit(ReadColumn column)
    {
        var original = column switch
        {
            { IsPartition: true } => AdmitPartition(column),
            QuantityColumn { Varies: true } numbers => quantities.Admit(numbers),
            _ => null,
        };
        if (original is null || column.Candidate.IsWanted)
        {
            return null;
        }

        bool isScaled = !column.IsPartition && !column.Values.Span.SequenceEqual(original.Values.Span);
        string reason = $"a copy of '{original.Name}'" + (isScaled ? " in other units" : "");
        return new(column.Candidate, WarningKind.DuplicateColumns, reason, original.Candidate);
    }

    /// <summary>Numbers the values in the order of their first rows, which does not depend on what they are called.</summary>
    private static int[] Sets(ReadOnlySpan<double> values)
    {
        var setOfValue = new Dictionary<double, int>();
        int[] sets = new int[values.Length];
        for (int row = 0; row < sets.Length; row++)
        {
            // A rare word's column is long runs of one value, which need no look-up.
            if (row > 0 && values[row] == values[row - 1])
            {
                sets[row] = sets[row - 1];
                continue;
            }

            setOfValue.TryAdd(values[row], setOfValue.Count);
            sets[row] = setOfValue[values[row]];
        }

        return sets;
    }

    private ReadColumn? AdmitPartition(ReadColumn column)
    {
        var hash = default(HashCode);
        hash.Add(column.MissingCount);
        hash.AddBytes(MemoryMarshal.AsBytes<int>(Sets(column.Values.Span[..Math.Min(RowsHashed, column.Values.Length)])));

        int key = hash.ToHashCode();
        partitionsByHash.TryAdd(key, []);
        var original = partitionsByHash[key].Find(other => Sets(other.Values.Span).AsSpan().SequenceEqual(Sets(column.Values.Span)));
        if (original is null)
        {
            partitionsByHash[key].Add(column);
        }

        return original;
    }
}
