using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;

namespace CvFeatureSelection;

/// <summary>
/// The additive model's held-out residuals, as the scans read them. Each scored row is one vector: its weight, and then its
/// weighted residuals. They are scaled so that, among independent rows, a sum over a cell has the cell's weight as its variance.
/// </summary>
internal sealed class ScanResiduals
{
    /// <summary>The lane of the weight.</summary>
    public const int WeightLane = 0;

    // The lanes that the weight leaves.
    private const int MostResiduals = 7;

    // The chance that a scan of an additive table proposes anything.
    private const double Significance = 0.01;

    private readonly int[][] clusters;

    public ScanResiduals(FoldedRows rows, HeldOutFit additive)
    {
        clusters = rows.Clusters;
        Classes = ClassesToScan(rows.Label.Task, additive.BaseRates);
        Units = new double[Classes.Length];
        double[] weights = rows.ScoredWeights;
        Rows = Array.ConvertAll(weights, weight => Vector256.CreateScalar((float)weight));
        foreach (var (index, @class) in Classes.Index())
        {
            double[] residuals = additive.Residuals(@class);
            double mean = Spread.Of(residuals, weights).Mean;
            double[] weighted = [.. residuals.Zip(weights, (residual, weight) => weight * (residual - mean))];
            Units[index] = Math.Sqrt(weighted.Sum(value => value * value) / weights.Sum());
            for (int i = 0; i < Rows.Length && Units[index] > 0; i++)
            {
                Rows[i] = Rows[i].WithElement(LaneOf(index), (float)(weighted[i] / Units[index]));
            }
        }
    }

    public Vector256<float>[] Rows { get; }

    /// <summary>The class of each residual; a single 0 for a number.</summary>
    public int[] Classes { get; }

    /// <summary>What each residual was divided by.</summary>
    public double[] Units { get; }

    public static int LaneOf(int residual) => residual + 1;

    /// <summary>A χ² as a normal deviate, by Wilson and Hilferty's cube root, so that tests of any freedom can be ranked.</summary>
    public static double Deviate(double chiSquared, int freedom)
    {
        double variance = 2.0 / (9 * freedom);
        return freedom > 0 ? (Math.Cbrt(chiSquared / freedom) - 1 + variance) / Math.Sqrt(variance) : double.NegativeInfinity;
    }

    /// <summary>The deviate that the best of so many tests must reach, by Bonferroni's rule.</summary>
    public static double Threshold(long tests) => -Normal.InvCDF(0, 1, Significance / Math.Max(1, tests));

    /// <summary>The variance of each cell's sums if whole clusters vary together, and each row as much as its residual shows.</summary>
    public Vector256<float>[] ClusterVariances(Func<int, int> cellOfRow, int cellCount)
    {
        var variances = new Vector256<float>[cellCount];
        var sums = new Vector256<float>[cellCount];
        foreach (int[] cluster in clusters)
        {
            foreach (int i in cluster)
            {
                sums[cellOfRow(i)] += Rows[i];
            }

            foreach (int i in cluster)
            {
                int cell = cellOfRow(i);
                variances[cell] += sums[cell] * sums[cell];
                sums[cell] = default;
            }
        }

        return variances;
    }

    /// <summary>Of many classes, the commonest that a vector has lanes for.</summary>
    private static int[] ClassesToScan(TableTask task, double[] baseRates) => task switch
    {
        TableTask.Regression => [0],
        TableTask.Binary => [1],
        _ => [.. baseRates.Index().OrderByDescending(rate => rate.Item).Take(MostResiduals).Select(rate => rate.Index)],
    };
}
