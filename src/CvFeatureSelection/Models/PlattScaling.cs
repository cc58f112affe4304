namespace CvFeatureSelection;

/// <summary>
/// Fits a <see cref="Sigmoid"/> to the held-out scores. It minimises Σ weight·(log(1 + exp z) − t·z) over z = a·score + b with
/// a ≥ 0, by damped Newton steps. Platt's targets t, (N₊ + 1) / (N₊ + 2) for a positive row and 1 / (N₋ + 2) for a negative
/// one, keep the slope finite when the scores separate the classes.
/// </summary>
internal static class PlattScaling
{
    // Scores are on the scale of the labels, ±1, so a lesser spread is round-off.
    private const double LeastSpread = 1e-12;

    private const int MostSteps = 100;

    /// <summary>
    /// Scores the held-out rows now and fits on first use, keeping no reference to X. Only the caller's sample weights
    /// count: balanced class weights would give the probabilities of a world in which both classes are equally common.
    /// </summary>
    public static Lazy<Sigmoid> Defer(Problem problem, SubsetModel[] foldModels)
    {
        int[][] rows = [.. foldModels.Select((_, k) => problem.Folds.HeldOut(k))];
        double[][] scores = new double[rows.Length][];
        int threads = problem.Data.RowCount < 50_000 ? 1 : problem.Settings.Threads;
        Workers.For(rows.Length, threads, k => scores[k] = foldModels[k].Score(problem.Data.X, rows[k]));
        return Defer(rows, scores, problem.Data.Signs, problem.Settings.SampleWeights);
    }

    // A method of its own, because lambdas of one method share what they capture.
    private static Lazy<Sigmoid> Defer(int[][] rows, double[][] scores, double[] signs, double[]? weights) => new(() =>
    {
        int[] all = [.. rows.SelectMany(fold => fold)], distinct = [.. all.Distinct()];
        double Weight(int row) => weights?[row] ?? 1;

        // A row counts once however often it is held out; weights that sum to less than the rows are no counts.
        double Count(double sign) => Math.Max(distinct.Count(i => signs[i] == sign), distinct.Where(i => signs[i] == sign).Sum(Weight));
        double high = 1 - 1 / (Math.Min(Count(1), 1e12) + 2), low = 1 / (Math.Min(Count(-1), 1e12) + 2), total = all.Sum(Weight);
        Point PointOf(int row, double score) => new(score, signs[row] > 0 ? high : low, Weight(row) / total);
        return Fit([.. all.Zip(scores.SelectMany(fold => fold), PointOf)]);
    });

    private static Sigmoid Fit(Point[] points)
    {
        double rate = points.Sum(point => point.Weight * point.Target), centre = points.Sum(point => point.Weight * point.Score);
        double spread = points.Max(point => Math.Abs(point.Score - centre)), a = 0, b = Math.Log(rate / (1 - rate));
        points = Array.ConvertAll(points, point => point with { Score = (point.Score - centre) / spread });

        // The loss is convex, so unless it falls as the slope leaves 0, the base rate is the best answer.
        if (!(spread > LeastSpread && points.Sum(point => point.Weight * point.Score * (point.Target - rate)) > 0))
        {
            return new(0, b);
        }

        double loss = Loss(points, a, b);
        for (int step = 0; step < MostSteps; step++)
        {
            var (da, db, descent) = NewtonStep(points, a, b);
            double length = 1, next;

            // The slack lets the last steps through, whose gain is below the round-off of the loss.
            while (!((next = Loss(points, a + length * da, b + length * db)) <= loss * (1 + 1e-12) - 1e-4 * length * descent))
            {
                if ((length /= 2) < 1e-12)
                {
                    return Result();
                }
            }

            (a, b, loss) = (a + length * da, b + length * db, next);
            if (descent < 1e-14 * loss)
            {
                break;
            }
        }

        return Result();

        Sigmoid Result() => new(a / spread, b - a / spread * centre);
    }

    private static double Loss(Point[] points, double a, double b) => points.Sum(point =>
    {
        double z = a * point.Score + b;
        return point.Weight * (Math.Log(1 + Math.Exp(-Math.Abs(z))) + z * ((z > 0 ? 1 : 0) - point.Target));
    });

    /// <summary>The step, and the rate at which the loss falls along it.</summary>
    private static (double A, double B, double Descent) NewtonStep(Point[] points, double a, double b)
    {
        var sigmoid = new Sigmoid(a, b);
        double ga = 0, gb = 0, haa = 0, hab = 0, hbb = 0;
        foreach (var (score, target, weight) in points)
        {
            double probability = sigmoid.Probability(score);
            double pull = weight * (target - probability), curvature = weight * probability * (1 - probability);
            (ga, gb) = (ga + pull * score, gb + pull);
            (haa, hab, hbb) = (haa + curvature * score * score, hab + curvature * score, hbb + curvature);
        }

        double determinant = haa * hbb - hab * hab, da = (hbb * ga - hab * gb) / determinant, db = (haa * gb - hab * ga) / determinant;
        return (da, db, da * ga + db * gb);
    }

    /// <summary>A held-out score. The weights sum to 1.</summary>
    private readonly record struct Point(double Score, double Target, double Weight);
}
