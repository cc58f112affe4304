using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A finished fit of any task, before it is dressed as that task's result.</summary>
/// <param name="Method">The method's name.</param>
/// <param name="Findings">What the searches found.</param>
/// <param name="Models">The final model of each target column.</param>
/// <param name="Warnings">What the caller should know.</param>
/// <param name="Clock">The clock that was started with the fit.</param>
internal sealed record CvFit(
    string Method, Findings Findings, SubsetModel[] Models, IReadOnlyList<SelectionWarning> Warnings, Deadline Clock)
{
    // Fewer rows are scored sooner than threads start.
    private const int LeastRowsForThreads = 50_000;

    public ModelFeatures Features { get; } = new(Findings.Problem.Data.X.Names, Findings.Best.Subset);

    /// <summary>Each fold's model of each target column.</summary>
    public SubsetModel[][] FoldModels => Findings.Best.Models;

    /// <summary>Scores the held-out rows now, so that a calibration can be fitted later with no reference to X.</summary>
    public CalibrationData HeldOutScores() => HeldOutScores(Findings.Problem, FoldModels);

    /// <summary>The scores that each fold's models give to the rows that it held out.</summary>
    public static CalibrationData HeldOutScores(Problem problem, SubsetModel[][] foldModels)
    {
        var data = problem.Data;
        int[] starts = new int[foldModels.Length + 1];
        for (int fold = 0; fold < foldModels.Length; fold++)
        {
            starts[fold + 1] = starts[fold] + problem.Folds.HeldOut(fold).Length;
        }

        int[] rows = new int[starts[^1]];
        double[][] scores = Array.ConvertAll(foldModels[0], _ => new double[rows.Length]);
        Workers.For(foldModels.Length, data.RowCount < LeastRowsForThreads ? 1 : problem.Settings.Threads, fold =>
        {
            int[] heldOut = problem.Folds.HeldOut(fold);
            heldOut.CopyTo(rows, starts[fold]);
            Score(foldModels[fold], data.X, heldOut, scores, starts[fold]);
        });

        return new(scores, rows, data.Target.ClassOfRow, data.Target.ClassNames.Count, problem.Settings.SampleWeights);
    }

    /// <summary>Writes each model's scores of some rows to its array, from a start on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Score(SubsetModel[] models, FeatureMatrix x, int[] rows, double[][] scores, int start)
    {
        for (int at = 0; at < rows.Length; at++)
        {
            for (int column = 0; column < models.Length; column++)
            {
                scores[column][start + at] = models[column].Score(x, rows, at);
            }
        }
    }
}
