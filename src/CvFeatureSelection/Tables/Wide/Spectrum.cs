using System.Buffers;
using System.Globalization;

namespace CvFeatureSelection;

/// <summary>A column whose name is a place on an axis, such as a wavelength.</summary>
/// <param name="Column">Its name.</param>
/// <param name="Place">The number in that.</param>
/// <param name="Mean">Its mean over the training rows.</param>
internal sealed record SpectrumPoint(string Column, double Place, double Mean);

/// <summary>Columns that are named by ordered numbers, as <c>nm900</c>, <c>nm902</c> and so on are.</summary>
/// <param name="Unit">What the names have beside the numbers.</param>
/// <param name="Points">The columns, in the table's order.</param>
internal sealed record Spectrum(string Unit, SpectrumPoint[] Points)
{
    private const int LeastColumns = 30;

    // Names that count in ones from below this only number the columns.
    private const int LeastStartInOnes = 10;

    // Whole numbers are ids unless this share of their steps is within a factor of the step before.
    private const double LeastEvenShare = 0.8, EvenFactor = 1.5;

    private static readonly SearchValues<char> OfNumber = SearchValues.Create("0123456789.");

    /// <summary>The spectrum that most of the columns make, or null.</summary>
    public static Spectrum? Find(IReadOnlyCollection<ReadColumn> columns)
    {
        var named = columns.Where(column => column.Use == ColumnUse.Number && column.MissingCount < column.Values.Length)
            .Select(column => (Column: column, Name: Split(column.Name)))
            .Where(entry => double.IsFinite(entry.Name.Place));
        var commonest = named.GroupBy(entry => entry.Name.Around).MaxBy(alike => alike.Count());
        double[] places = [.. commonest?.Select(entry => entry.Name.Place) ?? []];
        if (places.Length < Math.Max(LeastColumns, columns.Count / 2) || !AreAnAxis(places))
        {
            return null;
        }

        var points = commonest!.Select(entry => new SpectrumPoint(entry.Column.Name, entry.Name.Place, Mean(entry.Column)));
        return new(commonest!.Key.Trim(' ', '_', '.', '-'), [.. points]);
    }

    /// <summary>A name's first number, or NaN, and the text around it.</summary>
    private static (double Place, string Around) Split(string name)
    {
        int start = name.AsSpan().IndexOfAnyInRange('0', '9');
        if (start < 0)
        {
            return (double.NaN, name);
        }

        int length = name.AsSpan(start).IndexOfAnyExcept(OfNumber) is >= 0 and int other ? other : name.Length - start;
        var digits = name.AsSpan(start, length).TrimEnd('.');
        bool isNumber = double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double place);
        return (isNumber ? place : double.NaN, name.Remove(start, digits.Length));
    }

    private static bool AreAnAxis(double[] places)
    {
        double[] steps = [.. places.Zip(places.Skip(1), (before, after) => after - before)];
        if (!Array.TrueForAll(steps, step => step * steps[0] > 0))
        {
            return false;
        }

        if (!Array.TrueForAll(places, double.IsInteger))
        {
            return true;
        }

        bool isCounter = places.Min() < LeastStartInOnes && steps.Min(Math.Abs) == 1;
        int even = steps.Zip(steps.Skip(1)).Count(pair => pair.First / pair.Second is <= EvenFactor and >= 1 / EvenFactor);
        return !isCounter && even >= LeastEvenShare * steps.Length;
    }

    private static double Mean(ReadColumn column)
    {
        double sum = 0;
        foreach (double value in column.Values.Span)
        {
            sum += double.IsNaN(value) ? 0 : value;
        }

        return sum / (column.Values.Length - column.MissingCount);
    }
}
