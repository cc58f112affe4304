using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>The model of no column on some training rows, from which the paths of every penalty set out.</summary>
internal sealed class PathStart
{
    private PathStart(PathMatrix matrix, double[][] targets, double[] weights)
    {
        Matrix = matrix;
        Weights = weights;
        TotalWeight = weights.Sum();
        Means = Array.ConvertAll(targets, target => TensorPrimitives.Dot<double>(target, weights) / TotalWeight);
        WeightedTargets = [.. targets.Zip(Means, (target, mean) => target.Zip(weights, (y, weight) => (y - mean) * weight).ToArray())];
        Error = targets.Zip(WeightedTargets, (target, weighted) => TensorPrimitives.Dot<double>(target, weighted)).Sum();
        Norms = new float[matrix.SlotCount];
        Correlations = Array.ConvertAll(targets, _ => new float[matrix.SlotCount]);
    }

    public PathMatrix Matrix { get; }

    /// <summary>Each row's weight, which is 0 unless it is a training row.</summary>
    public double[] Weights { get; }

    public double TotalWeight { get; }

    /// <summary>Each target's mean.</summary>
    public double[] Means { get; }

    /// <summary>Each target less its mean, times the weights.</summary>
    public double[][] WeightedTargets { get; }

    /// <summary>The squared training error.</summary>
    public double Error { get; }

    /// <summary>Each matrix column's sum of squares about its mean.</summary>
    public float[] Norms { get; }

    /// <summary>The product of each of <see cref="WeightedTargets"/> with each matrix column.</summary>
    public float[][] Correlations { get; }

    /// <summary>A start for each set of weights, from one pass over the matrix.</summary>
    public static PathStart[] Of(PathMatrix matrix, double[][] targets, double[][] weightSets, int threads)
    {
        var starts = Array.ConvertAll(weightSets, weights => new PathStart(matrix, targets, weights));
        int parts = Math.Min(Workers.Available(threads), matrix.Panels.Length);
        Workers.For(parts, threads, part => Measure(starts, matrix.Panels.Where((_, k) => k % parts == part)));
        return starts;
    }

    private static void Measure(PathStart[] starts, IEnumerable<PlacedPanel> panels)
    {
        using var arena = new Arena();
        RowVectors Gather(double[][] vectors)
        {
            var gathered = new RowVectors(arena, vectors.Length, starts[0].Matrix.RowCount, starts[0].Matrix.WidestPanel);
            Array.ForEach(vectors, vector => TensorPrimitives.ConvertTruncating<double, float>(vector, gathered.Add()));
            return gathered;
        }

        var weights = Gather(Array.ConvertAll(starts, start => start.Weights));
        var targets = Gather([.. starts.SelectMany(start => start.WeightedTargets)]);
        float[][] correlations = [.. starts.SelectMany(start => start.Correlations)];
        foreach (var panel in panels)
        {
            using var scratch = new Arena();
            Store(panel.Columns.Multiply(targets), correlations, panel);
            Store(panel.Columns.Squared(scratch).Multiply(weights), Array.ConvertAll(starts, start => start.Norms), panel);
            var sums = panel.Columns.Multiply(weights);
            for (int k = 0; k < starts.Length; k++)
            {
                var sum = sums.Row(k).First(sums.Columns);
                var norms = starts[k].Norms.AsSpan(panel.FirstSlot, sums.Columns);
                TensorPrimitives.Multiply<float>(sum, sum, sum);
                TensorPrimitives.MultiplyAdd<float>(sum, (float)(-1 / starts[k].TotalWeight), norms, norms);
            }
        }
    }

    private static void Store(MatrixView<float> products, float[][] targets, PlacedPanel panel)
    {
        for (int k = 0; k < targets.Length; k++)
        {
            products.Row(k).First(products.Columns).CopyTo(targets[k].AsSpan(panel.FirstSlot));
        }
    }
}
