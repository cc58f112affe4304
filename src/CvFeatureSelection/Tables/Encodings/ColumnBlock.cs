using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// An encoding with the cells that it encodes, centred and scaled. Each feature gets a variance of 1, but indicators share a scale
/// at which their variances sum to 1: standardised, a rare category would go nearly unpenalised.
/// </summary>
/// <param name="encoding">The encoding.</param>
/// <param name="column">The column, as that encoding reads it.</param>
internal sealed class ColumnBlock(ColumnEncoding encoding, ReadColumn column) : IFeatureBlock
{
    // A scale need not be exact, since it only shapes the penalty.
    private const int MostRowsMeasured = 20_000;

    private const int MostRowsKept = 20_000;

    // The features of all rows. Threads that find none compute the same.
    private double[]? kept;

    public ColumnEncoding Encoding => encoding;
    public ReadColumn Column => column;
    public int Width { get; } = encoding.Width;
    public int[] Signs => [.. Enumerable.Range(0, Width).Select(j => j < encoding.SlopeCount ? column.Candidate.Direction : 0)];

    /// <summary>What the usual scales are multiplied by. A wider block is penalised less.</summary>
    public double Emphasis { get; init; } = 1;

    /// <summary>Whether its features are worth keeping, unless the rows are very many.</summary>
    public bool IsWrittenOften { get; init; }

    /// <summary>What each centred feature is multiplied by; 0 for a constant one.</summary>
    public double[] Scales => field ??= MeasureScales();

    /// <summary>As <see cref="Write"/>, but neither centred nor scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteAsEncoded(ReadOnlySpan<int> rows, Span<double> cells, int stride)
    {
        var values = column.Values.Span;
        for (int i = 0; i < rows.Length; i++)
        {
            encoding.Encode(values[rows[i]], cells.Slice(i * stride, Width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<int> rows, Span<double> cells, int stride)
    {
        if (!IsWrittenOften || column.Values.Length > MostRowsKept)
        {
            Compute(rows, cells, stride);
            return;
        }

        double[] all = kept ??= ComputeAll();
        for (int i = 0, width = Width; i < rows.Length; i++)
        {
            for (int j = 0; j < width; j++)
            {
                cells[i * stride + j] = all[rows[i] * width + j];
            }
        }
    }

    public TableTerm ToTerm(double[][] weights) =>
        encoding.ToTerm(Array.ConvertAll(weights, ofScore => ofScore.Zip(Scales, (weight, scale) => weight * scale).ToArray()));

    private double[] ComputeAll()
    {
        double[] all = new double[column.Values.Length * Width];
        Compute([.. Enumerable.Range(0, column.Values.Length)], all, stride: Width);
        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compute(ReadOnlySpan<int> rows, Span<double> cells, int stride)
    {
        WriteAsEncoded(rows, cells, stride);
        double[] means = encoding.Means, scales = Scales;
        for (int i = 0; i < rows.Length; i++)
        {
            var features = cells.Slice(i * stride, Width);
            for (int j = 0; j < features.Length; j++)
            {
                features[j] = (features[j] - means[j]) * scales[j];
            }
        }
    }

    private double[] MeasureScales()
    {
        double[] means = encoding.Means;
        if (encoding.AreIndicators)
        {
            double total = means.Sum(share => share * (1 - share));
            return Array.ConvertAll(means, _ => total > 0 ? Emphasis / Math.Sqrt(total) : 0);
        }

        var values = column.Values.Span;
        int[] rows = RowSample.Of(values.Length, MostRowsMeasured);
        double[] features = new double[Width], scales = new double[Width];
        foreach (int row in rows)
        {
            encoding.Encode(values[row], features);
            for (int j = 0; j < features.Length; j++)
            {
                scales[j] += (features[j] - means[j]) * (features[j] - means[j]);
            }
        }

        for (int j = 0; j < scales.Length; j++)
        {
            double deviation = Math.Sqrt(scales[j] / rows.Length);
            scales[j] = Dataset.IsRoundOff(deviation, means[j]) ? 0 : Emphasis / deviation;
        }

        return scales;
    }
}
