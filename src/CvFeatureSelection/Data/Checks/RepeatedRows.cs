using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>
/// Rows that are copies of others, label and all, as oversampling leaves them. A copy among the training rows lets a model
/// recall a held-out row. Tables of few distinct values repeat rows by chance, which is harmless, and is told in two ways:
/// independent columns would give nearly as many equal pairs, or many rows differ from another in just one column.
/// </summary>
/// <param name="Count">How many rows repeat an earlier one.</param>
/// <param name="FirstCopy">The first of them.</param>
/// <param name="OriginalOfRow">For each row, the first row that equals it.</param>
internal sealed record RepeatedRows(int Count, int FirstCopy, int[] OriginalOfRow)
{
    /// <summary>Fewer copies than this draw no notice.</summary>
    public const int LeastCount = 5;

    // Nor do copies that are less than this share of every class.
    private const double LeastShare = 0.05;

    // Equal pairs must be so many times as common as independent columns would make them.
    private const double LeastExcess = 100;

    // And so many times as common as pairs that differ in one column.
    private const double LeastLeadOverNearCopies = 2;

    /// <summary>The copies, or null if they are few or chance explains them.</summary>
    /// <param name="columns">The columns' cells.</param>
    /// <param name="label">Each row's class or value.</param>
    /// <param name="classCount">The number of classes, or 0 for a number.</param>
    /// <param name="sampledShare">The share of all rows that these are. A sample holds fewer copies for its size.</param>
    public static RepeatedRows? Find(IReadOnlyList<ReadOnlyMemory<double>> columns, double[] label, int classCount, double sampledShare = 1)
    {
        ReadOnlyMemory<double>[] all = [.. columns, label];
        ulong[] hashes = HashRows(all);
        int[] originalOfRow = FirstWithSameHash(hashes);
        int[] copies = [.. Enumerable.Range(0, label.Length).Where(row => originalOfRow[row] != row)];
        if (copies.Length < LeastCount || !FillShareOfClass(copies, label, classCount, LeastShare * sampledShare))
        {
            return null;
        }

        if (LeastExcess * PairsByChance(columns, label.Length) > copies.Length)
        {
            return null;
        }

        int[] originals = [.. Enumerable.Range(0, label.Length).Where(row => originalOfRow[row] == row)];
        int repeated = copies.Select(row => originalOfRow[row]).Distinct().Count();
        bool isChance = HasNearCopies(all, hashes, originals, repeated / LeastLeadOverNearCopies);
        return isChance ? null : new(copies.Length, copies[0], originalOfRow);
    }

    /// <summary>For each row, the first row that equals it in these columns, whether by chance or not.</summary>
    public static int[] Originals(ReadOnlyMemory<double>[] columns) => FirstWithSameHash(HashRows(columns));

    /// <summary>A sum over the columns, so that one of them can be taken out again. Rows with one hash are taken for equal.</summary>
    private static ulong[] HashRows(ReadOnlyMemory<double>[] columns)
    {
        ulong[] hashes = new ulong[columns[0].Length];
        for (int j = 0; j < columns.Length; j++)
        {
            var values = columns[j].Span;
            for (int row = 0; row < hashes.Length; row++)
            {
                hashes[row] += Hash(values[row], j);
            }
        }

        return hashes;
    }

    /// <summary>The finaliser of SplitMix64.</summary>
    private static ulong Hash(double value, int column)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(double.IsNaN(value) ? double.NaN : value + 0.0);
        bits += 0x9E3779B97F4A7C15 * (ulong)(column + 1);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private static int[] FirstWithSameHash(ulong[] hashes)
    {
        var firstOfHash = new Dictionary<ulong, int>(hashes.Length);
        int[] firsts = new int[hashes.Length];
        for (int row = 0; row < hashes.Length; row++)
        {
            ref int first = ref CollectionsMarshal.GetValueRefOrAddDefault(firstOfHash, hashes[row], out bool isKnown);
            first = isKnown ? first : row;
            firsts[row] = first;
        }

        return firsts;
    }

    private static bool FillShareOfClass(int[] copies, double[] label, int classCount, double share)
    {
        if (classCount == 0)
        {
            return copies.Length >= share * label.Length;
        }

        return copies.CountBy(row => label[row])
            .Any(copied => copied.Value >= LeastCount && copied.Value >= share * label.AsSpan().Count(copied.Key));
    }

    /// <summary>The equal pairs of rows to expect if the columns were independent.</summary>
    private static double PairsByChance(IReadOnlyList<ReadOnlyMemory<double>> columns, int rowCount)
    {
        const int SampleSize = 128;
        int[] sample = RowSample.Of(rowCount, SampleSize);
        double pairs = rowCount * (rowCount - 1.0) / 2;
        foreach (var column in columns)
        {
            double equalPairs = sample.CountBy(row => column.Span[row]).Sum(value => value.Value * (value.Value - 1.0));
            pairs *= equalPairs / (sample.Length * (sample.Length - 1.0));
        }

        return pairs;
    }

    /// <summary>Whether more than so many of the distinct rows become equal when one column is passed over.</summary>
    private static bool HasNearCopies(ReadOnlyMemory<double>[] columns, ulong[] hashes, int[] originals, double most)
    {
        var seen = new HashSet<ulong>(originals.Length);
        int nearCopies = 0;
        for (int j = 0; j < columns.Length && nearCopies <= most; j++)
        {
            var values = columns[j].Span;
            seen.Clear();
            foreach (int row in originals)
            {
                nearCopies += seen.Add(hashes[row] - Hash(values[row], j)) ? 0 : 1;
            }
        }

        return nearCopies > most;
    }
}
