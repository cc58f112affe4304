using MathNet.Numerics;

namespace CvFeatureSelection;

/// <summary>
/// Finds a column that is not the one a model was fitted to: emptied, in other units, or with renamed categories. Each rule counts
/// the cells of some kind, and needs their share to be both far above training's and beyond chance. So neither a few odd rows nor a
/// slight shift among many draw a warning.
/// </summary>
internal static class DriftCheck
{
    // The chance that one rule fires on rows like training's. A service may score a million batches.
    private const double Level = 1e-6;

    // How far a share must rise from training's towards all cells.
    private const double MissingRise = 0.25, NewCategoryRise = 0.1, ZeroRise = 0.9, OutsideRise = 0.25, BeyondQuartileRise = 0.45;

    // A shift within training's range suggests other units only from this ratio of the typical sizes on.
    private const double LeastRatio = 2;

    // No change of units moves the typical size by less than this share. A later year, or a counter that has gone on, does.
    private const double LeastMove = 0.1;

    // Even one row tells if it lies so many times training's range beyond it, or is so many times nearer to 0 than any was.
    private const double FarWidths = 5, FarRatio = 100;

    /// <summary>What is wrong with the column, to follow its name; or null.</summary>
    public static string? Find(ColumnSummary training, SampledCells cells)
    {
        int count = cells.Values.Length, missing = cells.MissingCount;
        if (HasRisen(missing, count, training.Missing, training.Rows, MissingRise))
        {
            bool hasCodes = cells.Reading is NumberReading { MissingNumbers.Length: > 0 };
            string gaps = hasCodes ? "empty, unreadable or a code for missing" : "empty or unreadable";
            return $"is {gaps} in {Compare(missing, count, training.Missing, training.Rows)}. Check how it was exported.";
        }

        return (training, cells.Reading) switch
        {
            ({ Rare: { } rare }, not QuantityReading) => OfNames(training, rare, cells),
            ({ Zeros: { } zeros }, QuantityReading) => OfQuantities(training, zeros, cells),
            _ => null,
        };
    }

    private static string? OfNames(ColumnSummary training, int trainingRare, SampledCells cells)
    {
        int present = cells.Values.Length - cells.MissingCount, unknown = cells.Values.AsSpan().Count(CategoryReading.Other);
        string what = cells.Reading is CategoryReading ? "rare or new categories" : "none of the model's words";
        return HasRisen(unknown, present, trainingRare, training.Present, NewCategoryRise)
            ? $"has {what} in {Compare(unknown, present, trainingRare, training.Present)}. Check whether they were renamed."
            : null;
    }

    private static string? OfQuantities(ColumnSummary training, int trainingZeros, SampledCells cells)
    {
        double[] values = cells.NonZero();
        int present = cells.Values.Length - cells.MissingCount, zeros = present - values.Length;

        // Half of a flag's rows are 0 as a matter of course, and a batch may well hold only those.
        bool isFlag = training.Range is [var least, .., var greatest] && least == greatest;
        if (!isFlag && HasRisen(zeros, present, trainingZeros, training.Present, ZeroRise))
        {
            var fillers = cells.Marks.Concat(cells.Values.Where(value => value == 0)).Distinct().Select(FeatureColumn.Spell);
            string filler = string.Join(" or ", fillers);
            return $"is {filler} in {Compare(zeros, present, trainingZeros, training.Present)}. Check whether gaps were filled with that.";
        }

        if (values.Length == 0 || training.Range is not [_, var low, var high, _])
        {
            return null;
        }

        bool isDate = cells.Reading is DateReading;
        bool goesOn = isDate || training.IsTrend;
        if (!IsFar(training, values, isDate) && (goesOn || !IsRescaled(training, training.Present - trainingZeros, values)))
        {
            return null;
        }

        Array.Sort(values);
        string Spell(double value) => isDate ? FeatureColumn.Spell(DateText.Date(value).Date) : Numeral(value);
        string Span(double from, double to) => Spell(from) == Spell(to) ? Spell(from) : $"{Spell(from)} to {Spell(to)}";
        string now =
            Span(RowSample.Quantile(values, ColumnSummary.RangeShares[1]), RowSample.Quantile(values, ColumnSummary.RangeShares[2]));
        return $"holds {now}, but held {Span(low, high)} in training. Check its {(isDate ? "dates" : "units and its decimal mark")}.";
    }

    private static bool IsFar(ColumnSummary training, double[] values, bool isDate)
    {
        double least = training.Range[0], greatest = training.Range[^1];
        double width = greatest > least ? greatest - least : Math.Abs(greatest);
        double nearest = isDate || least * greatest < 0 ? 0 : double.MinMagnitude(least, greatest);
        bool IsFarValue(double value) =>
            value < least - FarWidths * width || value > greatest + FarWidths * width || FarRatio * Math.Abs(value) < Math.Abs(nearest);
        return 2 * values.Count(IsFarValue) > values.Length;
    }

    private static bool IsRescaled(ColumnSummary training, int trainingCount, double[] values)
    {
        double low = training.Range[1], high = training.Range[2];
        double[] sizes = Array.ConvertAll(values, Math.Abs);
        double typical = training.Sizes[1];
        bool MostAre(Func<double, bool> test) => 2 * sizes.Count(test) > sizes.Length;

        int outside = values.Count(value => value < low || value > high);
        double trainingOutside = 2 * ColumnSummary.RangeShares[1] * trainingCount + 1;
        if (HasRisen(outside, values.Length, trainingOutside, trainingCount, OutsideRise))
        {
            double middle = Math.CopySign(typical, low + high);
            return 2 * values.Count(value => Math.Abs(value - middle) > LeastMove * typical) > values.Length;
        }

        // Values of one sign that all stay within training's range are some kind of rows, not other units.
        if (outside == 0 && low * high > 0)
        {
            return false;
        }

        bool Crowd(Func<double, bool> test) =>
            HasRisen(sizes.Count(test), sizes.Length, trainingCount / 4.0, trainingCount, BeyondQuartileRise);
        return (MostAre(size => size >= LeastRatio * typical) && Crowd(size => size > training.Sizes[2]))
            || (MostAre(size => LeastRatio * size <= typical) && Crowd(size => size < training.Sizes[0]));
    }

    private static bool HasRisen(int hits, int count, double trainingHits, int trainingCount, double rise)
    {
        if (count == 0 || trainingHits >= trainingCount)
        {
            return false;
        }

        double share = trainingHits / trainingCount;
        return hits >= count * (share + rise * (1 - share)) && ChanceOfSoMany(hits, count, trainingHits, trainingCount) < Level;
    }

    /// <summary>
    /// The upper tail of the beta-binomial distribution, which allows for the few rows that training's share may rest on.
    /// </summary>
    private static double ChanceOfSoMany(int hits, int count, double trainingHits, int trainingCount)
    {
        double a = trainingHits + 1, b = trainingCount - trainingHits + 1;
        double LogChance(int k) => SpecialFunctions.BinomialLn(count, k) + SpecialFunctions.BetaLn(a + k, b + count - k);
        return Enumerable.Range(hits, count - hits + 1).Sum(k => Math.Exp(LogChance(k) - SpecialFunctions.BetaLn(a, b)));
    }

    private static string Compare(int hits, int count, int trainingHits, int trainingCount) =>
        Invariant($"{100.0 * hits / count:F0}% of the rows, against {100.0 * trainingHits / trainingCount:F0}% in training");

    private static string Numeral(double value) =>
        Math.Abs(value) is >= 1e3 and < 1e12 ? Invariant($"{value:F0}") : Invariant($"{value:G3}");
}
