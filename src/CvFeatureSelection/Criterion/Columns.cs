using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>
/// The target columns and then some features, read as (value − origin) · scale. The origin is a typical value of the
/// column, so a mean of 1e7 costs no digits; the scale is a power of two, so units of 1e-200 do not underflow when squared.
/// </summary>
internal sealed class Columns
{
    // Two to a greater power is near overflow.
    private const int LargestExponent = 1000;

    private readonly double targetScale;

    public Columns(Dataset data, Folds folds, int[] features)
    {
        Data = data;
        Features = features;
        TargetCount = data.Target.ColumnCount;
        TargetOrigin = data.Target.HasClasses ? 0 : Origin(row => data.Target[row, 0], folds);
        targetScale = 1 / data.TargetUnit;
        Origins = Array.ConvertAll(features, j => Origin(row => data.X.Row(row)[j], folds));
        Scales = Array.ConvertAll(features, j => Scale(data.Range(j)));
        AreAdjacent = features.Length > 0 && features[^1] - features[0] == features.Length - 1;
    }

    public Dataset Data { get; }
    public int[] Features { get; }

    /// <summary>Whether the features, which ascend, are a run of the matrix's columns. They are unless some are excluded.</summary>
    public bool AreAdjacent { get; }

    public int TargetCount { get; }
    public double TargetOrigin { get; }

    /// <summary>The origin of each of <see cref="Features"/>.</summary>
    public double[] Origins { get; }

    /// <summary>The scale of each of <see cref="Features"/>.</summary>
    public double[] Scales { get; }

    /// <summary>The number of target columns and features together.</summary>
    public int Count => TargetCount + Features.Length;

    /// <summary>Writes a row's targets and features to every <paramref name="stride"/>-th place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read<T>(int row, Span<T> values, int stride = 1)
        where T : unmanaged, ILanes<T>
    {
        for (int column = 0; column < TargetCount; column++)
        {
            values[column * stride] = Rescale<T>(Data.Target[row, column]);
        }

        if (Features.Length > 0)
        {
            ReadFeatures(row, values[(TargetCount * stride)..], stride);
        }
    }

    /// <summary>The very arithmetic of <see cref="Read"/> in doubles, with a stride of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadInVectors(int row, Span<double> values)
    {
        if (!AreAdjacent || Features.Length < Vector<double>.Count)
        {
            Read(row, MemoryMarshal.Cast<double, Scalar>(values));
            return;
        }

        for (int column = 0; column < TargetCount; column++)
        {
            values[column] = Rescale<Scalar>(Data.Target[row, column]).Sum;
        }

        // The last vector overlaps the one before it.
        var x = Data.X.Row(row)[Features[0]..];
        int last = Features.Length - Vector<double>.Count;
        for (int next = 0; next < Features.Length; next += Vector<double>.Count)
        {
            int j = Math.Min(next, last);
            var shifted = new Vector<double>(x[j..]) - new Vector<double>(Origins, j);
            (shifted * new Vector<double>(Scales, j)).CopyTo(values[(TargetCount + j)..]);
        }
    }

    /// <summary>Writes a row's features to every <paramref name="stride"/>-th place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadFeatures<T>(int row, Span<T> values, int stride = 1)
        where T : unmanaged, ILanes<T>
    {
        var x = Data.X.Row(row);
        int[] features = Features;
        double[] origins = Origins, scales = Scales;
        for (int j = 0; j < features.Length; j++)
        {
            values[j * stride] = ((T)x[features[j]] - origins[j]) * scales[j];
        }
    }

    /// <summary>A target in the caller's units, as it is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Rescale<T>(double target)
        where T : unmanaged, ILanes<T> => ((T)target - TargetOrigin) * targetScale;

    private static double Scale(double range) => range > 0 ? Math.ScaleB(1, Math.Min(LargestExponent, -Math.ILogB(range))) : 1;

    /// <summary>A value no larger than some value of every training set, so that subtracting it blurs none of them.</summary>
    private static double Origin(Func<int, double> valueOfRow, Folds folds)
    {
        int[][] blocks = folds.Repeats[0];
        double Typical(int[] rows) => Median(valueOfRow(rows[0]), valueOfRow(rows[rows.Length / 2]), valueOfRow(rows[^1]));
        if (folds.Forward)
        {
            return Typical(blocks[0]);
        }

        return blocks.Length == 2
            ? Math.MinMagnitude(Typical(blocks[0]), Typical(blocks[1]))
            : Median(Typical(blocks[0]), Typical(blocks[1]), Typical(blocks[^1]));
    }

    private static double Median(double a, double b, double c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
}
