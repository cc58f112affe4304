namespace CvFeatureSelection;

/// <summary>A rule and a size, with the smoothed held-out error there.</summary>
/// <param name="Trial">The rule's paths.</param>
/// <param name="Stage">The place of the size among those of the race.</param>
/// <param name="Size">The number of inputs.</param>
/// <param name="Error">The error, as a share of that of a guess.</param>
internal sealed record PathPoint(PathTrial Trial, int Stage, int Size, double Error);

/// <summary>
/// Runs the paths of several rules on the same folds, from size to size, and drops each rule once it cannot win. On public wide tables
/// that saves three quarters of the steps, and costs no score.
/// </summary>
internal sealed class PathRace
{
    // From this stage on, a rule is dropped if it would end above the least error so far, even at the pace of its last stages.
    private const int FirstDrop = 9, PaceStages = 4;

    // It must be above by this share of that error; or of its gain over a guess, if that is less.
    private const double Margin = 0.03;

    // The rule that leads goes on to this size in any case, so that the curve shows what more columns would do.
    private const int LeastLength = 100;

    private readonly PathRows rows;
    private readonly PathFold[] folds;
    private readonly PathTrial[] trials;

    private PathRace(PathRows rows, PathFold[] folds, PathTrial[] trials, PathPoint[] best)
    {
        this.trials = trials;
        this.rows = rows;
        this.folds = folds;
        Best = best;
    }

    /// <summary>For each size that was reached, the rule of least error.</summary>
    public PathPoint[] Best { get; }

    /// <summary>However early the deadline falls, the first size is reached.</summary>
    /// <param name="rules">The rules. Of two that tie, the earlier wins.</param>
    /// <param name="rows">The rows of the rules' matrices.</param>
    /// <param name="folds">Their folds.</param>
    /// <param name="sizes">The sizes at which to score, ascending.</param>
    /// <param name="run">The limits, the threads and the deadline.</param>
    public static PathRace Run(PathRule[] rules, PathRows rows, PathFold[] folds, int[] sizes, PathRun run)
    {
        double[][] weights = Array.ConvertAll(folds, fold => fold.Weights);
        var starts = rules.Select(rule => rule.Scaling.Matrix).Distinct()
            .ToDictionary(matrix => matrix, matrix => PathStart.Of(matrix, rows.Targets, weights, run.Threads));
        var trials = Array.ConvertAll(rules, rule => new PathTrial(rule, rows, folds, starts[rule.Scaling.Matrix], run.Limits));
        var reached = new List<int>();
        try
        {
            Advance(trials, sizes, reached, run);
        }
        catch (OperationCanceledException) when (run.Deadline.IsDue)
        {
        }
        finally
        {
            Array.ForEach(trials, trial => trial.Dispose());
        }

        PathPoint BestAt(int size, int stage) => trials.Where(trial => stage < trial.Errors.Count)
            .Select(trial => new PathPoint(trial, stage, size, trial.SmoothedError(stage)))
            .MinBy(point => point.Error)!;
        return new(rows, folds, trials, [.. reached.Select(BestAt)]);
    }

    /// <summary>The least smoothed error of one of the rules, at any size.</summary>
    public double LeastErrorOf(PathRule rule)
    {
        var trial = trials.First(trial => trial.Rule == rule);
        return trial.Errors.Select((_, stage) => trial.SmoothedError(stage)).Min();
    }

    /// <summary>What the folds' paths gave their held-out rows at a point. The rows are counted as in the whole table.</summary>
    public CalibrationData HeldOutScores(PathPoint point, TrainingTable whole)
    {
        double meanWeight = whole.Weights?.Average() ?? 1;
        return new(
            Array.ConvertAll(point.Trial.ScoresAt(point.Stage), ofTarget => Array.ConvertAll(ofTarget, score => (double)score)),
            [.. folds.SelectMany(fold => fold.HeldOut).Select(row => rows.Sample[row])],
            whole.Label.HasClasses ? whole.Label.ClassOfRow() : new int[whole.RowCount],
            whole.Label.Classes.Length,
            whole.Weights?.Select(weight => weight / meanWeight).ToArray());
    }

    /// <summary>The task's main measure at each size, over all held-out rows together. Empty if they have only one value.</summary>
    public SizeScore[] Curve(TrainingTable whole)
    {
        int[] heldOut = [.. folds.SelectMany(fold => fold.HeldOut)];
        double[] actual = FeatureColumn.Gather<double>(rows.Targets[0], heldOut);
        double[] weights = FeatureColumn.Gather<double>(rows.Weights, heldOut);
        double Measure(CalibrationData scores) => whole.Label.Task switch
        {
            TableTask.Binary => Metrics.Auc(scores.Classes(), scores.Scores[0], positiveLabel: 1, weights),
            TableTask.Multiclass => CautiousCalibration.Accuracy(scores),
            _ => Metrics.RSquared(actual, scores.Scores[0], weights),
        };

        double[] labels = FeatureColumn.Gather<double>(rows.Table.Label.Values, heldOut);
        bool varies = labels.AsSpan().ContainsAnyExcept(labels[0]);
        return varies ? Array.ConvertAll(Best, point => new SizeScore(point.Size, Measure(HeldOutScores(point, whole)))) : [];
    }

    private static void Advance(PathTrial[] trials, int[] sizes, List<int> reached, PathRun run)
    {
        List<PathTrial> running = [.. trials];
        foreach (var (stage, size) in sizes.Index())
        {
            ForwardPath[] paths = [.. running.SelectMany(trial => trial.Paths)];
            if (paths.Length == 0 || (stage > 0 && Array.TrueForAll(paths, path => path.HasEnded)))
            {
                return;
            }

            Lockstep.Advance(paths, size, run.Threads, stage == 0 ? Deadline.Never : run.Deadline);
            running.ForEach(trial => trial.Record());
            reached.Add(stage == 0 ? size : Math.Max(reached[^1] + 1, paths.Max(path => path.Chosen.Count)));
            run.OnSize?.Invoke(size);
            if (stage >= FirstDrop)
            {
                double least = trials.Min(trial => trial.Errors.Min());
                double bar = least + Margin * Math.Min(least, 1 - least);
                var spared = size < LeastLength ? running.MinBy(trial => trial.Errors[^1]) : null;
                foreach (var trial in running.FindAll(trial => trial != spared && Hope(trial, sizes.Length) >= bar))
                {
                    running.Remove(trial);
                    trial.Dispose();
                }
            }
        }
    }

    /// <summary>The error at the last stage, if it went on falling as it has lately.</summary>
    private static double Hope(PathTrial trial, int stageCount)
    {
        var errors = trial.Errors;
        double pace = Math.Max(0, errors[^(PaceStages + 1)] - errors[^1]) / PaceStages;
        return errors[^1] - pace * (stageCount - errors.Count);
    }
}

/// <summary>What all paths of a race share.</summary>
/// <param name="Limits">The required inputs and the budget.</param>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Deadline">When to stop.</param>
/// <param name="OnSize">Is told each size that is reached.</param>
internal sealed record PathRun(PathLimits Limits, int Threads, Deadline Deadline, Action<int>? OnSize = null);
