namespace CvFeatureSelection;

/// <summary>The local moves of the search. Coarse fits rank the columns, and a full fit decides each move.</summary>
internal sealed class Pruning(TrialFitter fitter, double workBudget)
{
    /// <summary>One column has nothing to interact with.</summary>
    public const int LeastJoint = 2;

    // When no batch can go, so many of the weakest columns are tried alone.
    private const int MostTriedAlone = 3;

    private const double WidthStep = 2, NarrowestWidth = 1.0 / 16, WidestWidth = 16;

    private Constraints Constraints => fitter.Rows.Encoded.Problem.Constraints;

    /// <summary>Widens or narrows the kernel for as long as the loss falls.</summary>
    public static Trial TuneWidth(Trial trial, Func<KernelShape, Trial> fit)
    {
        var best = trial;
        foreach (double step in (double[])[1 / WidthStep, WidthStep])
        {
            while (best.Shape.Width * step is >= NarrowestWidth and <= WidestWidth and var width)
            {
                var next = fit(best.Shape with { Width = width });
                if (!(next.Loss < best.Loss))
                {
                    break;
                }

                best = next;
            }

            if (best != trial)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Takes columns out of the Gaussian term for as long as they do not earn their place.</summary>
    public Trial PruneJoint(Trial trial)
    {
        double workLimit = fitter.Work + workBudget;
        while (trial.Shape.Joint.Length > LeastJoint && fitter.Work < workLimit && WithFewerJoint(trial) is { } smaller)
        {
            trial = smaller;
        }

        return trial;
    }

    /// <summary>Drops the least useful columns until the size limits and the budget hold. Null if no interaction is left then.</summary>
    public Trial? MeetLimits(Trial trial)
    {
        while (Excess(trial.Shape) is { } relief)
        {
            var shape = trial.Shape;
            int[] free = [.. shape.Columns.Where(j => !IsRequired(j) && relief(j) > 0 && shape.Joint.Count(k => k != j) >= LeastJoint)];
            if (free.Length == 0)
            {
                return null;
            }

            // Far above the greatest size, a third of the excess goes at once.
            int count = Math.Max(1, (shape.Columns.Length - Constraints.Max) / 3);
            double[] harms = fitter.Harms(trial, free.Select(j => shape.WithoutJoint([j]).WithoutAdditive([j])));
            var weakest = free.Zip(harms).OrderBy(column => column.Second / relief(column.First)).Select(column => column.First);
            int[] dropped = [.. weakest.Take(Math.Min(count, Math.Max(1, shape.Joint.Length - LeastJoint)))];
            trial = fitter.Fit(shape.WithoutJoint(dropped).WithoutAdditive(dropped));
        }

        int[] columns = trial.Shape.Columns;
        var cheapest = Enumerable.Range(0, Constraints.Inputs.Length).Except(columns).OrderBy(Cost);
        int[] padding = [.. cheapest.Take(Constraints.Min - columns.Length)];
        var padded = trial.Shape with { Additive = [.. trial.Shape.Additive, .. padding] };
        if (Excess(padded) is not null)
        {
            return null;
        }

        return padding.Length == 0 ? trial : fitter.Fit(padded);
    }

    /// <summary>Drops as many of the columns outside the Gaussian term as a test accepts, the weakest first.</summary>
    public Trial PruneAdditive(Trial trial, Predicate<Trial> accepts)
    {
        var shape = trial.Shape;
        int[] outside = [.. shape.Additive.Except(shape.Joint).Where(j => !IsRequired(j))];
        int most = Math.Min(outside.Length, shape.Columns.Length - Constraints.Min);
        if (most == 0)
        {
            return trial;
        }

        int[] weakestFirst = Ascending(outside, fitter.Harms(trial, outside.Select(j => shape.WithoutAdditive([j]))));
        var best = trial;
        int accepted = 0, refused = most + 1;
        for (int count = most; count > accepted; count = (accepted + refused) / 2)
        {
            var smaller = fitter.Fit(shape.WithoutAdditive(weakestFirst[..count]));
            if (accepts(smaller))
            {
                accepted = count;
                best = smaller;
            }
            else
            {
                refused = count;
            }
        }

        return best;
    }

    private static int[] Ascending(int[] columns, double[] harms) =>
        [.. columns.Zip(harms).OrderBy(column => column.Second).Select(column => column.First)];

    /// <summary>The sets of columns to try without: ever smaller batches of the weakest, and then single ones.</summary>
    private static IEnumerable<int[]> Batches(int[] weakestFirst, int harmless)
    {
        int most = Math.Min(weakestFirst.Length / 2, weakestFirst.Length - LeastJoint);
        for (int count = Math.Min(harmless, most); count > 1; count /= 2)
        {
            yield return weakestFirst[..count];
        }

        foreach (int column in weakestFirst.Take(MostTriedAlone))
        {
            yield return [column];
        }
    }

    private Trial? WithFewerJoint(Trial trial)
    {
        var shape = trial.Shape;
        double[] harms = fitter.Harms(trial, shape.Joint.Select(j => shape.WithoutJoint([j])));
        foreach (int[] batch in Batches(Ascending(shape.Joint, harms), harms.Count(harm => harm <= 0)))
        {
            var smaller = fitter.Fit(shape.WithoutJoint(batch));
            if (smaller.Loss <= trial.Loss + batch.Length * trial.ColumnPrice)
            {
                return smaller;
            }
        }

        return null;
    }

    /// <summary>Null if the shape is neither too large nor too dear. Otherwise, how much dropping each column would help.</summary>
    private Func<int, double>? Excess(KernelShape shape)
    {
        if (shape.Columns.Length > Constraints.Max)
        {
            return _ => 1;
        }

        return shape.Columns.Sum(Cost) > Constraints.Budget ? Cost : null;
    }

    private double Cost(int column) => Constraints.Inputs[column].Cost;

    private bool IsRequired(int column) => fitter.Rows.Encoded.Design.Encodings[column].Column.Candidate.IsRequired;
}
