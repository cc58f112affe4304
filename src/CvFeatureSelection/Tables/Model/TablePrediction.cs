namespace CvFeatureSelection;

/// <summary>What a <see cref="TableModel"/> predicts for each row of a table, in the table's order.</summary>
public sealed class TablePrediction
{
    // Both lie row after row. A response is a class's probability, or the number.
    private readonly double[] scores, responses;

    internal TablePrediction(
        IReadOnlyList<string> classes, int rowCount, double[] scores, double[] responses, string[] labels, SelectionWarning[] warnings)
    {
        this.scores = scores;
        this.responses = responses;
        Classes = classes;
        RowCount = rowCount;
        Labels = Array.AsReadOnly(labels);
        Probabilities = new RowsOfNumbers(responses, classes.Count);
        Values = Array.AsReadOnly(classes.Count == 0 ? responses : []);
        Scores = new RowsOfNumbers(scores, scores.Length / Math.Max(1, rowCount));
        Warnings = Array.AsReadOnly(warnings);
    }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The classes, in the order of a row's <see cref="Probabilities"/>. Empty for regression.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>Each row's predicted class. Empty for regression.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>For each row, the probability of each of <see cref="Classes"/>. Empty for regression.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Probabilities { get; }

    /// <summary>Each row's predicted number. Empty for classes.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>For each row, its scores: one for each class of a multiclass task, and otherwise one.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Scores { get; }

    /// <summary>The cells that could not be read or are of new categories. Their rows are scored all the same.</summary>
    public IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <summary>Each row's probability of one class.</summary>
    /// <param name="label">One of <see cref="Classes"/>.</param>
    /// <exception cref="ArgumentException">There is no such class.</exception>
    public double[] ProbabilitiesOf(string label)
    {
        int index = Classes.ToList().IndexOf(label);
        if (index < 0)
        {
            string known = Classes.Count == 0 ? "it predicts a number" : $"it has {CellText.QuoteSome(Classes)}";
            throw new ArgumentException($"The model has no class '{label}': {known}.", nameof(label));
        }

        return [.. Enumerable.Range(0, RowCount).Select(row => responses[row * Classes.Count + index])];
    }

    /// <summary>Some of its rows.</summary>
    internal TablePrediction Take(int[] rows)
    {
        double[] Gather(double[] numbers)
        {
            int width = numbers.Length / RowCount;
            return [.. rows.SelectMany(row => numbers[(row * width)..((row + 1) * width)])];
        }

        string[] labels = Classes.Count == 0 ? [] : Array.ConvertAll(rows, row => Labels[row]);
        return new(Classes, rows.Length, Gather(scores), Gather(responses), labels, warnings: []);
    }

    /// <summary>The rows of several predictions, one after another.</summary>
    internal static TablePrediction Join(IReadOnlyList<TablePrediction> parts) => new(
        parts[0].Classes,
        parts.Sum(part => part.RowCount),
        [.. parts.SelectMany(part => part.scores)],
        [.. parts.SelectMany(part => part.responses)],
        [.. parts.SelectMany(part => part.Labels)],
        []);
}
