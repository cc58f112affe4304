namespace CvFeatureSelection.TestSupport;

/// <summary>A linear function with a weight for each of the p features.</summary>
public sealed record NaiveModel(double[] Weights, double Bias);

/// <summary>A subset's criterion, with each fold's loss, and its model and held-out scores for the first target column.</summary>
public sealed record NaiveScore(int[] Subset, double[] FoldLosses, NaiveModel[] FoldModels, double[][] HeldOutScores)
{
    public double Loss { get; } = FoldLosses.Sum();

    /// <summary>The same for each target column alone.</summary>
    public NaiveScore[] Columns { get; init; }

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

    /// <summary>The target columns, if they are other than <see cref="Y"/>.</summary>
    public double[][] Targets { get; init; }

    /// <summary>The hinge loss instead of the squared loss.</summary>
    public bool Hinge { get; init; }

    /// <summary>The absolute loss instead of the squared loss.</summary>
    public bool Absolute { get; init; }

    public double Gamma { get; init; } = 100;
    public bool Standardize { get; init; }

    /// <summary>A weight for each row, or null for all 1.</summary>
    public double[] Weights { get; init; }

    public NaiveScore Score(IEnumerable<int> features)
    {
        int[] subset = [.. features.Order()];
        Wide[][][] solutions = [.. Splits.Select(split => Solve(subset, split.Training))];
        NaiveScore[] columns = [.. solutions[0].Select((_, c) => Score(subset, c, Array.ConvertAll(solutions, fold => fold[c])))];
        double[] losses = [.. Splits.Select((_, k) => columns.Sum(column => column.FoldLosses[k]))];
        return new(subset, losses, columns[0].FoldModels, columns[0].HeldOutScores) { Columns = columns };
    }

    /// <summary>The ridge regression of a target column on a subset and the given rows.</summary>
    public NaiveModel Train(int[] subset, int[] rows, int column = 0) => Publish(Solve(subset, rows)[column], subset);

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

    private double Target(int row, int column) => Targets is null ? Y[row] : Targets[column][row];

    private NaiveScore Score(int[] subset, int column, Wide[][] foldSolutions)
    {
        Wide[][] scores = [.. Splits.Select((split, k) => Array.ConvertAll(split.HeldOut, i => Apply(foldSolutions[k], subset, X[i])))];
        double[] losses =
            [.. Splits.Select((split, k) => split.HeldOut.Zip(scores[k], (i, score) => Weight(i) * Loss(Target(i, column), score)).Sum())];
        var models = Array.ConvertAll(foldSolutions, solution => Publish(solution, subset));
        return new(subset, losses, models, Array.ConvertAll(scores, fold => Array.ConvertAll(fold, score => score.Head)));
    }

    private double Loss(double target, Wide score)
    {
        double error = (target - score).Head;
        if (Hinge)
        {
            return Math.Max(0, target * error);
        }

        return Absolute ? Math.Abs(error) : error * error;
    }

    private static Wide Apply(Wide[] solution, int[] subset, double[] row) =>
        solution[0] + Wide.Sum(subset.Index(), j => solution[j.Index + 1] * row[j.Item]);

    private NaiveModel Publish(Wide[] solution, int[] subset) =>
        new([.. X[0].Select((_, j) => subset.Contains(j) ? solution[Array.IndexOf(subset, j) + 1].Head : 0)], solution[0].Head);

    /// <summary>For each target column t, the bias and then the weights that minimise Σ weight·(t − bias − w·x)² + Σ penalty·w².</summary>
    private Wide[][] Solve(int[] subset, int[] rows)
    {
        int n = rows.Length, m = subset.Length;
        Wide[] Column(Func<int, Wide> value) => [.. rows.Select(value), .. new Wide[m]];
        Wide[] metric = Column(i => Weight(i));
        var targets = Enumerable.Range(0, Targets?.Length ?? 1).Select(c => Column(i => Target(i, c)));
        Wide[][] columns = [Column(_ => 1), .. subset.Select(j => Column(i => X[i][j])), .. targets];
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

        return LeastSquares(columns, m + 1, metric);
    }

    /// <summary>Fits each later column by the first m, by modified Gram-Schmidt under the inner product Σ metric·a·b.</summary>
    private static Wide[][] LeastSquares(Wide[][] columns, int m, Wide[] metric)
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

        var r = new Wide[m, columns.Length];
        for (int a = 0; a < m; a++)
        {
            Wide[] weighted = [.. columns[a].Zip(metric, (value, weight) => value * weight)];
            var norm = Dot(weighted, columns[a]);
            for (int b = a + 1; b < columns.Length; b++)
            {
                r[a, b] = Dot(weighted, columns[b]) / norm;
                for (int i = 0; i < metric.Length; i++)
                {
                    columns[b][i] -= r[a, b] * columns[a][i];
                }
            }
        }

        return [.. Enumerable.Range(m, columns.Length - m).Select(Substitute)];

        Wide[] Substitute(int target)
        {
            var solution = new Wide[m];
            for (int a = m - 1; a >= 0; a--)
            {
                solution[a] = r[a, target] - Wide.Sum(Enumerable.Range(a + 1, m - a - 1), b => r[a, b] * solution[b]);
            }

            return solution;
        }
    }
}
