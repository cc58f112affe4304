using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection;

/// <summary>The scores that models gave to rows which they were not trained on, with those rows' classes.</summary>
/// <param name="Scores">For each target column, its scores, on the scale of targets of ±1.</param>
/// <param name="Rows">The row that each score belongs to. Repeated folds score a row several times.</param>
/// <param name="ClassOfRow">Each row's class, from 0. Of two classes with one target column, 1 is the positive one.</param>
/// <param name="ClassCount">The number of classes, whether or not they have a scored row.</param>
/// <param name="WeightOfRow">
/// The caller's sample weights, or null. Balanced class weights do not belong here: they would give the probabilities of a
/// world in which all classes are equally common.
/// </param>
internal sealed record CalibrationData(double[][] Scores, int[] Rows, int[] ClassOfRow, int ClassCount, double[]? WeightOfRow)
{
    /// <summary>The scores that a pass takes at a time, so that its scratch arrays stay in the cache.</summary>
    public const int BlockLength = 512;

    // Beyond this many rows, the weight of a prior would be lost in round-off.
    private const double MostEvidence = 1e12;

    // Targets are ±1, so a score beyond this comes from a wild cell. Unclipped, that one row would flatten the whole fit.
    private const double LargestScore = 10;

    public static double[] Clip(double[] scores) => Array.ConvertAll(scores, score => Math.Clamp(score, -LargestScore, LargestScore));

    /// <summary>Takes each column's mean from it, and returns the means.</summary>
    public static double[] Centre(double[][] columns, double[] shares)
    {
        double[] means = Array.ConvertAll(columns, column => TensorPrimitives.Dot<double>(shares, column));
        for (int j = 0; j < columns.Length; j++)
        {
            TensorPrimitives.Subtract<double>(columns[j], means[j], columns[j]);
        }

        return means;
    }

    /// <summary>Σ share·u uᵀ, where u is a row of the columns.</summary>
    public static Matrix<double> SecondMoments(double[][] columns, double[] shares, Action? beforeColumn = null)
    {
        var moments = Matrix<double>.Build.Dense(columns.Length, columns.Length);
        double[] weighted = new double[shares.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            beforeColumn?.Invoke();
            TensorPrimitives.Multiply<double>(columns[j], shares, weighted);
            for (int k = 0; k <= j; k++)
            {
                moments[j, k] = TensorPrimitives.Dot<double>(weighted, columns[k]);
                moments[k, j] = moments[j, k];
            }
        }

        return moments;
    }

    /// <summary>The class of each score's row.</summary>
    public int[] Classes() => Array.ConvertAll(Rows, row => ClassOfRow[row]);

    /// <summary>Each score's share of the total weight.</summary>
    public double[] Shares()
    {
        double total = Rows.Sum(Weight);
        return Array.ConvertAll(Rows, row => Weight(row) / total);
    }

    /// <summary>Each class's share of the total weight.</summary>
    public double[] BaseRates()
    {
        double[] shares = Shares();
        double[] rates = new double[ClassCount];
        for (int i = 0; i < Rows.Length; i++)
        {
            rates[ClassOfRow[Rows[i]]] += shares[i];
        }

        return rates;
    }

    /// <summary>
    /// How many rows' worth of evidence each class has. A row counts once however often it is scored. Weights count as
    /// copies, unless they sum to less than the rows, and so cannot be meant as counts.
    /// </summary>
    public double[] Evidence()
    {
        double[] rows = new double[ClassCount];
        double[] weights = new double[ClassCount];
        bool[] counted = new bool[ClassOfRow.Length];
        foreach (int row in Rows)
        {
            if (!counted[row] && Weight(row) > 0)
            {
                counted[row] = true;
                rows[ClassOfRow[row]]++;
                weights[ClassOfRow[row]] += Weight(row);
            }
        }

        return [.. rows.Zip(weights, (count, weight) => Math.Min(Math.Max(count, weight), MostEvidence))];
    }

    private double Weight(int row) => WeightOfRow is null ? 1 : WeightOfRow[row];
}
