namespace CvFeatureSelection;

/// <summary>One of the two columns of a <see cref="PairBlock"/>, in a few features.</summary>
internal sealed class PairSide
{
    private const int MostCategories = 6;

    // Fewer missing cells than this share of the rows are taken at the mean.
    private const double LeastMissingShare = 0.05;

    private static readonly int[] PieceCounts = [1, 4, 10];

    private readonly GridEncoding grid;

    private PairSide(GridEncoding grid, ReadColumn column)
    {
        this.grid = grid;
        Block = new(grid, column) { IsWrittenOften = true };
    }

    public ColumnBlock Block { get; }
    public string Name => Block.Column.Name;
    public GridAxis Axis => grid.Axis;

    /// <summary>What <see cref="Block"/> writes for a cell at each node.</summary>
    public double[][] FeaturesOfNode =>
        Array.ConvertAll(
            grid.FeaturesOfNode, ofNode => ofNode.Select((feature, j) => (feature - grid.Means[j]) * Block.Scales[j]).ToArray());

    /// <summary>
    /// The aspects of a column that can join a pair, each from its coarsest side to its finest: its numbers or categories, and any
    /// hours and weekdays that it has. A monotone column has none, since a pair would bend it.
    /// </summary>
    public static IEnumerable<PairSide[]> Of(EncodedColumn column)
    {
        if (column.Column.Candidate.Direction != 0)
        {
            return [];
        }

        var first = column.Blocks[0];
        PairSide[] own = first.Column switch
        {
            QuantityColumn { Varies: true } numbers => OfNumbers(numbers),
            CategoryColumn { CommonCount: > 0 } categories when first.Encoding is CategoryEncoding => [OfCategories(categories)],
            _ => [],
        };
        var cycles =
            from block in new[] { GridEncoding.Find(column, GridKind.Hours), GridEncoding.Find(column, GridKind.Weekdays) }
            where block is not null
            select new PairSide[] { new((GridEncoding)block.Encoding, block.Column) };
        return cycles.Prepend(own).Where(sides => sides.Length > 0);
    }

    private static bool MarksMissing(ReadColumn column) => column.MissingCount >= LeastMissingShare * column.Values.Length;

    /// <summary>A feature for each piece, which rises from 0 to 1 along it.</summary>
    private static PairSide[] OfNumbers(QuantityColumn column)
    {
        var (low, high) = column.ClippedRange() ?? column.WholeRange();
        var sides =
            from knots in PieceCounts.Select(pieces => CurveEncoding.Quantiles(column.Sorted, low, high, pieces))
                .DistinctBy(knots => knots.Length)
            let ramps = (Func<int, double[]>)(node => [.. Enumerable.Range(1, knots.Length - 1).Select(end => node >= end ? 1.0 : 0)])
            select new PairSide(new(column, new KnotAxis(column.Reading, knots), ramps, MarksMissing(column)), column);
        return [.. sides];
    }

    /// <summary>Of two categories, one needs no indicator.</summary>
    private static PairSide OfCategories(CategoryColumn column)
    {
        int count = Math.Min(column.CommonCount, MostCategories);
        var axis = new CommonCategoryAxis(new(column.Reading.Names[..count], column.Reading.Match));
        return new(GridEncoding.Indicators(column, axis, column.Counts.Length == 2 ? 1 : count, MarksMissing(column)), column);
    }
}
