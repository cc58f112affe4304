using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection.Tests.Baselines;

/// <summary>Textbook logistic regression on every subset. Each criterion is that of an actual model, so none is too low.</summary>
internal static class NaiveLogistic
{
    public static double Deviance(IEnumerable<double> scores, int[] y) =>
        2 * scores.Zip(y, (score, label) => Math.Max(0, -label * score) + Math.Log(1 + Math.Exp(-Math.Abs(score)))).Sum();

    public static (int[] Subset, double Criterion) Best(double[][] x, int[] y, double penalty)
    {
        int p = x[0].Length;
        var subsets = Enumerable.Range(0, 1 << p).Select(bits => Enumerable.Range(0, p).Where(j => (bits >> j & 1) == 1).ToArray());
        return subsets.Select(subset => (subset, Criterion: LeastDeviance(x, y, subset) + penalty * (subset.Length + 1)))
            .MinBy(fit => fit.Criterion);
    }

    public static double LeastDeviance(double[][] x, int[] y, int[] subset)
    {
        // An orthonormal basis of the columns, without the directions that round-off could explain.
        List<Vector<double>> basis = [Vector<double>.Build.Dense(y.Length, 1).Normalize(2)];
        foreach (int j in subset)
        {
            var column = Vector<double>.Build.Dense(y.Length, i => x[i][j] - x[0][j]);
            var rest = basis.Concat(basis).Aggregate(column, (left, axis) => left - left.DotProduct(axis) * axis);
            if (rest.L2Norm() > 1e-6 * column.L2Norm() + 1e-12 * Math.Abs(x[0][j]))
            {
                basis.Add(rest.Normalize(2));
            }
        }

        var z = Matrix<double>.Build.DenseOfColumnVectors(basis);
        var scores = Vector<double>.Build.Dense(y.Length);
        for (double deviance = double.MaxValue; deviance - Deviance(scores, y) > 1e-11;)
        {
            deviance = Deviance(scores, y);
            var chances = scores.Map(score => 1 / (1 + Math.Exp(-score)));
            var hessian = z.TransposeThisAndMultiply(z.MapIndexed((i, _, value) => value * (chances[i] * (1 - chances[i]) + 1e-13)));
            var step = z * hessian.Solve(z.TransposeThisAndMultiply(chances.MapIndexed((i, chance) => (y[i] + 1) / 2 - chance)));
            scores = Enumerable.Range(0, 40).Select(k => scores + Math.Pow(0.5, k) * step)
                .FirstOrDefault(next => Deviance(next, y) < deviance, scores);
        }

        return Deviance(scores, y);
    }
}
