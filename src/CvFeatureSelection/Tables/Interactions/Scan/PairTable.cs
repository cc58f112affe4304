using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CvFeatureSelection;

/// <summary>The residuals summed over the cells of two binned columns, and what each cell holds beyond its row and column.</summary>
internal sealed class PairTable
{
    // Margins are fitted in turn. Unrelated columns need one sweep, and the test needs no more than a rough fit.
    private const int Sweeps = 6;

    private readonly ScanResiduals residuals;
    private readonly int height, width;

    // Row after row. After the margins are removed, the weight's lane is 0.
    private readonly Vector256<float>[] sums;
    private readonly float[] weights;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PairTable(BinnedColumn first, BinnedColumn second, ScanResiduals residuals)
    {
        First = first;
        Second = second;
        this.residuals = residuals;
        height = first.Names.Length;
        width = second.Names.Length;
        sums = new Vector256<float>[height * width];
        byte[] down = first.Bins, across = second.Bins;
        var rows = residuals.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            sums[down[i] * width + across[i]] += rows[i];
        }

        weights = Array.ConvertAll(sums, sum => sum[ScanResiduals.WeightLane]);
        Freedom = weights.Length - weights.AsSpan().Count(0f) - RemoveMargins() + 1;
    }

    public BinnedColumn First { get; }
    public BinnedColumn Second { get; }

    /// <summary>The cells that have rows, less the margins that were fitted.</summary>
    public int Freedom { get; }

    /// <summary>The strength of the pattern as a normal deviate, if the rows are independent and vary alike.</summary>
    public double Deviate() => DeviateOf(ChiSquared(clusterVariances: null));

    /// <summary>The same without those assumptions. It is never greater, and costs another pass.</summary>
    public double RobustDeviate() => DeviateOf(ChiSquared(residuals.ClusterVariances(CellOf, sums.Length)));

    /// <summary>Which of the residuals has the strongest pattern.</summary>
    public int StrongestResidual()
    {
        var chiSquared = ChiSquared(clusterVariances: null);
        return Enumerable.Range(0, residuals.Classes.Length).MaxBy(residual => chiSquared[ScanResiduals.LaneOf(residual)]);
    }

    /// <summary>A cell's mean residual beyond the margins, in the label's units or as a probability. NaN if it has no rows.</summary>
    public double Effect(int down, int across, int residual)
    {
        int cell = down * width + across;
        return weights[cell] > 0 ? residuals.Units[residual] * sums[cell][ScanResiduals.LaneOf(residual)] / weights[cell] : double.NaN;
    }

    public int RowCount(int down, int across) => Enumerable.Range(0, residuals.Rows.Length).Count(i => CellOf(i) == down * width + across);

    private int CellOf(int row) => First.Bins[row] * width + Second.Bins[row];

    private double DeviateOf(Vector256<float> chiSquared) =>
        ScanResiduals.Deviate(Vector256.Sum(chiSquared), Freedom * residuals.Classes.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<float> ChiSquared(Vector256<float>[]? clusterVariances)
    {
        Vector256<float> chiSquared = default;
        for (int cell = 0; cell < sums.Length; cell++)
        {
            if (weights[cell] > 0)
            {
                var variance = Vector256.Max(Vector256.Create(weights[cell]), clusterVariances?[cell] ?? default);
                chiSquared += sums[cell] * sums[cell] / variance;
            }
        }

        return chiSquared.WithElement(ScanResiduals.WeightLane, 0);
    }

    /// <summary>Returns how many rows and columns have weight.</summary>
    private int RemoveMargins()
    {
        int margins = 0;
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            margins = Centre(lines: height, lineStep: width, length: width, cellStep: 1);
            margins += Centre(lines: width, lineStep: 1, length: height, cellStep: width);
        }

        return margins;
    }

    /// <summary>Takes each row's or each column's mean from its cells, and returns how many have weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Centre(int lines, int lineStep, int length, int cellStep)
    {
        int inhabited = 0;
        for (int line = 0; line < lines; line++)
        {
            int first = line * lineStep, end = first + length * cellStep;
            Vector256<float> sum = default;
            float weight = 0;
            for (int cell = first; cell < end; cell += cellStep)
            {
                sum += sums[cell];
                weight += weights[cell];
            }

            if (weight > 0)
            {
                inhabited++;
                var mean = sum / weight;
                for (int cell = first; cell < end; cell += cellStep)
                {
                    sums[cell] -= weights[cell] * mean;
                }
            }
        }

        return inhabited;
    }
}
