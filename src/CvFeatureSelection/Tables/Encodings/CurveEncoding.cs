namespace CvFeatureSelection;

/// <summary>
/// A number as the pieces of a broken line: between each two neighbouring knots, the number held to them. A weight is then the
/// slope of its piece. A missing number gets each piece's mean and, if there are enough such rows, an indicator column.
/// </summary>
internal sealed class CurveEncoding : ColumnEncoding
{
    // A number needs more distinct values than this to be curved.
    private const int FewValues = 10;

    private readonly QuantityColumn column;
    private readonly double[] knots;
    private readonly bool clips, marksMissing;
    private readonly Lazy<double[]> means;

    private CurveEncoding(QuantityColumn column, TableForm form, int mostPieces)
    {
        this.column = column;
        var clipped = form == TableForm.AsGiven ? null : column.ClippedRange();
        var (low, high) = clipped ?? column.WholeRange();
        clips = clipped is not null;
        knots = low < high ? Knots(column.Sorted, low, high, pieces: clips && form == TableForm.Curved ? mostPieces : 1) : [low];
        marksMissing = column.MissingCount >= column.LeastRows;
        means = new(MeasureMeans);
        DiffersFromSimplerForm = form == TableForm.Curved ? PieceCount > 1 : (low, high) != column.WholeRange();
    }

    public override int Width => Math.Max(1, PieceCount + (marksMissing ? 1 : 0));
    public override double[] Means => means.Value;
    public override bool DiffersFromSimplerForm { get; }

    private int PieceCount => knots.Length - 1;

    public static ColumnEncoding? Offer(ReadColumn column, TableForm form, EncodingDetail detail) =>
        column is QuantityColumn quantities ? new CurveEncoding(quantities, form, detail.MostPieces) : null;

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

    /// <summary>The ends of a range, and between them quantiles of the values inside it.</summary>
    private static double[] Knots(double[] sorted, double low, double high, int pieces)
    {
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
