using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Some features and then the label, read as (value − origin) · scale. The origin is a typical value of the column, so
/// a mean of 1e7 costs no digits; the scale is a power of two, so units of 1e-200 do not underflow when squared.
/// </summary>
internal sealed class Columns
{
    public Columns(Dataset data, Folds folds, int[] features)
    {
        (Data, Features) = (data, features);
        Origins = Array.ConvertAll(features, j => Origin(data.X, j, folds));
        Scales = Array.ConvertAll(features, j => data.Range(j) > 0 ? Math.ScaleB(1, Math.Min(1000, -Math.ILogB(data.Range(j)))) : 1);
    }

    public Dataset Data { get; }
    public int[] Features { get; }
    public double[] Origins { get; }
    public double[] Scales { get; }

    /// <summary>The number of features, which is also the label's position.</summary>
    public int Count => Features.Length;

    /// <summary>Writes a row's features and label to every <paramref name="stride"/>-th place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read<T>(int row, Span<T> values, int stride = 1)
        where T : unmanaged, ILanes<T>
    {
        var x = Count > 0 ? Data.X.Row(row) : default;
        var (features, origins, scales) = (Features, Origins, Scales);
        for (int j = 0; j < features.Length; j++)
        {
            values[j * stride] = ((T)x[features[j]] - origins[j]) * scales[j];
        }

        values[features.Length * stride] = Data.Signs[row];
    }

    /// <summary>A value no larger than some value of every training set, so that subtracting it blurs none of them.</summary>
    private static double Origin(FeatureMatrix x, int column, Folds folds)
    {
        int[][] blocks = folds.Repeats[0];
        double Typical(int[] rows) => Median(x.Row(rows[0])[column], x.Row(rows[rows.Length / 2])[column], x.Row(rows[^1])[column]);
        return folds.Forward ? Typical(blocks[0])
            : blocks.Length == 2 ? Math.MinMagnitude(Typical(blocks[0]), Typical(blocks[1]))
            : Median(Typical(blocks[0]), Typical(blocks[1]), Typical(blocks[^1]));
    }

    private static double Median(double a, double b, double c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
}
