using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>Checked training data: finite features, labels of −1 and +1, and row weights.</summary>
internal sealed class Dataset
{
    // Beyond this, squares and their sums could overflow.
    private const double LargestValue = 1e100;

    // Below this, a column's weight could overflow.
    private const double LeastRange = 1e-250;

    private readonly (string Negative, string Positive) classNames;
    private readonly double[]? weights;

    private Dataset(FeatureMatrix x, double[] signs, (string, string) classNames, double[]? weights, bool balanced)
    {
        (X, Signs, this.classNames, this.weights) = (x, signs, classNames, weights);
        this.weights = balanced ? BalancedWeights() : weights;
        (Least, Greatest, Fingerprints) = Scan();
        foreach (int j in Enumerable.Range(0, FeatureCount).Where(j => Range(j) is > 0 and < LeastRange))
        {
            throw new ArgumentException(Invariant($"The range of {x.Describe(j)} is {Range(j):G3}. Rescale it to at least {LeastRange}."));
        }
    }

    public FeatureMatrix X { get; }
    public double[] Signs { get; }
    public int RowCount => X.RowCount;
    public int FeatureCount => X.ColumnCount;
    public bool IsWeighted => weights is not null;

    /// <summary>Each column's least value, over the rows that have weight.</summary>
    public double[] Least { get; }

    /// <summary>Each column's greatest value, over the rows that have weight.</summary>
    public double[] Greatest { get; }

    /// <summary>A hash of each column's values: equal columns have equal ones.</summary>
    public ulong[] Fingerprints { get; }

    /// <summary>The one place where a selector's input is checked.</summary>
    public static (Dataset Data, Labels<TLabel> Labels) Read<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, Settings settings)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        if (y.Count != x.RowCount)
        {
            throw new ArgumentException(Invariant($"X has {x.RowCount} rows, but y has {y.Count} labels."), nameof(y));
        }

        if (settings.SampleWeights is { } weights && weights.Length != x.RowCount)
        {
            throw new ArgumentException(Invariant($"X has {x.RowCount} rows, but there are {weights.Length} sample weights."));
        }

        var labels = Labels<TLabel>.Read(y, settings.PositiveLabel, out double[] signs);
        var names = (Labels<TLabel>.Name(labels.Negative), Labels<TLabel>.Name(labels.Positive));
        return (new Dataset(x, signs, names, settings.SampleWeights, settings.BalancedClasses), labels);
    }

    /// <summary>Whether values with this spread about this centre differ by round-off alone.</summary>
    public static bool IsRoundOff(double spread, double centre) => spread <= 2e-14 * Math.Abs(centre);

    public double Weight(int row) => weights is null ? 1 : weights[row];
    public string ClassName(bool positive) => positive ? classNames.Positive : classNames.Negative;
    public double Range(int column) => Greatest[column] - Least[column];

    /// <summary>Whether the column is constant, up to round-off, in every possible training set.</summary>
    public bool IsConstant(int column) => IsRoundOff(Range(column), Least[column]);

    public int CountPositives(int[] rows) => rows.Count(i => Signs[i] > 0);

    private double[] BalancedWeights()
    {
        double[] totals = new double[2];
        for (int i = 0; i < RowCount; i++)
        {
            totals[Signs[i] > 0 ? 1 : 0] += Weight(i);
        }

        double half = totals.Sum() / 2;
        return [.. Signs.Select((sign, i) => Weight(i) == 0 ? 0 : Weight(i) * half / totals[sign > 0 ? 1 : 0])];
    }

    /// <summary>No time limit can cut this pass short, so it takes each row in vectors, padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Least, double[] Greatest, ulong[] Fingerprints) Scan()
    {
        int length = FeatureCount + Vector<double>.Count - 1;
        var (row, least, greatest, fingerprints) = (new double[length], new double[length], new double[length], new ulong[length]);
        Array.Fill(least, LargestValue);
        Array.Fill(greatest, -LargestValue);
        Span<Vector<double>> values = InVectors(row), lows = InVectors(least), highs = InVectors(greatest);
        var hashes = InVectors(fingerprints);
        for (int i = 0; i < RowCount; i++)
        {
            X.Row(i).CopyTo(row);
            bool counts = Weight(i) > 0;
            for (int j = 0; j < values.Length; j++)
            {
                var value = values[j];
                if (!Vector.LessThanOrEqualAll(Vector.Abs(value), Vector.Create(LargestValue)))
                {
                    throw BadValue(i, row);
                }

                if (counts)
                {
                    (lows[j], highs[j]) = (Vector.MinNative(lows[j], value), Vector.MaxNative(highs[j], value));

                    // Adding zero turns −0 into +0.
                    var mixed = hashes[j] ^ Vector.AsVectorUInt64(value + Vector<double>.Zero);
                    hashes[j] = ((mixed << 27) | (mixed >>> 37)) * 0x9E3779B97F4A7C15;
                }
            }
        }

        return (least[..FeatureCount], greatest[..FeatureCount], fingerprints[..FeatureCount]);

        static Span<Vector<T>> InVectors<T>(T[] numbers)
            where T : struct => MemoryMarshal.Cast<T, Vector<T>>(numbers.AsSpan());
    }

    private ArgumentException BadValue(int row, double[] values)
    {
        int column = Array.FindIndex(values, value => !(Math.Abs(value) <= LargestValue));
        string advice = double.IsFinite(values[column])
            ? "Rescale the column to within ±1e100."
            : "Fill or drop missing and infinite values before fitting.";
        return new(Invariant($"Row {row}, {X.Describe(column)} is {values[column]}. {advice}"));
    }
}
