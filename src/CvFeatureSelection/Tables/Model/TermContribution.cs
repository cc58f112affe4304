namespace CvFeatureSelection;

/// <summary>What one term of a <see cref="TableModel"/> adds to the scores of each row of a table.</summary>
public sealed class TermContribution
{
    internal TermContribution(TableTerm term, double[] effects, int scoreCount)
    {
        Term = term;
        Effects = new RowsOfNumbers(effects, scoreCount);
    }

    /// <summary>The term, which names its columns.</summary>
    public TableTerm Term { get; }

    /// <summary>For each row, what is added to each of its <see cref="TablePrediction.Scores"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Effects { get; }
}
