using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>One rule's path on each fold, and how well they scored the held-out rows at each size that they have reached.</summary>
internal sealed class PathTrial : IDisposable
{
    // Each error is averaged with those of two sizes on either side, by these weights.
    private static readonly double[] Smoothing = [1, 4, 6, 4, 1];

    // But not with one that differs by this factor, which is no noise: that would blur the size at which the true columns end.
    private const double ClearStep = 1.3;

    private readonly PathRows rows;
    private readonly PathFold[] folds;
    private readonly PathStart[] starts;
    private readonly List<double> errors = [];
    private readonly List<float[][]> scores = [];

    public PathTrial(PathRule rule, PathRows rows, PathFold[] folds, PathStart[] starts, PathLimits limits)
    {
        Rule = rule;
        this.rows = rows;
        this.folds = folds;
        this.starts = starts;
        Paths = Array.ConvertAll(starts, start => new ForwardPath(start, rule, limits));
    }

    public PathRule Rule { get; }
    public ForwardPath[] Paths { get; }

    /// <summary>At each size, the held-out squared error, as a share of that of a guess.</summary>
    public IReadOnlyList<double> Errors => errors;

    /// <summary>Frees the paths' memory. Their inputs, and what has been recorded, remain.</summary>
    public void Dispose() => Array.ForEach(Paths, path => path.Dispose());

    /// <summary>For each target, the scores of the held-out rows at one of the sizes, fold after fold.</summary>
    public float[][] ScoresAt(int stage) => scores[stage];

    public double SmoothedError(int stage)
    {
        double sum = 0, total = 0;
        for (int k = 0; k < Smoothing.Length; k++)
        {
            double error = errors[Math.Clamp(stage + k - Smoothing.Length / 2, 0, errors.Count - 1)];
            double weight = error <= ClearStep * errors[stage] && errors[stage] <= ClearStep * error ? Smoothing[k] : 0;
            sum += weight * error;
            total += weight;
        }

        return sum / total;
    }

    /// <summary>
    /// Scores the held-out rows as the paths stand. The scores of classes will be calibrated, so a heavy penalty is not blamed for
    /// shrinking them: their error is that of the best multiple of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record()
    {
        float[][] recorded = new float[rows.Targets.Length][];
        double[] weights = rows.Weights;
        double ofGuess = 0, ofScores = 0, shared = 0;
        for (int target = 0; target < recorded.Length; target++)
        {
            recorded[target] = new float[folds.Sum(fold => fold.HeldOut.Length)];
            double[] values = rows.Targets[target];
            for (int fold = 0, at = 0; fold < folds.Length; fold++)
            {
                var ofFold = Paths[fold].Scores(target);
                double mean = starts[fold].Means[target];
                foreach (int row in folds[fold].HeldOut)
                {
                    double actual = values[row] - mean, score = ofFold[row] - mean;
                    ofGuess += weights[row] * actual * actual;
                    ofScores += weights[row] * score * score;
                    shared += weights[row] * actual * score;
                    recorded[target][at] = (float)ofFold[row];
                    at++;
                }
            }
        }

        double slope = !rows.Table.Label.HasClasses ? 1 : shared > 0 ? shared / ofScores : 0;
        double error = ofGuess - 2 * slope * shared + slope * slope * ofScores;
        errors.Add(ofGuess > 0 ? Math.Max(0, error / ofGuess) : 1);
        scores.Add(recorded);
    }
}
