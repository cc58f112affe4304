using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection;

/// <summary>
/// How much a fold's scores owe to the draw of its rows, by the Bayesian bootstrap: each row, or each group of them, gets a random
/// weight. Unlike a resample, that never loses a class.
/// </summary>
internal sealed class FoldBootstrap
{
    // It runs when time is out, so it is kept to a fraction of a second. The deviation is then known to about a ninth.
    private const int Draws = 40, MostRows = 1000;

    private readonly FoldScores[] draws;
    private readonly int rowCount, sampledCount;

    public FoldBootstrap(TrainingTable rows, TablePrediction predicted)
    {
        int[] sample = rows.Sample([.. Enumerable.Range(0, rows.RowCount)], MostRows);
        var sampled = (rows with { Candidates = [] }).Take(sample);
        var ofSample = predicted.Take(sample);
        rowCount = rows.RowCount;
        sampledCount = sample.Length;

        var random = new Random(0);
        int[] unitOfRow = sampled.Folds is { Relation: RowRelation.Grouped, Keys: { } groups } ? groups : sample;
        draws = new FoldScores[Draws];
        for (int draw = 0; draw < Draws; draw++)
        {
            var factorOfUnit = unitOfRow.Distinct().ToDictionary(unit => unit, _ => Exponential.Sample(random, rate: 1));
            double[] weights = [.. unitOfRow.Select((unit, row) => factorOfUnit[unit] * (sampled.Weights?[row] ?? 1))];
            draws[draw] = FoldScores.Of(sampled with { Weights = weights }, ofSample);
        }
    }

    /// <summary>The standard deviation of a measure. A share is unsure by at least one row, even if all rows agree.</summary>
    public double Deviation(Func<FoldScores, double> measure, bool isShare)
    {
        double deviation = draws.Select(measure).StandardDeviation() * Math.Sqrt((double)sampledCount / rowCount);
        return isShare ? Math.Max(deviation, 1.0 / rowCount) : deviation;
    }
}
