using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>Tunes an SVM by cross-validated accuracy. Ties go to the later model, which is the smaller, and then to the lesser C.</summary>
/// <param name="data">The data.</param>
/// <param name="features">The columns to use.</param>
/// <param name="settings">The folds and the threads.</param>
/// <param name="train">The method.</param>
internal sealed class GridSearch(Dataset data, int[] features, Settings settings, GridSearch.Trainer train)
{
    // The rest of the time is left for the final fit.
    private const double ShareOfTime = 0.9;

    private readonly Folds folds = settings.Folds.Split(data, settings.Seed);

    /// <summary>The models that a method offers for some training rows and a C: always equally many, the smallest last.</summary>
    public delegate IEnumerable<Hyperplane> Trainer(Design rows, double c, Deadline deadline);

    /// <param name="grid">The values of C, ascending. If there is no time to try any, the middle one is taken.</param>
    /// <param name="deadline">The deadline of the whole fit.</param>
    public Tuning Run(double[] grid, Deadline deadline)
    {
        var share = new Deadline(deadline.Remaining * ShareOfTime, deadline.Token);
        double heldOutRows = Enumerable.Range(0, folds.Count).Sum(fold => folds.HeldOut(fold).Length);
        var tuning = Tuning.Fixed(grid[grid.Length / 2]);
        GridPoint? best = null;
        foreach (double c in grid)
        {
            if (Try(c, share) is not { } trial)
            {
                return tuning with { Converged = false, RanOut = true };
            }

            double accuracy = trial.RightRows / heldOutRows;
            BaselineLog.Tried(settings.Logger, c, accuracy);
            tuning.Accuracies[c] = accuracy;
            tuning = tuning with { Converged = tuning.Converged && trial.Converged };
            if (best is null || trial.Beats(best))
            {
                best = trial;
                tuning = tuning with { C = c, Choice = trial.Choice };
            }
        }

        return tuning;
    }

    /// <returns>The best of the models at this C, or null if the time ran out.</returns>
    private GridPoint? Try(double c, Deadline deadline)
    {
        var scoresOfFold = new Score[folds.Count][];
        Workers.For(folds.Count, settings.Threads, fold => scoresOfFold[fold] = ScoreFold(fold, c, deadline));
        if (deadline.IsDue)
        {
            return null;
        }

        int modelCount = scoresOfFold[0].Length;
        Debug.Assert(scoresOfFold.All(scores => scores.Length == modelCount), "Every fold offers equally many models.");
        int[] rightRows = [.. Enumerable.Range(0, modelCount).Select(model => scoresOfFold.Sum(scores => scores[model].RightRows))];
        int choice = Array.LastIndexOf(rightRows, rightRows.Max());
        bool converged = scoresOfFold.All(scores => scores.All(score => score.Converged));
        return new GridPoint(rightRows[choice], choice, converged);
    }

    private Score[] ScoreFold(int fold, double c, Deadline deadline)
    {
        if (deadline.IsDue)
        {
            return [];
        }

        int[] heldOut = folds.HeldOut(fold);
        var models = train(new Design(data, folds.Training(fold), features), c, deadline).TakeWhile(_ => !deadline.IsDue);
        return [.. models.Select(model => new Score(heldOut.Count(row => model.IsRight(data, row)), model.Converged))];
    }

    /// <summary>How one model did on one fold.</summary>
    private readonly record struct Score(int RightRows, bool Converged);

    /// <summary>The best model at one C, over all folds.</summary>
    private sealed record GridPoint(int RightRows, int Choice, bool Converged)
    {
        public bool Beats(GridPoint other) => RightRows > other.RightRows || (RightRows == other.RightRows && Choice > other.Choice);
    }
}
