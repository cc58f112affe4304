namespace CvFeatureSelection.TestSupport;

/// <summary>Runs of columns that depend on one another as real encodings do, in ways that no pair of them shows.</summary>
public static class Entanglement
{
    /// <summary>
    /// The problem with a run of its columns rewritten as a chain, as the powers or the splines of one of them, or as a complete
    /// one-hot set. Often γ is then huge, so that the penalty hides nothing.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="seed">Seeds the choices.</param>
    /// <param name="digits">About the most digits that the dependence, or γ, may cost the normal equations.</param>
    public static RandomProblem Entangled(this RandomProblem problem, int seed, double digits = 12)
    {
        var random = new Random(seed);
        int features = problem.X[0].Length;
        int length = random.Next(Math.Min(3, features), features + 1);
        int first = random.Next(features - length + 1);
        double severity = digits * random.NextDouble();
        double[] source = [.. problem.X.Select(row => row[first]).Order()];
        (string Name, Func<double[], int, double> Value) form = random.Next(5) switch
        {
            0 or 1 => Chain(first, Math.Pow(10, severity / 2 / Math.Max(1, length - 1))),
            2 => Powers(first, source, offset: random.Next(3)),
            3 => Splines(first, source, length, degree: random.Next(1, 4)),
            _ => ("one-hot", (row, k) => Quantile(source, row[first], length) == k ? 1 : 0),
        };

        double[] Rewrite(double[] row) =>
            [.. row.Select((value, j) => j >= first && j < first + length ? form.Value(row, j - first) : value)];
        return problem with
        {
            X = Array.ConvertAll(problem.X, Rewrite),
            Gamma = random.Next(4) == 0 ? problem.Gamma : Math.Pow(10, severity + (digits - severity) * random.NextDouble()),
            Recipe = FormattableString.Invariant($"{problem.Recipe}, {form.Name} in columns {first} to {first + length - 1}"),
        };
    }

    /// <summary>The problem with all its columns chained, in a unit so large that the penalty hides nothing.</summary>
    public static RandomProblem Chained(this RandomProblem problem, double factor, double unit)
    {
        var (_, chain) = Chain(0, factor);
        return problem with { X = Array.ConvertAll(problem.X, row => row.Select((_, k) => unit * chain(row, k)).ToArray()) };
    }

    /// <summary>
    /// The problem with its first two columns as twins: tiny copies of the signal outside fold 0, so that standardising gives each a
    /// huge weight there. In fold 0 they move in opposite ways, and what is left of a score is the difference that their penalties make.
    /// </summary>
    public static RandomProblem WithTwins(this RandomProblem problem, double spread)
    {
        double[] Row(double[] x, int i)
        {
            double signal = spread * (problem.Y[i] + x[0]), apart = problem.Folds[i] == 0 ? x[1] : 0;
            return [signal + apart, 3 * (signal - apart), .. x[2..]];
        }

        string recipe = FormattableString.Invariant($"{problem.Recipe}, twins of spread {spread:G3}");
        return problem with { X = [.. problem.X.Select(Row)], Recipe = recipe };
    }

    /// <summary>x_k = z_k − factor·z_(k−1): every Cholesky pivot is large, but the condition number is about factor^(2·length).</summary>
    private static (string, Func<double[], int, double>) Chain(int first, double factor) =>
        ("chain", (row, k) => row[first + k] - (k == 0 ? 0 : factor * row[first + k - 1]));

    private static (string, Func<double[], int, double>) Powers(int first, double[] source, int offset) =>
        ("powers", (row, k) => Math.Pow(offset + Position(source, row[first]), k + 1));

    /// <summary>Truncated powers, with a knot at each quantile.</summary>
    private static (string, Func<double[], int, double>) Splines(int first, double[] source, int length, int degree)
    {
        double Knot(int k) => Position(source, source[k * source.Length / length]);
        return ("splines", (row, k) => Math.Pow(Math.Max(0, Position(source, row[first]) - Knot(k)), degree));
    }

    /// <summary>From 0 for the least value to 1 for the greatest.</summary>
    private static double Position(double[] ascending, double value) =>
        ascending[^1] > ascending[0] ? (value - ascending[0]) / (ascending[^1] - ascending[0]) : 0;

    private static int Quantile(double[] ascending, double value, int count) => Array.IndexOf(ascending, value) * count / ascending.Length;
}
