namespace CvFeatureSelection;

/// <inheritdoc cref="Target.Numbers"/>
internal sealed class NumericTarget : Target
{
    // Within these, neither a squared loss nor a weight can overflow or vanish.
    public const double LargestValue = 1e40, LeastSpread = 1e-40;

    public NumericTarget(double[] values)
        : base(values, classOfRow: null)
    {
        int bad = Array.FindIndex(values, value => !(Math.Abs(value) <= LargestValue));
        if (bad >= 0)
        {
            string advice = double.IsFinite(values[bad]) ? "Rescale the target to within ±1e40." : "Drop the rows that have no value.";
            throw new ArgumentException(Invariant($"The target of row {bad} is {values[bad]}. {advice}"));
        }

        Values = values;
    }

    public double[] Values { get; }

    public override NumericTarget Take(int[] rows) => new(Array.ConvertAll(rows, i => Values[i]));

    public override double MeasureUnit(double[]? weights)
    {
        var spread = Spread.Of(Values, weights);
        if (spread.Deviation >= LeastSpread && !spread.IsConstant)
        {
            return Math.ScaleB(1, Math.ILogB(spread.Deviation * Math.Sqrt(2)));
        }

        bool isTiny = Values.Any(value => value != 0) && Values.All(value => Math.Abs(value) < LeastSpread / Scalar.RoundOff);
        string rows = weights is null ? "every row" : "every row that has weight";
        throw new ArgumentException(isTiny
            ? Invariant($"The target varies by less than {LeastSpread}. Rescale it.")
            : Invariant($"The target is constant: it is {spread.Mean:G15} in {rows}, so there is nothing to predict."));
    }
}
