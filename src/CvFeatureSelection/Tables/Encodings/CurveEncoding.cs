using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A number as the pieces of a broken line: between each two neighbouring knots, the number held to them. A weight is then the
/// slope of its piece. A missing number gets each piece's mean and, if there are enough such rows, an indicator column.
/// </summary>
internal sealed class CurveEncoding : ColumnEncoding
{
    // A number needs more distinct values than this to be curved.
    private const int FewValues = 10;

    private static readonly int[] FinerPieceCounts = [4, 12];

    private readonly QuantityColumn column;
    private readonly double[] knots;
    private readonly bool continues, marksMissing;

    /// <param name="column">The numbers.</param>
    /// <param name="knots">One or more, ascending.</param>
    /// <param name="continues">Whether the outer pieces go on beyond the outer knots.</param>
    /// <param name="marksMissing">Whether there is an indicator column.</param>
    /// <param name="differsFromSimplerForm">Whether the next simpler form has other knots.</param>
    private CurveEncoding(QuantityColumn column, double[] knots, bool continues, bool marksMissing, bool differsFromSimplerForm = false)
    {
        this.column = column;
        this.knots = knots;
        this.continues = continues;
        this.marksMissing = marksMissing;
        DiffersFromSimplerForm = differsFromSimplerForm;
    }

    public override int Width => Math.Max(1, PieceCount + (marksMissing ? 1 : 0));
    public override double[] Means => field ??= MeasureMeans();
    public override int SlopeCount => PieceCount;
    public override bool DiffersFromSimplerForm { get; }

    private int PieceCount => knots.Length - 1;

    /// <summary>A trend is never clipped, since later rows lie beyond all that training saw.</summary>
    public static ColumnEncoding? Offer(ReadColumn column, TableForm form, EncodingDetail detail) => column is QuantityColumn quantities
        ? Of(quantities, column.Candidate.IsTrend ? TableForm.AsGiven : form, detail.MostPieces, column.MissingCount >= column.LeastRows)
        : null;

    /// <summary>Curves of more pieces; and one whose outer percentiles have slopes of their own.</summary>
    public static IEnumerable<EncodedColumn> OfferFiner(EncodedColumn present)
    {
        if (present.Blocks[0].Encoding is not CurveEncoding { column.HasTwoValues: false, PieceCount: > 0 } curve)
        {
            return [];
        }

        var column = curve.column;
        bool isTrend = column.Candidate.IsTrend;
        var (least, greatest) = column.WholeRange();
        var (low, high) = (isTrend ? null : column.ClippedRange()) ?? (least, greatest);
        double[] outer = Array.FindAll(curve.knots, knot => knot < low || knot > high);
        var finer = FinerPieceCounts.Select(pieces => Apart([.. outer, .. Knots(column.Sorted, low, high, pieces)]));
        return
            from knots in finer.Append(Apart([.. curve.knots, least, low, high, greatest])).DistinctBy(knots => knots.Length)
            where knots.Length > curve.knots.Length
            select present.WithFirst(new CurveEncoding(column, knots, continues: isTrend, curve.marksMissing), column);
    }

    /// <summary>A curve like this one, over what is left of its numbers when some count as missing.</summary>
    public CurveEncoding Over(QuantityColumn rest) =>
        Of(rest, continues ? TableForm.AsGiven : TableForm.Curved, Math.Max(1, PieceCount), marksMissing);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Encode(double value, Span<double> features)
    {
        bool isMissing = double.IsNaN(value);

        // The last column is the indicator, if there is one. Otherwise a piece overwrites it, or it stays constant.
        features[^1] = isMissing && marksMissing ? 1 : 0;
        var pieces = features[..PieceCount];
        if (isMissing)
        {
            Means.AsSpan(0, pieces.Length).CopyTo(pieces);
            return;
        }

        double[] ends = knots;
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            pieces[piece] = double.MinNative(double.MaxNative(value, ends[piece]), ends[piece + 1]);
        }

        if (continues && !pieces.IsEmpty)
        {
            pieces[0] = Piece(value, 0);
            pieces[^1] = Piece(value, pieces.Length - 1);
        }
    }

    public override TableTerm ToTerm(double[][] weights) => new CurveTerm(
        column.Name,
        column.Reading,
        knots,
        Array.ConvertAll(weights, ofScore => Array.ConvertAll(knots, knot => Effect(knot, ofScore))),
        Array.ConvertAll(weights, ofScore => Effect(double.NaN, ofScore)),
        extrapolates: continues && PieceCount > 0);

    public override ValueSpread Spread() => ValueSpread.OfNumbers(column.Values.Span, knots[0], knots[^1]);

    /// <summary>The ends of a range, and between them the quantiles of the values inside it that are apart.</summary>
    public static double[] Quantiles(double[] sorted, double low, double high, int pieces)
    {
        double[] inside = pieces > 1 ? Array.FindAll(sorted, value => value > low && value < high) : [];
        var knots = new List<double> { low };
        for (int k = 1; k < pieces && inside.Length > 0; k++)
        {
            double knot = RowSample.Quantile(inside, (double)k / pieces);
            if (QuantityColumn.AreApart(knots[^1], knot) && QuantityColumn.AreApart(knot, high))
            {
                knots.Add(knot);
            }
        }

        return [.. knots, high];
    }

    private static CurveEncoding Of(QuantityColumn column, TableForm form, int mostPieces, bool marksMissing)
    {
        var clipped = form == TableForm.AsGiven ? null : column.ClippedRange();
        var (low, high) = clipped ?? column.WholeRange();
        int pieces = clipped is not null && form == TableForm.Curved ? mostPieces : 1;
        double[] knots = !(low < high) ? [low] : pieces == 1 ? [low, high] : Knots(column.Sorted, low, high, pieces);
        bool differs = form == TableForm.Curved ? knots.Length > 2 : (low, high) != column.WholeRange();
        return new(column, knots, continues: clipped is null, marksMissing, differs);
    }

    private static double[] Knots(double[] sorted, double low, double high, int pieces) =>
        pieces > 1 && sorted.Distinct().Skip(FewValues).Any() ? Quantiles(sorted, low, high, pieces) : [low, high];

    /// <summary>Some knots in order, without those that round-off alone parts from the one before.</summary>
    private static double[] Apart(double[] knots)
    {
        Array.Sort(knots);
        return [.. knots.Where((knot, k) => k == 0 || QuantityColumn.AreApart(knots[k - 1], knot))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Piece(double value, int piece)
    {
        double raised = continues && piece == 0 ? value : double.MaxNative(value, knots[piece]);
        return continues && piece == PieceCount - 1 ? raised : double.MinNative(raised, knots[piece + 1]);
    }

    /// <summary>Sums from each piece's first knot, so that a large offset costs no digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
