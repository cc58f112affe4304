namespace CvFeatureSelection.Numerics;

/// <summary>
/// A real with about 31 digits, held as the unevaluated sum of two doubles. It takes over from plain doubles where
/// columns are so nearly collinear that their equations would lose most of 16 digits.
/// </summary>
internal readonly struct DoubleDouble(double high, double low) : ILanes<DoubleDouble>
{
    private readonly double high = high, low = low;

    public static int Count => 1;
    public static double Epsilon => 1e-31;
    public double Sum => high + low;

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        double sum = a.high + b.high, part = sum - a.high;
        double error = a.high - (sum - part) + (b.high - part);
        return Normalize(sum, error + (a.low + b.low));
    }

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.high, -b.low);

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.high * b.high, error = Math.FusedMultiplyAdd(a.high, b.high, -product);
        return Normalize(product, error + (a.high * b.low + a.low * b.high));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.high / b.high;
        return Normalize(quotient, (a - b * quotient).Sum / b.high);
    }

    public static DoubleDouble AddProduct(DoubleDouble c, DoubleDouble a, DoubleDouble b) => c + a * b;
    public static DoubleDouble SubtractProduct(DoubleDouble c, DoubleDouble a, DoubleDouble b) => c - a * b;
    public static DoubleDouble Max(DoubleDouble a, DoubleDouble b) => IfGreater(a, b, a, b);
    public static DoubleDouble Min(DoubleDouble a, DoubleDouble b) => IfGreater(a, b, b, a);

    /// <summary>Correct to double precision only: roots set step lengths and scales, never a bound.</summary>
    public static DoubleDouble Sqrt(DoubleDouble a) => Math.Sqrt(a.high);

    public static DoubleDouble IfGreater(DoubleDouble a, DoubleDouble b, DoubleDouble yes, DoubleDouble no) =>
        a.high > b.high || (a.high == b.high && a.low > b.low) ? yes : no;

    private static DoubleDouble Normalize(double large, double small)
    {
        double sum = large + small;
        return new(sum, small - (sum - large));
    }
}
