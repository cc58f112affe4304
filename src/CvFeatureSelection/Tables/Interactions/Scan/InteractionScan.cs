using System.Runtime.Intrinsics;

namespace CvFeatureSelection;

/// <summary>
/// Looks for columns whose cells together explain the additive model's residuals. It also fires on many ordinary tables, so it
/// only proposes. Every candidate gets a quick test, and the strongest then one that allows for related rows.
/// </summary>
internal sealed class InteractionScan(ScanResiduals residuals, int threads, Deadline deadline)
{
    /// <summary>The most columns whose pairs are scanned.</summary>
    public const int MostColumns = 500;

    /// <summary>The most columns whose triples are scanned.</summary>
    public const int MostColumnsForTriples = 64;

    private const int MostRetested = 200;

    /// <summary>The pairs with a significant pattern beyond their margins, the strongest first.</summary>
    public PairTable[] Pairs(BinnedColumn[] columns)
    {
        double threshold = ScanResiduals.Threshold(columns.Length * (columns.Length - 1L) / 2);
        var found = Array.ConvertAll(columns, _ => new List<(int First, int Second, double Deviate)>());
        Workers.For(columns.Length, threads, first =>
        {
            deadline.ThrowIfDue();
            for (int second = first + 1; second < columns.Length; second++)
            {
                double deviate = new PairTable(columns[first], columns[second], residuals).Deviate();
                if (deviate > threshold)
                {
                    found[first].Add((first, second, deviate));
                }
            }
        });

        var strongest = found.SelectMany(pairs => pairs).OrderByDescending(pair => pair.Deviate).Take(MostRetested);
        var tables = strongest.Select(pair => new PairTable(columns[pair.First], columns[pair.Second], residuals));
        return Significant(tables, table => table.RobustDeviate(), threshold);
    }

    /// <summary>
    /// The inputs of the triples whose product of signs is significant, the strongest first. No pair shows such a pattern, of
    /// which the parity of three flags is the pure case.
    /// </summary>
    public int[][] Triples(BinnedColumn[] all)
    {
        var columns = all[..Math.Min(all.Length, MostColumnsForTriples)];
        double threshold = ScanResiduals.Threshold(columns.Length * (columns.Length - 1L) * (columns.Length - 2) / 6);
        using var arena = new Arena();
        var signs = arena.Matrix<float>(residuals.Rows.Length, columns.Length);
        foreach (var (j, column) in columns.Index())
        {
            float[] ofColumn = column.Signs();
            for (int i = 0; i < ofColumn.Length; i++)
            {
                signs[i, j] = ofColumn[i];
            }
        }

        var found = new List<(int[] Triple, double Deviate)>[Math.Max(0, columns.Length - 2)];
        Workers.For(found.Length, threads, first => found[first] = TriplesFrom(first, signs, threshold));
        var strongest = found.SelectMany(triples => triples).OrderByDescending(one => one.Deviate).Take(MostRetested);
        int[][] significant = Significant(strongest.Select(one => one.Triple), triple => RobustDeviate(triple, signs), threshold);
        return Array.ConvertAll(significant, triple => Array.ConvertAll(triple, j => columns[j].Input));
    }

    private static T[] Significant<T>(IEnumerable<T> candidates, Func<T, double> deviateOf, double threshold) =>
    [
        .. from candidate in candidates
           let deviate = deviateOf(candidate)
           where deviate > threshold
           orderby deviate descending
           select candidate,
    ];

    /// <summary>The sums of all triples that start with one column are one product of the later columns' signs.</summary>
    private List<(int[] Triple, double Deviate)> TriplesFrom(int first, MatrixView<float> signs, double threshold)
    {
        using var arena = new Arena();
        int count = signs.Columns - first - 1;
        var later = signs.Part(0, first + 1, signs.Rows, count);
        var weighted = arena.Matrix<float>(signs.Rows, count);
        var sums = Array.ConvertAll(residuals.Classes, _ => arena.Matrix<float>(count, count));
        for (int residual = 0; residual < sums.Length; residual++)
        {
            deadline.ThrowIfDue();
            for (int i = 0; i < signs.Rows; i++)
            {
                float factor = signs[i, first] * residuals.Rows[i][ScanResiduals.LaneOf(residual)];
                DenseRows<float>.Mix(weighted.Row(i), keep: 0, factor, later.Row(i), count);
            }

            DenseProduct<float>.MultiplyTransposedUpper(sums[residual], ProductMode.Assign, weighted, later);
        }

        double weight = residuals.Rows.Sum(row => (double)row[ScanResiduals.WeightLane]);
        var found = new List<(int[] Triple, double Deviate)>();
        for (int second = 0; second < count; second++)
        {
            for (int third = second + 1; third < count; third++)
            {
                double chiSquared = sums.Sum(sum => sum[second, third] * sum[second, third]) / weight;
                double deviate = ScanResiduals.Deviate(chiSquared, sums.Length);
                if (deviate > threshold)
                {
                    found.Add(([first, first + 1 + second, first + 1 + third], deviate));
                }
            }
        }

        return found;
    }

    private double RobustDeviate(int[] triple, MatrixView<float> signs)
    {
        float Sign(int i) => signs[i, triple[0]] * signs[i, triple[1]] * signs[i, triple[2]];
        var ofSign = residuals.ClusterVariances(i => Sign(i) > 0 ? 1 : 0, cellCount: 2);
        Vector256<float> sum = default;
        float weight = 0;
        for (int i = 0; i < signs.Rows; i++)
        {
            sum += Sign(i) * residuals.Rows[i];
            weight += residuals.Rows[i][ScanResiduals.WeightLane];
        }

        var chiSquared = sum * sum / Vector256.Max(ofSign[0] + ofSign[1], Vector256.Create(weight));
        return ScanResiduals.Deviate(Vector256.Sum(chiSquared.WithElement(ScanResiduals.WeightLane, 0)), residuals.Classes.Length);
    }
}
