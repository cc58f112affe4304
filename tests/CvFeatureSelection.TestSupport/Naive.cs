namespace CvFeatureSelection.TestSupport;

/// <summary>A linear function with a weight for each of the p features.</summary>
public sealed record NaiveModel(double[] Weights, double Bias);

/// <summary>A subset's criterion, with each fold's loss, model and held-out scores.</summary>
public sealed record NaiveScore(int[] Subset, double[] FoldLosses, NaiveModel[] FoldModels, double[][] HeldOutScores)
{
    public double Loss { get; } = FoldLosses.Sum();

    /// <summary>The mean of the fold models.</summary>
    public NaiveModel Model => new(
        [.. FoldModels[0].Weights.Select((_, j) => FoldModels.Average(model => model.Weights[j]))],
        FoldModels.Average(model => model.Bias));

    public override string ToString() => FormattableString.Invariant($"{Loss:R} {{{string.Join(", ", Subset)}}}");
}

/// <summary>
/// The tests' oracle: the criterion straight from its definition, and the best subsets by scoring all of them. It shares no
/// code with the library. Each model is a QR solve, in 31 digits, of the training rows stacked on one penalty row a feature.
/// </summary>
/// <param name="X">The rows.</param>
/// <param name="Y">Labels of −1 and +1.</param>
/// <param name="Splits">The folds.</param>
public sealed record Naive(double[][] X, int[] Y, IReadOnlyList<Split> Splits)
{
    /// <summary>Losses within this fraction of each other tie.</summary>
    public const double Tie = 1e-9;

    /// <summary>The hinge loss if true, else the squared loss.</summary>
    public bool Hinge { get; init; }

    public double Gamma { get; init; } = 100;
    public bool Standardize { get; init; }

    /// <summary>A weight for each row, or null for all 1.</summary>
    public double[] Weights { get; init; }

    public NaiveScore Score(IEnumerable<int> features)
    {
        int[] subset = [.. features.Order()];
        Wide[][] solutions = [.. Splits.Select(split => Solve(subset, split.Training))];
        double[][] scores = [.. Splits.Select((split, k) => Array.ConvertAll(split.HeldOut, i => Apply(solutions[k], subset, X[i])))];
        double[] losses = [.. Splits.Select((split, k) => split.HeldOut.Zip(scores[k], Loss).Sum())];
        return new(subset, losses, Array.ConvertAll(solutions, solution => Publish(solution, subset)), scores);
    }

    /// <summary>The LS-SVM of a subset on the given rows.</summary>
    public NaiveModel Train(int[] subset, int[] rows) => Publish(Solve(subset, rows), subset);

    /// <summary>All allowed subsets, best first. Of those that tie for a place, fewest features win, then lowest indices.</summary>
    public IEnumerable<NaiveScore> Rank(Func<int[], bool> allows = null)
    {
        var rest = Subsets(X[0].Length).Where(allows ?? (_ => true)).Select(Score).OrderBy(score => score.Loss).ToList();
        var lowestIndices = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        while (rest.Count > 0)
        {
            var next = rest.TakeWhile(score => score.Loss <= rest[0].Loss * (1 + Tie))
                .OrderBy(score => score.Subset.Length).ThenBy(score => score.Subset, lowestIndices).First();
            rest.Remove(next);
            yield return next;
        }
    }

    /// <summary>All 2ᵖ subsets, each ascending.</summary>
    public static IEnumerable<int[]> Subsets(int p) =>
        Enumerable.Range(0, 1 << p).Select(bits => Enumerable.Range(0, p).Where(j => (bits >> j & 1) == 1).ToArray());

    private double Weight(int row) => Weights?[row] ?? 1;

    private double Loss(int row, double score) => Weight(row) * (Hinge ? Math.Max(0, 1 - Y[row] * score) : Math.Pow(1 - Y[row] * score, 2));

    private static double Apply(Wide[] solution, int[] subset, double[] row) =>
        (solution[0] + Wide.Sum(subset.Index(), j => solution[j.Index + 1] * row[j.Item])).Head;

    private NaiveModel Publish(Wide[] solution, int[] subset) =>
        new([.. X[0].Select((_, j) => subset.Contains(j) ? solution[Array.IndexOf(subset, j) + 1].Head : 0)], solution[0].Head);

    /// <summary>The bias and then the weights that minimise Σ weight·(y − bias − w·x)² + Σ penalty·w².</summary>
    private Wide[] Solve(int[] subset, int[] rows)
    {
        int n = rows.Length, m = subset.Length;
        Wide[] Column(Func<int, Wide> value) => [.. rows.Select(value), .. new Wide[m]];
        Wide[] metric = Column(i => Weight(i));
        Wide[][] columns = [Column(_ => 1), .. subset.Select(j => Column(i => X[i][j])), Column(i => Y[i])];
        var total = Wide.Sum(rows, i => Weight(i));
        foreach (var (at, j) in subset.Index())
        {
            var mean = Wide.Sum(rows, i => (Wide)Weight(i) * X[i][j]) / total;
            var variance = Wide.Sum(rows, i => (X[i][j] - mean) * (X[i][j] - mean) * Weight(i)) / total;
            bool constant = Math.Sqrt(variance.Head) <= 2e-14 * Math.Abs(mean.Head);
            columns[at + 1].AsSpan(0, constant ? n : 0).Clear();
            columns[at + 1][n + at] = 1;
            metric[n + at] = (Standardize && !constant ? variance : 1) / (Wide)Gamma;
        }

        return LeastSquares(columns, metric);
    }

    /// <summary>Fits the last column by the others, by modified Gram-Schmidt under the inner product Σ metric·a·b.</summary>
    private static Wide[] LeastSquares(Wide[][] columns, Wide[] metric)
    {
        Wide Dot(Wide[] a, Wide[] b)
        {
            Wide sum = 0;
            for (int i = 0; i < a.Length; i++)
            {
                sum += a[i] * b[i];
            }

            return sum;
        }

        int m = columns.Length - 1;
        var r = new Wide[m, m + 1];
        for (int a = 0; a < m; a++)
        {
            Wide[] weighted = [.. columns[a].Zip(metric, (value, weight) => value * weight)];
            var norm = Dot(weighted, columns[a]);
            for (int b = a + 1; b <= m; b++)
            {
                r[a, b] = Dot(weighted, columns[b]) / norm;
                for (int i = 0; i < metric.Length; i++)
                {
                    columns[b][i] -= r[a, b] * columns[a][i];
                }
            }
        }

        var solution = new Wide[m];
        for (int a = m - 1; a >= 0; a--)
        {
            solution[a] = r[a, m] - Wide.Sum(Enumerable.Range(a + 1, m - a - 1), b => r[a, b] * solution[b]);
        }

        return solution;
    }
}
