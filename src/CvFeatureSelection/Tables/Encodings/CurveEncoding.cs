namespace CvFeatureSelection;

/// <summary>
/// A number as the pieces of a broken line: between each two neighbouring knots, the number held to them. A weight is then the
/// slope of its piece. A missing number gets each piece's mean and, if there are enough such rows, an indicator column.
/// </summary>
internal sealed class CurveEncoding : ColumnEncoding
{
    private const double ClippedShare = 0.01;

    // A number needs more distinct values than this to be curved.
    private const int FewValues = 10;

    private readonly QuantityColumn column;
    private readonly double[] knots;
    private readonly bool clips, marksMissing;
    private readonly Lazy<double[]> means;

    public CurveEncoding(QuantityColumn column, TableForm form, int mostPieces)
    {
        this.column = column;
        double[]? clipped = form == TableForm.AsGiven ? null : ClippedKnots(column, form == TableForm.Curved ? mostPieces : 1);
        clips = clipped is not null;
        knots = clipped ?? WholeRange(column);
        marksMissing = column.MissingCount >= column.LeastRows;
        means = new(MeasureMeans);
    }

    public override ReadColumn Column => column;
    public override int Width => Math.Max(1, PieceCount + (marksMissing ? 1 : 0));
    public override double[] Means => means.Value;

    /// <summary>Whether any value is changed by clipping.</summary>
    public bool CutsValues => clips && (knots[0] > column.Ranged.Least || knots[^1] < column.Ranged.Greatest);

    public int PieceCount => knots.Length - 1;
    public double Low => knots[0];
    public double High => knots[^1];

    public override void Encode(double value, Span<double> features)
    {
        bool isMissing = double.IsNaN(value);

        // The last column is the indicator, if there is one. Otherwise a piece overwrites it, or it stays constant.
        features[^1] = isMissing && marksMissing ? 1 : 0;
        for (int piece = 0; piece < PieceCount; piece++)
        {
            features[piece] = isMissing ? Means[piece] : Piece(value, piece);
        }
    }

    public override TableTerm ToTerm(double[][] weights) => new CurveTerm(
        column.Name,
        column.Reading,
        knots,
        Array.ConvertAll(weights, ofScore => Array.ConvertAll(knots, knot => Effect(knot, ofScore))),
        Array.ConvertAll(weights, ofScore => Effect(double.NaN, ofScore)),
        extrapolates: !clips && PieceCount > 0);

    public override ValueSpread Spread() => ValueSpread.OfNumbers(column.Values.Span, knots[0], knots[^1]);

    private static double[] WholeRange(QuantityColumn column)
    {
        if (column.Varies)
        {
            return [column.Ranged.Least, column.Ranged.Greatest];
        }

        return [column.MissingCount < column.Values.Length ? column.Ranged.Least : 0];
    }

    /// <summary>Null if the column is not to be clipped.</summary>
    private static double[]? ClippedKnots(QuantityColumn column, int pieces)
    {
        double[] sorted = column.Sorted;
        if (!column.Varies || column.HasTwoValues || sorted.Length == 0)
        {
            return null;
        }

        // Wild cells can be more than a hundredth of the rows, and in a short table a percentile leans on the outermost cell.
        double low = Math.Max(RowSample.Quantile(sorted, ClippedShare), column.Wild?.Low ?? double.NegativeInfinity);
        double high = Math.Min(RowSample.Quantile(sorted, 1 - ClippedShare), column.Wild?.High ?? double.PositiveInfinity);
        if (!QuantityColumn.AreApart(low, high))
        {
            return null;
        }

        double[] inside = pieces > 1 ? Array.FindAll(sorted, value => value > low && value < high) : [];
        if (inside.Length == 0 || !sorted.Distinct().Skip(FewValues).Any())
        {
            return [low, high];
        }

        var knots = new List<double> { low };
        foreach (double knot in Enumerable.Range(1, pieces - 1).Select(k => RowSample.Quantile(inside, (double)k / pieces)))
        {
            if (QuantityColumn.AreApart(knots[^1], knot) && QuantityColumn.AreApart(knot, high))
            {
                knots.Add(knot);
            }
        }

        return [.. knots, high];
    }

    private double Piece(double value, int piece) =>
        clips ? double.MinNative(double.MaxNative(value, knots[piece]), knots[piece + 1]) : value;

    /// <summary>Sums from each piece's first knot, so that a large offset costs no digits.</summary>
    private double[] MeasureMeans()
    {
        var values = column.Values.Span;
        double[] measured = new double[Width];
        for (int piece = 0; piece < PieceCount; piece++)
        {
            double sum = 0;
            foreach (double value in values)
            {
                sum += double.IsNaN(value) ? 0 : Piece(value, piece) - knots[piece];
            }

            measured[piece] = knots[piece] + sum / (values.Length - column.MissingCount);
        }

        if (marksMissing)
        {
            measured[^1] = (double)column.MissingCount / values.Length;
        }

        return measured;
    }
}
