namespace CvFeatureSelection;

/// <summary>What one term of a <see cref="TableModel"/> adds to the scores of each row of a table.</summary>
public sealed class TermContribution
{
    private readonly double[] effects;
    private readonly int scoreCount;

    internal TermContribution(TableTerm term, double[] effects, int scoreCount)
    {
        Term = term;
        this.effects = effects;
        this.scoreCount = scoreCount;
        Effects = new RowsOfNumbers(effects, scoreCount);
    }

    /// <summary>The term, which names its columns.</summary>
    public TableTerm Term { get; }

    /// <summary>For each row, what is added to each of its <see cref="TablePrediction.Scores"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Effects { get; }

    /// <summary>The mean size of the effects, over the rows and the scores.</summary>
    internal double MeanSize(double[]? weights)
    {
        double sum = 0;
        for (int i = 0; i < effects.Length; i++)
        {
            sum += (weights?[i / scoreCount] ?? 1) * Math.Abs(effects[i]);
        }

        return sum / (weights is null ? effects.Length : weights.Sum() * scoreCount);
    }
}
