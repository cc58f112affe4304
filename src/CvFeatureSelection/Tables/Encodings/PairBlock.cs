using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// What two columns do together: the product of each feature of one with each of the other. The factors are centred, so the columns'
/// own terms keep what each does on average.
/// </summary>
internal sealed class PairBlock(PairSide first, PairSide second) : IFeatureBlock
{
    private const int MostRowsMeasured = 20_000, RowsPerTile = 256;

    private double[] Means { get; init; } = new double[first.Block.Width * second.Block.Width];

    public PairSide First => first;
    public PairSide Second => second;
    public int Width => Means.Length;

    /// <summary>The block with its products centred too. A test needs no such pass, since it projects off a constant.</summary>
    public PairBlock Centred()
    {
        int[] rows = RowSample.Of(first.Block.Column.Values.Length, MostRowsMeasured);
        double[] tile = new double[RowsPerTile * Width], means = [.. Means];
        foreach (int[] some in rows.Chunk(RowsPerTile))
        {
            Write(some, tile, stride: Width);
            for (int i = 0; i < some.Length; i++)
            {
                TensorPrimitives.MultiplyAdd<double>(tile.AsSpan(i * Width, Width), 1.0 / rows.Length, means, means);
            }
        }

        return new(first, second) { Means = means };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<int> rows, Span<double> cells, int stride)
    {
        int down = first.Block.Width, across = second.Block.Width, both = down + across;
        double[] factors = ArrayPool<double>.Shared.Rent(rows.Length * both), means = Means;
        first.Block.Write(rows, factors, stride: both);
        second.Block.Write(rows, factors.AsSpan(down), stride: both);
        for (int i = 0; i < rows.Length; i++)
        {
            var products = cells.Slice(i * stride, means.Length);
            for (int a = 0; a < down; a++)
            {
                for (int b = 0; b < across; b++)
                {
                    products[a * across + b] = factors[i * both + a] * factors[i * both + down + b] - means[a * across + b];
                }
            }
        }

        ArrayPool<double>.Shared.Return(factors);
    }

    public TableTerm ToTerm(double[][] weights)
    {
        double[][] downs = first.FeaturesOfNode, acrosses = second.FeaturesOfNode;
        double Effect(double[] ofScore, double[] down, double[] across) =>
            down.SelectMany(a => across.Select(b => a * b)).Select((product, j) => ofScore[j] * (product - Means[j])).Sum();
        double[][] Grid(double[] ofScore) =>
            Array.ConvertAll(downs, down => Array.ConvertAll(acrosses, across => Effect(ofScore, down, across)));
        return new PairTerm([first.Name, second.Name], first.Axis, second.Axis, Array.ConvertAll(weights, Grid));
    }

    /// <summary>For each node of the first axis, the training rows that are nearest to it and to each node of the second.</summary>
    public int[][] CountRows()
    {
        static int Nearest(PairSide side, int row) =>
            side.Axis.Locate(side.Block.Column.Values.Span[row]) is var place && place.Share > 0.5 ? place.Next : place.Node;
        int[][] counts = [.. Enumerable.Range(0, first.Axis.NodeCount).Select(_ => new int[second.Axis.NodeCount])];
        for (int row = 0; row < first.Block.Column.Values.Length; row++)
        {
            counts[Nearest(first, row)][Nearest(second, row)]++;
        }

        return counts;
    }
}
