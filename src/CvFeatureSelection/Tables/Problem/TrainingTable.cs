namespace CvFeatureSelection;

/// <summary>The rows that a table's model is fitted to, all of which have a label and some weight, in time order if there is one.</summary>
/// <param name="Label">What is to be predicted.</param>
/// <param name="Candidates">The columns to choose from.</param>
/// <param name="Weights">The rows' weights, or null for all 1.</param>
/// <param name="Folds">What the folds must respect.</param>
/// <param name="SourceRows">Each row's index in the caller's table.</param>
internal sealed record TrainingTable(TableLabel Label, Candidate[] Candidates, double[]? Weights, TableFolds Folds, int[] SourceRows)
{
    // A sample keeps at least so many rows of each class that has them.
    private const int LeastOfClass = 50;

    public int RowCount => SourceRows.Length;

    /// <summary>The candidates, for a model of this table to score.</summary>
    public NewRows AsNewRows() => new(new FeatureTable(Candidates.Select(candidate => candidate.Column)), isTrusted: true);

    public TrainingTable Take(int[] rows) => new(
        Label.Take(rows),
        Array.ConvertAll(Candidates, candidate => candidate.Take(rows)),
        Weights is null ? null : FeatureColumn.Gather<double>(Weights, rows),
        Folds.Take(rows),
        FeatureColumn.Gather<int>(SourceRows, rows));

    /// <summary>All of these ascending rows, or about <paramref name="most"/> of them with the classes in proportion.</summary>
    public int[] Sample(int[] rows, int most)
    {
        if (rows.Length <= most)
        {
            return rows;
        }

        var sample = new List<int>();
        foreach (int[] stratum in rows.GroupBy(row => Label.HasClasses ? Label.Values[row] : 0).Select(group => group.ToArray()))
        {
            int share = Math.Max(LeastOfClass, (int)((long)stratum.Length * most / rows.Length));
            sample.AddRange(RowSample.Of(stratum.Length, share).Select(index => stratum[index]));
        }

        sample.Sort();
        return [.. sample];
    }
}
