namespace CvFeatureSelection;

/// <summary>The choice of C, and of one of the models that a method offers at each C, by cross-validated accuracy.</summary>
/// <param name="C">The C chosen.</param>
/// <param name="Choice">The position of the model chosen, or null if none was compared.</param>
/// <param name="Accuracies">The best accuracy at each C that was tried on all folds.</param>
/// <param name="Converged">Whether all of the grid was tried, and all fits converged.</param>
internal sealed record Tuning(double C, int? Choice, SortedDictionary<double, double> Accuracies, bool Converged)
{
    /// <summary>Whether the deadline left some of the grid untried.</summary>
    public bool RanOut { get; private init; }

    public static Tuning Fixed(double c) => new(c, null, [], true);

    /// <summary>Ties go to the later model, then to the lesser C. A tenth of the time is left for the final fit.</summary>
    /// <param name="data">The data.</param>
    /// <param name="features">The columns to use.</param>
    /// <param name="grid">The values of C, ascending.</param>
    /// <param name="settings">The folds and the threads.</param>
    /// <param name="deadline">The deadline of the whole fit.</param>
    /// <param name="train">The models for some training rows and a C; always equally many, the smallest last.</param>
    public static Tuning Run(
        Dataset data, int[] features, double[] grid, Settings settings, Deadline deadline,
        Func<Design, double, Deadline, IEnumerable<Hyperplane>> train)
    {
        var folds = settings.Folds.Split(data, settings.Seed);
        var share = new Deadline(deadline.Remaining * 0.9, deadline.Token);
        double rows = Enumerable.Range(0, folds.Count).Sum(fold => folds.HeldOut(fold).Length);
        var (best, mostRight) = (Fixed(grid[grid.Length / 2]), -1);
        foreach (double c in grid)
        {
            var scores = new (int Right, bool Converged)[folds.Count][];
            Workers.For(folds.Count, settings.Threads, fold => scores[fold] = share.IsDue ? [] :
            [
                .. train(new(data, folds.Training(fold), features), c, share)
                    .TakeWhile(_ => !share.IsDue)
                    .Select(plane => (folds.HeldOut(fold).Count(row => plane.IsRight(data, row)), plane.Converged)),
            ]);
            if (share.IsDue)
            {
                return best with { Converged = false, RanOut = true };
            }

            var (right, choice) = scores[0].Select((_, k) => (scores.Sum(fold => fold[k].Right), k)).Max();
            BaselineLog.Tried(settings.Logger, c, best.Accuracies[c] = right / rows);
            best = best with { Converged = best.Converged && scores.All(fold => fold.All(score => score.Converged)) };
            if (right > mostRight || (right == mostRight && choice > best.Choice))
            {
                (best, mostRight) = (best with { C = c, Choice = choice }, right);
            }
        }

        return best;
    }
}
