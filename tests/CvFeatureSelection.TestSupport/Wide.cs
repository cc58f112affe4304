namespace CvFeatureSelection.TestSupport;

/// <summary>The oracle's own 31-digit arithmetic: a number is Head + Tail, with the tail below the head's last bit.</summary>
internal readonly record struct Wide(double Head, double Tail)
{
    public static implicit operator Wide(double value) => new(value, 0);

    public static Wide operator -(Wide x) => new(-x.Head, -x.Tail);

    public static Wide operator -(Wide x, Wide y) => x + -y;

    public static Wide operator +(Wide x, Wide y)
    {
        var heads = ExactSum(x.Head, y.Head);
        return ExactSum(heads.Head, heads.Tail + x.Tail + y.Tail);
    }

    public static Wide operator *(Wide x, Wide y)
    {
        double head = x.Head * y.Head;
        return ExactSum(head, Math.FusedMultiplyAdd(x.Head, y.Head, -head) + x.Head * y.Tail + x.Tail * y.Head);
    }

    public static Wide operator /(Wide x, Wide y)
    {
        Wide guess = x.Head / y.Head;
        return guess + (x - guess * y).Head / y.Head;
    }

    public static Wide Sum<T>(IEnumerable<T> items, Func<T, Wide> term) => items.Aggregate(default(Wide), (sum, item) => sum + term(item));

    private static Wide ExactSum(double x, double y)
    {
        double head = x + y;
        return new(head, Math.Abs(x) >= Math.Abs(y) ? y - (head - x) : x - (head - y));
    }
}
