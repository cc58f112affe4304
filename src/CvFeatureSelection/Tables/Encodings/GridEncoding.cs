using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A column by the nodes of an axis. Each node has its features, a cell between two nodes has what lies between theirs, and a missing
/// cell has their means.
/// </summary>
internal sealed class GridEncoding : ColumnEncoding
{
    private readonly ReadColumn column;

    // The rows at each node. One between two nodes is shared by them.
    private readonly double[] rowsOfNode;

    /// <param name="column">The cells, as the axis reads them.</param>
    /// <param name="axis">The nodes.</param>
    /// <param name="features">The features of each node but the missing cell's.</param>
    /// <param name="marksMissing">Whether to add an indicator of a missing cell.</param>
    public GridEncoding(ReadColumn column, GridAxis axis, Func<int, double[]> features, bool marksMissing = false)
    {
        this.column = column;
        Axis = axis;
        rowsOfNode = new double[axis.NodeCount];
        foreach (double value in column.Values.Span)
        {
            var place = axis.Locate(value);
            rowsOfNode[place.Node] += 1 - place.Share;
            rowsOfNode[place.Next] += place.Share;
        }

        double[][] placed = [.. Enumerable.Range(0, axis.MissingNode).Select(features)];
        double[] means = new double[placed[0].Length];
        double placedRows = Math.Max(1, column.Values.Length - column.MissingCount);
        foreach (var (node, ofNode) in placed.Index())
        {
            TensorPrimitives.MultiplyAdd<double>(ofNode, rowsOfNode[node] / placedRows, means, means);
        }

        Means = marksMissing ? [.. means, (double)column.MissingCount / column.Values.Length] : means;
        FeaturesOfNode = marksMissing ? [.. placed.Select(ofNode => (double[])[.. ofNode, 0]), [.. means, 1]] : [.. placed, means];
    }

    public GridAxis Axis { get; }
    public double[][] FeaturesOfNode { get; }
    public override int Width => Means.Length;
    public override double[] Means { get; }
    public override bool AreIndicators => Axis.Kind is not (GridKind.Knots or GridKind.Seasons);

    /// <summary>An indicator for each of an axis's first nodes.</summary>
    public static GridEncoding Indicators(ReadColumn column, GridAxis axis, int count, bool marksMissing = false) =>
        new(column, axis, node => [.. Enumerable.Range(0, count).Select(j => j == node ? 1.0 : 0)], marksMissing);

    /// <summary>The block of a column that has nodes of this kind, if it has one.</summary>
    public static ColumnBlock? Find(EncodedColumn column, GridKind kind) =>
        Array.Find(column.Blocks, block => block.Encoding is GridEncoding grid && grid.Axis.Kind == kind);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Encode(double value, Span<double> features)
    {
        var place = Axis.Locate(value);
        double[] atNode = FeaturesOfNode[place.Node], atNext = FeaturesOfNode[place.Next];
        for (int j = 0; j < features.Length; j++)
        {
            features[j] = atNode[j] + place.Share * (atNext[j] - atNode[j]);
        }
    }

    public override TableTerm ToTerm(double[][] weights)
    {
        double[] Effects(double[] ofScore) =>
            Array.ConvertAll(FeaturesOfNode, features => features.Select((feature, j) => ofScore[j] * (feature - Means[j])).Sum());
        return new GridTerm(column.Name, Axis, Array.ConvertAll(weights, Effects));
    }

    public override ValueSpread Spread() =>
        new(binEdges: [], Array.ConvertAll(rowsOfNode[..^1], rows => (int)Math.Round(rows)), otherCount: 0, column.MissingCount);
}
