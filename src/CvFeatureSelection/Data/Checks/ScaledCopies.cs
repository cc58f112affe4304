using System.Globalization;

namespace CvFeatureSelection;

/// <summary>A column of numbers with its extremes. NaN is missing.</summary>
internal readonly record struct RangedValues(ReadOnlyMemory<double> Values, double Least, double Greatest)
{
    public double Range => Greatest - Least;

    /// <summary>Finds the extremes. Without any value they are +∞ and −∞.</summary>
    public static RangedValues Of(ReadOnlyMemory<double> values)
    {
        double least = double.PositiveInfinity, greatest = double.NegativeInfinity;
        foreach (double value in values.Span)
        {
            least = value < least ? value : least;
            greatest = value > greatest ? value : greatest;
        }

        return new(values, least, greatest);
    }
}

/// <summary>
/// Tells whether one column is another in other units. Each is mapped to [0, 1] by its extremes, perhaps reversed, and the two
/// may then differ only by the rounding of their last decimals. A high correlation would not do: the start and the end of a
/// visit have one, and their difference may be what matters. Even a difference as small as rounding may be a count of its own,
/// such as a stay of 0 or 1 day, which <see cref="CountedDifference"/> tells.
/// </summary>
internal static class ScaledCopies
{
    /// <summary>Copies never differ by more than this share of their range, however coarsely they are rounded.</summary>
    public const double Coarsest = 0.005;

    // Nor by more than this share of the interquartile range, which a wild cell in both columns cannot stretch.
    private const double CoarsestOfQuartiles = 0.02;

    private const double SinglePrecision = 2e-7, DoublePrecision = 1e-14, Exact = 1e-12;
    private const int SingleDigits = 9, DoubleDigits = 15;
    private const int MostDecimals = 9, SampleSize = 1000, SketchedRows = 4;

    /// <summary>A number from the first few rows, in which copies differ by at most <see cref="Coarsest"/>.</summary>
    public static double Sketch(RangedValues column)
    {
        var first = column.Values.Span[..Math.Min(SketchedRows, column.Values.Length)];
        double sum = 0;
        foreach (double value in first)
        {
            sum += double.IsNaN(value) ? 0 : Math.Abs((value - column.Least) / column.Range - 0.5);
        }

        return sum / first.Length;
    }

    /// <summary>Whether these rows leave it possible that the columns are copies.</summary>
    public static bool AreClose(RangedValues a, RangedValues b) => Distance(a, b) <= Coarsest;

    public static bool Match(RangedValues a, RangedValues b)
    {
        double distance = Distance(a, b);
        if (!(distance <= Coarsest))
        {
            return false;
        }

        double[] sorted = RowSample.Sorted(a.Values.Span, SampleSize);
        double quartiles = sorted.Length == 0 ? 0 : RowSample.Quantile(sorted, 0.75) - RowSample.Quantile(sorted, 0.25);
        double spread = quartiles > 0 ? quartiles / a.Range : SinglePrecision;
        double stepOfA = Step(a), stepOfB = Step(b);
        double rounding = stepOfA / a.Range + stepOfB / b.Range;
        return distance <= Exact + Math.Min(rounding, CoarsestOfQuartiles * spread)
            && !CountedDifference.Exists(a.Values.Span, stepOfA, b.Values.Span, stepOfB);
    }

    private static double Distance(RangedValues a, RangedValues b) =>
        Math.Min(Distance(a, b, reversed: false), Distance(a, b, reversed: true));

    /// <summary>The greatest difference on the common scale, or infinity as soon as one is plainly too great.</summary>
    private static double Distance(RangedValues a, RangedValues b, bool reversed)
    {
        ReadOnlySpan<double> first = a.Values.Span, second = b.Values.Span;
        double origin = reversed ? b.Greatest : b.Least;
        double range = reversed ? -b.Range : b.Range;
        double greatest = 0;
        for (int row = 0; row < first.Length; row++)
        {
            if (double.IsNaN(first[row]) && double.IsNaN(second[row]))
            {
                continue;
            }

            double difference = Math.Abs((first[row] - a.Least) / a.Range - (second[row] - origin) / range);
            if (!(difference <= Coarsest))
            {
                return double.PositiveInfinity;
            }

            greatest = Math.Max(greatest, difference);
        }

        return greatest;
    }

    /// <summary>The step of a column's last digit. Rounding moves a cell by half of it, and the extremes by another half.</summary>
    private static double Step(RangedValues column)
    {
        double[] sample = RowSample.Sorted(column.Values.Span, SampleSize);
        for (int decimals = 0; decimals <= MostDecimals; decimals++)
        {
            if (Array.TrueForAll(sample, value => Math.Round(value, decimals) == value))
            {
                return Math.Pow(10, -decimals);
            }
        }

        return Precision(sample) * Math.Max(Math.Abs(column.Least), Math.Abs(column.Greatest));
    }

    /// <summary>The relative precision of numbers that have no fixed decimals. That of a timestamp is far finer than a float's.</summary>
    private static double Precision(double[] sample)
    {
        static bool HasDigits(double value, int digits) =>
            double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == value;

        if (Array.TrueForAll(sample, value => (float)value == value || HasDigits(value, SingleDigits)))
        {
            return SinglePrecision;
        }

        for (int digits = SingleDigits + 1; digits < DoubleDigits; digits++)
        {
            if (Array.TrueForAll(sample, value => HasDigits(value, digits)))
            {
                return Math.Pow(10, 1 - digits);
            }
        }

        return DoublePrecision;
    }
}
