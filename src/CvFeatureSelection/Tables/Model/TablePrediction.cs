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

    /// <summary>
    /// Columns that are unlike training's, and cells that could not be read or are new. Every row is scored all the same.
    /// </summary>
    public IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <summary>Whether the columns were compared with training's. A model that release 0.2 saved has no summary to do that by.</summary>
    public bool IsCheckedForDrift { get; internal init; }

    /// <summary>The record of the model that predicted, if it has one.</summary>
    internal TrainingRecord? Training { get; init; }

    /// <summary>All scores, row after row.</summary>
    internal double[] RawScores => scores;

    /// <summary>All probabilities or numbers, row after row.</summary>
    internal double[] Responses => responses;

    /// <summary>
    /// For each row, a range that holds its number with this chance, if the rows are like training's. The ranges come from the errors
    /// of the honest estimate, and are wider at the predictions where those were larger.
    /// </summary>
    /// <param name="coverage">The chance, between 0 and 1, such as 0.9.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The coverage is not in that range, or is more than training's rows vouch for.
    /// </exception>
    /// <exception cref="InvalidOperationException">The model predicts classes, or has no errors of an honest estimate.</exception>
    public IReadOnlyList<PredictionInterval> Intervals(double coverage)
    {
        if (coverage is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(coverage), Invariant($"The coverage is {coverage}, but must be between 0 and 1."));
        }

        if (Classes.Count > 0 || Training?.Residuals is not { } residuals)
        {
            throw new InvalidOperationException((Classes.Count, Training) switch
            {
                ( > 0, _) => "Intervals are for a number, but the model predicts classes. Its probabilities say how sure it is.",
                (_, null) => "Intervals need the errors on held-out rows, which a model of release 0.2 does not keep. Fit it again.",
                _ => "Intervals need the errors of the honest estimate, but the model was fitted without one. "
                    + "Fit it again with the estimate, and with time for it.",
            });
        }

        return coverage <= residuals.GreatestCoverage
            ? Array.AsReadOnly(residuals.Around(responses, coverage))
            : throw new ArgumentOutOfRangeException(
                nameof(coverage),
                Invariant($"The coverage is {coverage}, but the model's held-out rows vouch for at most {residuals.GreatestCoverage}."));
    }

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
        return new(Classes, rows.Length, Gather(scores), Gather(responses), labels, warnings: []) { Training = Training };
    }

    /// <summary>The predictions beside what was true of their rows.</summary>
    internal HeldOutPredictions Against(IReadOnlyList<string> labels, IReadOnlyList<double> values, IReadOnlyList<double> weights)
    {
        var classes = Classes.ToList();
        double ProbabilityOf(string label, int row) => responses[row * classes.Count + (classes.Count == 2 ? 1 : classes.IndexOf(label))];
        double[] probabilities = [.. Labels.Select(ProbabilityOf)];
        return new()
        {
            Classes = Classes,
            ActualLabels = labels,
            PredictedLabels = Labels,
            Scores = classes.Count == 2 ? probabilities : [],
            Probabilities = probabilities,
            ActualValues = values,
            PredictedValues = Values,
            Weights = weights,
        };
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
