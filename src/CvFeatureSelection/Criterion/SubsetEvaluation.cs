namespace CvFeatureSelection;

/// <summary>A subset's criterion, with each fold's models and loss, all in the caller's units.</summary>
internal sealed class SubsetEvaluation
{
    public SubsetEvaluation(int[] subset, SubsetModel[][] models, double[] foldLosses, double[] foldWeights, Constraints constraints)
    {
        Subset = subset;
        Models = models;
        FoldLosses = foldLosses;
        FoldWeights = foldWeights;
        Size = constraints.SizeOf(subset);
        Loss = foldLosses.Sum();
        Objective = Loss + constraints.Price * Size;
    }

    public int[] Subset { get; }

    /// <summary>The summed size of the subset's inputs.</summary>
    public int Size { get; }

    /// <summary>Each fold's model for each target column.</summary>
    public SubsetModel[][] Models { get; }

    public double[] FoldLosses { get; }

    /// <summary>The weight of each fold's held-out rows.</summary>
    public double[] FoldWeights { get; }

    /// <summary>The loss summed over the held-out rows of all folds, and over the target columns.</summary>
    public double Loss { get; }

    /// <summary>The loss and the price of the size, which is what a search minimises and bounds.</summary>
    public double Objective { get; }

    /// <summary>A bound on the round-off in the loss. It may be infinite or NaN.</summary>
    public required double Error { get; init; }

    /// <summary>Whether the error is too large to rank the subset by.</summary>
    public required bool IsInDoubt { get; init; }

    /// <summary>For each target column, the mean of the folds' models.</summary>
    public SubsetModel[] Average() => [.. Enumerable.Range(0, Models[0].Length).Select(Average)];

    /// <summary>The standard error of <see cref="Loss"/>, from the spread of the folds' mean losses. Repeats do not shrink it.</summary>
    public double StandardError(int foldsPerRepeat)
    {
        double[] means = [.. FoldLosses.Zip(FoldWeights, (loss, weight) => loss / weight)];
        double centre = means.Average();
        double variance = means.Sum(mean => (mean - centre) * (mean - centre)) / (means.Length - 1);
        return FoldWeights.Sum() * Math.Sqrt(variance / foldsPerRepeat);
    }

    private SubsetModel Average(int column)
    {
        double[] weights = new double[Subset.Length];
        double level = 0;
        foreach (var fold in Models)
        {
            level += fold[column].Level;
            for (int j = 0; j < weights.Length; j++)
            {
                weights[j] += fold[column].Weights[j];
            }
        }

        return Models[0][column] with { Weights = Array.ConvertAll(weights, sum => sum / Models.Length), Level = level / Models.Length };
    }
}
