using System.Globalization;

namespace CvFeatureSelection;

/// <summary>
/// A number such as 1.99 is 1.9900000095… once it has been a <see cref="float"/>, as most are in ML.NET. A curve hardly notices, but a
/// number that a model singles out must be known in both forms, whichever of them it was fitted to.
/// </summary>
internal static class SinglePrecision
{
    /// <summary>
    /// The number's other form, or null if it has only one. Whole numbers may be long codes, which differ in the last digit.
    /// </summary>
    public static double? TwinOf(double number)
    {
        float single = (float)number;
        double twin = single == number ? double.Parse(Invariant($"{single}"), CultureInfo.InvariantCulture) : single;
        return twin == number || double.IsInteger(number) || double.IsInteger(twin) ? null : twin;
    }

    /// <summary>The reading, with its codes for missing in both forms.</summary>
    public static ColumnReading Widen(ColumnReading reading) => reading is NumberReading { MissingNumbers: { Length: > 0 } codes } numbers
        ? numbers with { MissingNumbers = [.. codes, .. codes.Select(TwinOf).OfType<double>()] }
        : reading;
}
