using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>What the pass that checks every value learns of each column, over the rows that have weight.</summary>
/// <param name="Least">Each column's least value.</param>
/// <param name="Greatest">Each column's greatest value.</param>
/// <param name="Fingerprints">A hash of each column's values: equal columns have equal ones.</param>
internal sealed record ColumnScan(double[] Least, double[] Greatest, ulong[] Fingerprints)
{
    // Beyond this, squares and their sums could overflow.
    private const double LargestValue = 1e100;

    // Below this, a column's weight could overflow.
    private const double LeastRange = 1e-250;

    // The hash rotates, and then multiplies by 2⁶⁴ over the golden ratio.
    private const int HashRotation = 27;
    private const ulong HashFactor = 0x9E3779B97F4A7C15;

    /// <exception cref="ArgumentException">A value is NaN, infinite or huge, or a column varies by next to nothing.</exception>
    public static ColumnScan Of(FeatureMatrix x, double[]? weights)
    {
        var scan = Pass(x, weights);
        for (int j = 0; j < x.ColumnCount; j++)
        {
            double range = scan.Greatest[j] - scan.Least[j];
            if (range is > 0 and < LeastRange)
            {
                throw new ArgumentException(Invariant($"The range of {x.Describe(j)} is {range:G3}. Rescale it to at least {LeastRange}."));
            }
        }

        return scan;
    }

    /// <summary>No time limit can cut this pass short, so it takes each row in vectors, padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ColumnScan Pass(FeatureMatrix x, double[]? weights)
    {
        int padded = x.ColumnCount + Vector<double>.Count - 1;
        double[] rest = new double[Vector<double>.Count];
        double[] least = new double[padded];
        double[] greatest = new double[padded];
        ulong[] fingerprints = new ulong[padded];
        Array.Fill(least, LargestValue);
        Array.Fill(greatest, -LargestValue);
        Span<Vector<double>> lows = InVectors(least), highs = InVectors(greatest);
        var hashes = InVectors(fingerprints);
        for (int i = 0; i < x.RowCount; i++)
        {
            var row = x.Row(i);
            var whole = MemoryMarshal.Cast<double, Vector<double>>(row);
            for (int k = 0, j = whole.Length * Vector<double>.Count; j < row.Length; k++, j++)
            {
                rest[k] = row[j];
            }

            bool counts = weights is null || weights[i] > 0;
            for (int j = 0; j < lows.Length; j++)
            {
                var value = j < whole.Length ? whole[j] : Vector.Create<double>(rest);
                if (!Vector.LessThanOrEqualAll(Vector.Abs(value), Vector.Create(LargestValue)))
                {
                    throw BadValue(x, i);
                }

                if (counts)
                {
                    lows[j] = Vector.MinNative(lows[j], value);
                    highs[j] = Vector.MaxNative(highs[j], value);

                    // Adding zero turns −0 into +0.
                    var mixed = hashes[j] ^ Vector.AsVectorUInt64(value + Vector<double>.Zero);
                    hashes[j] = ((mixed << HashRotation) | (mixed >>> (64 - HashRotation))) * HashFactor;
                }
            }
        }

        return new(least[..x.ColumnCount], greatest[..x.ColumnCount], fingerprints[..x.ColumnCount]);
    }

    private static Span<Vector<T>> InVectors<T>(T[] numbers)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(numbers.AsSpan());

    private static ArgumentException BadValue(FeatureMatrix x, int row)
    {
        double[] values = [.. x.Row(row)];
        int column = Array.FindIndex(values, value => !(Math.Abs(value) <= LargestValue));
        string advice = double.IsFinite(values[column])
            ? "Rescale the column to within ±1e100."
            : "Fill or drop missing and infinite values before fitting.";
        return new(Invariant($"Row {row}, {x.Describe(column)} is {values[column]}. {advice}"));
    }
}
