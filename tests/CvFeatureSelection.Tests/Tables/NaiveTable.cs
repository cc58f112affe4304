using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection.Tests.Tables;

/// <summary>The manual's encoding and criterion, written plainly, for tables without rare categories or wild cells.</summary>
internal sealed class NaiveTable
{
    private readonly Dictionary<string, double[][]> features;
    private readonly double[][] targets;
    private readonly double[] weights;
    private readonly TableSelectionResult result;

    /// <summary>Takes only the form, γ and the folds from the result.</summary>
    public NaiveTable(FeatureTable table, TableSelectionResult result, double[] weights = null)
    {
        this.result = result;
        this.weights = weights ?? [.. Enumerable.Repeat(1.0, table.RowCount)];
        features = result.Screening.Columns.Where(column => column.IsCandidate)
            .ToDictionary(column => column.Name, column => Encode(table[column.Name]));
        var label = table[result.Screening.Label];
        var classes = result.Task == TableTask.Binary ? result.Model.Classes.Skip(1) : result.Model.Classes;
        targets = result.Task == TableTask.Regression
            ? [label.Numbers.ToArray()]
            : [.. classes.Select(name => Made.Texts(label).Select(text => text == name ? 1.0 : -1).ToArray())];
    }

    public IEnumerable<string[]> Subsets() =>
        Enumerable.Range(0, 1 << features.Count).Select(mask => features.Keys.Where((_, j) => (mask >> j & 1) == 1).ToArray());

    public double Loss(IEnumerable<string> columns) => targets.Sum(target => result.HeldOutRows.Sum(heldOut =>
    {
        var scores = Scores(columns, target, heldOut);
        return heldOut.Sum(i => weights[i] * Math.Pow(target[i] - scores[i], 2));
    }));

    /// <summary>Each row's score by the mean of the folds' models.</summary>
    public Vector<double> MeanScores(IEnumerable<string> columns, int score) =>
        result.HeldOutRows.Select(heldOut => Scores(columns, targets[score], heldOut))
            .Aggregate((a, b) => a + b) / result.HeldOutRows.Count;

    private Vector<double> Scores(IEnumerable<string> columns, double[] target, IReadOnlyList<int> heldOut)
    {
        var w = Vector<double>.Build.DenseOfEnumerable(weights);
        foreach (int i in heldOut)
        {
            w[i] = 0;
        }

        var y = Vector<double>.Build.Dense(target);
        double level = w * y / w.Sum();
        var centred =
            columns.SelectMany(name => features[name]).Select(Vector<double>.Build.Dense).Select(x => x - w * x / w.Sum()).ToList();
        if (centred.Count == 0)
        {
            return Vector<double>.Build.Dense(target.Length, level);
        }

        var z = Matrix<double>.Build.DenseOfColumnVectors(centred);
        var weighted = Matrix<double>.Build.DenseOfColumnVectors(centred.Select(x => x.PointwiseMultiply(w)));
        var gram = weighted.TransposeThisAndMultiply(z);
        gram.SetDiagonal(gram.Diagonal() * (1 + 1 / (w.Sum() * result.Gamma)));
        return z * gram.Cholesky().Solve(weighted.TransposeThisAndMultiply(y)) + level;
    }

    private double[][] Encode(FeatureColumn column)
    {
        if (column.Kind is FeatureColumnKind.Text or FeatureColumnKind.Boolean)
        {
            string[] texts = Made.Texts(column), levels = [.. texts.Distinct()];
            return [.. levels.Skip(levels.Length == 2 ? 1 : 0).Select(level => texts.Select(text => text == level ? 1.0 : 0).ToArray())];
        }

        double?[] values =
            [.. Enumerable.Range(0, column.RowCount).Select(i => column[i] is DateTime date ? date.ToOADate() : (double?)column[i])];
        double[] present = [.. values.OfType<double>()];
        static double Quantile(IEnumerable<double> data, double share) => data.QuantileCustom(share, QuantileDefinition.R7);
        double low = Quantile(present, 0.01), high = Quantile(present, 0.99);
        double[] knots = result.Form switch
        {
            TableForm.AsGiven => [present.Min(), present.Max()],
            TableForm.Clipped => [low, high],
            _ => [low, .. new[] { 0.25, 0.5, 0.75 }.Select(share => Quantile(present.Where(x => x > low && x < high), share)), high],
        };
        var pieces = knots.Zip(knots.Skip(1), (from, to) =>
        {
            double mean = present.Average(x => Math.Clamp(x, from, to));
            return values.Select(x => x is { } known ? Math.Clamp(known, from, to) : mean).ToArray();
        });
        return present.Length == values.Length ? [.. pieces] : [.. pieces, [.. values.Select(x => x is null ? 1.0 : 0)]];
    }
}
