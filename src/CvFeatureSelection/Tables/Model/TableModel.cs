using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>
/// A model that scores the rows of a table: an intercept plus a term for each selected column. It finds its columns by name and
/// needs no others, and it scores every row, gaps and unseen categories included. Immutable, and safe to share between threads.
/// </summary>
public sealed partial class TableModel
{
    private readonly double[] intercepts;
    private readonly Link link;
    private readonly ClassDecision? decision;
    private readonly ModelNotes notes;

    internal TableModel(
        string label, double[] intercepts, IEnumerable<TableTerm> terms, Link link, ClassDecision? decision, ModelNotes notes)
    {
        Debug.Assert(intercepts.Length == link.ScoreCount, "Each score has an intercept.");
        Debug.Assert((decision?.Classes.Length ?? 1) == link.ResponseCount, "Each class has a probability.");
        Label = label;
        this.intercepts = intercepts;
        Terms = terms.ToReadOnly();
        Columns = Terms.SelectMany(term => term.Columns).Distinct().ToReadOnly();
        this.link = link;
        this.decision = decision;
        this.notes = notes;
    }

    /// <summary>The name of the column that it predicts.</summary>
    public string Label { get; }

    /// <summary>What kind of label that is.</summary>
    public TableTask Task => link.Task;

    /// <summary>Whether the score is the logarithm of the predicted number, so that effects multiply it.</summary>
    public bool HasLogLink => link is LogLink;

    /// <summary>The classes; of two, the second is the one that high scores predict. Empty for regression.</summary>
    public IReadOnlyList<string> Classes => Array.AsReadOnly(decision?.Classes ?? []);

    /// <summary>Each class's share of the training rows.</summary>
    public IReadOnlyList<double> BaseRates => Array.AsReadOnly(decision?.BaseRates ?? []);

    /// <summary>
    /// For each class, what its probability is divided by before the greatest is taken. Of two classes, the second is predicted
    /// when its probability reaches its cut. The cuts are equal unless they were moved.
    /// </summary>
    public IReadOnlyList<double> Cuts => Array.AsReadOnly(decision?.Cuts ?? []);

    /// <summary>The columns that a table must have to be scored.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The scores of an average row: one for each class of a multiclass task, and otherwise one.</summary>
    public IReadOnlyList<double> Intercepts => Array.AsReadOnly(intercepts);

    /// <summary>The terms, whose effects are added to the intercepts: each a <see cref="CurveTerm"/> or the like.</summary>
    public IReadOnlyList<TableTerm> Terms { get; }

    /// <summary>The caller's own notes, which are saved with the model.</summary>
    public IReadOnlyDictionary<string, string> Metadata => notes.Entries;

    /// <summary>Scores every row.</summary>
    /// <param name="table">Rows with at least the model's <see cref="Columns"/>, in any order.</param>
    /// <exception cref="ArgumentException">A column is absent, or is of another kind than in training.</exception>
    public TablePrediction Predict(FeatureTable table) => PredictRows(Check(table));

    /// <summary>What each term adds to each row's scores. With the <see cref="Intercepts"/> they sum to the scores.</summary>
    /// <inheritdoc cref="Predict"/>
    public IReadOnlyList<TermContribution> Contributions(FeatureTable table)
    {
        var rows = Check(table);
        return Terms.Select(term => Contribution(term, rows)).ToReadOnly();
    }

    /// <summary>
    /// A model that predicts the class whose probability most exceeds its base rate, by ratio. It finds far more of a rare class,
    /// at the price of false alarms. The probabilities stay as they are.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model predicts a number.</exception>
    public TableModel WithBaseRateCut() => decision is null
        ? throw new InvalidOperationException($"The model predicts the number '{Label}', so it has no cut to move.")
        : new(Label, intercepts, Terms, link, decision with { Cuts = decision.BaseRates }, notes);

    /// <summary>A model that predicts the second of its two classes when that has at least this probability. The default is ½.</summary>
    /// <param name="probability">From 0 to 1.</param>
    /// <exception cref="InvalidOperationException">The task is not binary.</exception>
    public TableModel WithCut(double probability)
    {
        if (probability is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(probability), Invariant($"The cut is {probability}, but must be from 0 to 1."));
        }

        return Task == TableTask.Binary
            ? new(Label, intercepts, Terms, link, decision! with { Cuts = [1 - probability, probability] }, notes)
            : throw new InvalidOperationException($"Only a binary model has a single cut, but this one's task is {Task}.");
    }

    /// <summary>A model with one more note, or with a new value for this one.</summary>
    /// <param name="key">The note's name.</param>
    /// <param name="value">Its text.</param>
    public TableModel WithMetadata(string key, string value) => new(Label, intercepts, Terms, link, decision, notes.With(key, value));

    /// <summary>The task, the label and the columns.</summary>
    public override string ToString() => $"{Task} model of '{Label}' from {{{string.Join(", ", Columns)}}}";

    internal TablePrediction PredictRows(NewRows rows)
    {
        int scoreCount = intercepts.Length;
        double[] scores = new double[checked(rows.Count * scoreCount)];
        for (int row = 0; row < rows.Count; row++)
        {
            intercepts.CopyTo(scores, row * scoreCount);
        }

        foreach (var term in Terms)
        {
            term.AddTo(scores, rows);
        }

        double[] responses = link.ApplyToRows(scores);
        int classCount = Classes.Count;
        var task = Task;
        string[] labels = new string[decision is null ? 0 : rows.Count];
        for (int row = 0; row < labels.Length; row++)
        {
            labels[row] = decision!.Decide(responses.AsSpan(row * classCount, classCount), task);
        }

        return new(Classes, rows.Count, scores, responses, labels, [.. rows.Warnings]);
    }

    /// <summary>The mean size of what some terms together add to a score, over the rows and the scores.</summary>
    internal double MeanEffect(IEnumerable<TableTerm> terms, NewRows rows, double[]? weights)
    {
        int scoreCount = intercepts.Length;
        double[] effects = new double[checked(rows.Count * scoreCount)];
        foreach (var term in terms)
        {
            term.AddTo(effects, rows);
        }

        double sum = 0;
        for (int i = 0; i < effects.Length; i++)
        {
            sum += (weights?[i / scoreCount] ?? 1) * Math.Abs(effects[i]);
        }

        return sum / (weights is null ? effects.Length : weights.Sum() * scoreCount);
    }

    private TermContribution Contribution(TableTerm term, NewRows rows)
    {
        double[] effects = new double[checked(rows.Count * intercepts.Length)];
        term.AddTo(effects, rows);
        return new(term, effects, intercepts.Length);
    }

    private NewRows Check(FeatureTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        string[] absent = [.. Columns.Where(name => table.Find(name) is null)];
        if (absent.Length > 0)
        {
            throw new ArgumentException(
                $"The model needs {string.Join(", ", absent.Select(name => $"'{name}'"))}, but the table has only {table.ListNames()}. "
                + "Add or rename the columns; their cells may be empty.");
        }

        return new(table, isTrusted: false);
    }
}
