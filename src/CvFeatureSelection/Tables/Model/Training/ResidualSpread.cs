using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// How far a regression missed the rows that it had not seen, as conformal intervals need it. A row's miss is |label − prediction|
/// over a scale, which is a broken line in the prediction. An interval reaches out by that scale times a quantile of those misses.
/// </summary>
/// <param name="Knots">The predictions at which the scale is known, ascending.</param>
/// <param name="Scales">The scale at each.</param>
/// <param name="Coverages">The coverages at which the quantile is known, ascending from 0.</param>
/// <param name="Misses">The quantile at each.</param>
/// <param name="IsNeverNegative">Whether no label was below 0, so that no interval need be.</param>
internal sealed record ResidualSpread(double[] Knots, double[] Scales, double[] Coverages, double[] Misses, bool IsNeverNegative)
{
    // The scale is this quantile of the absolute errors in each band of predictions. Their mean would follow a heavy tail's luck.
    private const double ScaleShare = 0.8;
    private const int LeastRowsOfBand = 75, MostBands = 8;

    // A band whose rows were all but exact still gets this share of the mean error.
    private const double LeastScale = 0.01;

    private static readonly double[] UsualCoverages =
        [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.925, 0.95, 0.975, 0.99, 0.995, 0.999];

    /// <summary>The most that so many held-out rows can vouch for.</summary>
    public double GreatestCoverage => Coverages[^1];

    /// <summary>Null if an error is beyond what can be saved.</summary>
    public static ResidualSpread? Of(HeldOutPredictions heldOut)
    {
        Residual At(int i) => new(heldOut.PredictedValues[i], Math.Abs(heldOut.Error(i)), heldOut.Weight(i));
        Residual[] rows = [.. Enumerable.Range(0, heldOut.ActualValues.Count).Select(At).OrderBy(row => row.Predicted)];
        if (!Array.TrueForAll(rows, row => row.Error <= NumberText.Largest))
        {
            return null;
        }

        var (knots, scales) = FitScale(rows);
        var misses = Array.ConvertAll(rows, row => row with { Error = row.Error / Interpolate(knots, scales, row.Predicted) });

        // Among n misses, the k-th least is above that of a new row with the chance k / (n + 1).
        double count = Math.Pow(rows.Sum(row => row.Weight), 2) / rows.Sum(row => row.Weight * row.Weight);
        double[] coverages = [0, .. UsualCoverages.Where(coverage => coverage <= count / (count + 1))];
        double[] quantiles = Quantiles(misses, Array.ConvertAll(coverages, coverage => coverage * (count + 1) / count));
        return new(knots, scales, coverages, quantiles, heldOut.ActualValues.All(value => value >= 0));
    }

    public static ResidualSpread Read(JsonField field)
    {
        double[] knots = TableTerm.ReadAscending(field["knots"]), coverages = TableTerm.ReadAscending(field["coverages"]);
        double[] ReadSizes(JsonField list, int count) =>
            TableTerm.ReadNumbers(list, count) is var sizes && sizes.Min() >= 0 ? sizes : throw list.Damaged("must hold no number below 0");
        return new(
            knots,
            ReadSizes(field["scales"], knots.Length),
            coverages,
            ReadSizes(field["misses"], coverages.Length),
            field["neverNegative"].Boolean());
    }

    /// <summary>The interval of each prediction.</summary>
    public PredictionInterval[] Around(double[] predictions, double coverage)
    {
        Debug.Assert(coverage <= GreatestCoverage, "The caller has refused a greater one.");
        double miss = Interpolate(Coverages, Misses, coverage);
        return Array.ConvertAll(predictions, predicted =>
        {
            double reach = miss * Interpolate(Knots, Scales, predicted);
            double floor = IsNeverNegative ? Math.Min(0, predicted) : double.NegativeInfinity;
            return new PredictionInterval(Math.Max(predicted - reach, floor), predicted + reach);
        });
    }

    /// <summary>Writes an object, as the value of a property that the caller has named.</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (var (name, numbers) in new[] { ("knots", Knots), ("scales", Scales), ("coverages", Coverages), ("misses", Misses) })
        {
            json.WritePropertyName(name);
            json.WriteNumbers(numbers);
        }

        json.WriteBoolean("neverNegative", IsNeverNegative);
        json.WriteEndObject();
    }

    /// <summary>A knot at the middle of each band of rows, which are ordered by their predictions, and one at each end.</summary>
    private static (double[] Knots, double[] Scales) FitScale(Residual[] rows)
    {
        double meanError = rows.Average(row => row.Error);
        double least = meanError > 0 ? LeastScale * meanError : 1;
        int bandCount = Math.Clamp(rows.Length / LeastRowsOfBand, 1, MostBands);
        var bands = rows.Chunk((rows.Length + bandCount - 1) / bandCount);

        // Bands with the same middle, as where a model has few different predictions, are one.
        (double Knot, double Scale)[] middles =
        [
            .. bands.GroupBy(band => band[band.Length / 2].Predicted, (knot, alike) =>
                (knot, Math.Max(least, Quantiles([.. alike.SelectMany(band => band)], [ScaleShare])[0]))),
        ];

        // Beyond the outer middles the scale goes on rising, if it has risen on the way there, and is flat otherwise.
        (double Knot, double Scale) Extend((double Knot, double Scale) outer, (double Knot, double Scale) inner, double end)
        {
            double rise = outer.Knot == inner.Knot ? 0 : (outer.Scale - inner.Scale) * (end - outer.Knot) / (outer.Knot - inner.Knot);
            return (end, outer.Scale + Math.Max(0, rise));
        }

        var first = Extend(middles[0], middles[middles.Length / 2], rows[0].Predicted);
        var last = Extend(middles[^1], middles[(middles.Length - 1) / 2], rows[^1].Predicted);
        var points = middles.Prepend(first).Append(last).DistinctBy(point => point.Knot).ToList();
        return ([.. points.Select(point => point.Knot)], [.. points.Select(point => point.Scale)]);
    }

    /// <summary>For each of some ascending shares, the least error that so much of the weight does not exceed.</summary>
    private static double[] Quantiles(Residual[] rows, double[] shares)
    {
        Residual[] sorted = [.. rows.OrderBy(row => row.Error)];
        double total = sorted.Sum(row => row.Weight);
        double[] quantiles = new double[shares.Length];
        double reached = sorted[0].Weight;
        int next = 0;
        for (int k = 0; k < shares.Length; k++)
        {
            while (next + 1 < sorted.Length && reached < shares[k] * total)
            {
                reached += sorted[++next].Weight;
            }

            quantiles[k] = sorted[next].Error;
        }

        return quantiles;
    }

    /// <summary>The broken line through some points, which is flat beyond them.</summary>
    private static double Interpolate(double[] knots, double[] heights, double at)
    {
        int above = Array.BinarySearch(knots, at) is var found && found >= 0 ? found : ~found;
        if (above == 0 || above == knots.Length)
        {
            return above == 0 ? heights[0] : heights[^1];
        }

        return double.Lerp(heights[above - 1], heights[above], (at - knots[above - 1]) / (knots[above] - knots[above - 1]));
    }

    private readonly record struct Residual(double Predicted, double Error, double Weight);
}
