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

    /// <summary>Where it came from, and what it promised. Null for a model that release 0.2 saved.</summary>
    public TrainingRecord? Training { get; private init; }

    internal Link Link => link;

    /// <summary>Scores every row, and warns of a column that is unlike what it was in training.</summary>
    /// <param name="table">Rows with at least the model's <see cref="Columns"/>, in any order.</param>
    /// <exception cref="ArgumentException">A column is absent, or is of another kind than in training.</exception>
    public TablePrediction Predict(FeatureTable table) => PredictRows(Match(table));

    /// <summary>
    /// Scores the model on rows whose label is known, with standard errors. Training's weight and group columns count here too, if the
    /// table has them.
    /// </summary>
    /// <param name="table">Rows with at least the model's <see cref="Columns"/> and its <see cref="Label"/>.</param>
    /// <exception cref="ArgumentException">A column is absent or is of another kind than in training, or no row has a label.</exception>
    public TableEvaluation Evaluate(FeatureTable table) => new(this, table, Match(table));

    /// <summary>For each row, the columns that moved its prediction furthest, either way, from the largest effect down.</summary>
    /// <param name="table">Rows with at least the model's <see cref="Columns"/>, in any order.</param>
    /// <param name="count">How many reasons each row gets, if the model has so many.</param>
    /// <exception cref="ArgumentException">A column is absent, or is of another kind than in training.</exception>
    public IReadOnlyList<IReadOnlyList<Reason>> Reasons(FeatureTable table, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return new ReasonRanking(this, Match(table), count);
    }

    /// <summary>What each term adds to each row's scores. With the <see cref="Intercepts"/> they sum to the scores.</summary>
    /// <inheritdoc cref="Predict"/>
    public IReadOnlyList<TermContribution> Contributions(FeatureTable table)
    {
        var rows = Match(table);
        return Terms.Select(term => new TermContribution(term, SumEffects([term], rows), intercepts.Length)).ToReadOnly();
    }

    /// <summary>
    /// A model that predicts the class whose probability most exceeds its base rate, by ratio. It finds far more of a rare class,
    /// at the price of false alarms. The probabilities stay as they are.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model predicts a number.</exception>
    public TableModel WithBaseRateCut() => decision is null
        ? throw new InvalidOperationException($"The model predicts the number '{Label}', so it has no cut to move.")
        : With(decision with { Cuts = decision.BaseRates }, notes);

    /// <summary>A model that predicts the second of its two classes when that has at least this probability. The default is ½.</summary>
    /// <param name="probability">From 0 to 1.</param>
    /// <exception cref="InvalidOperationException">The task is not binary.</exception>
    public TableModel WithCut(double probability)
    {
        ClassDecision.CheckCut(probability);
        return Task == TableTask.Binary
            ? With(decision! with { Cuts = [1 - probability, probability] }, notes)
            : throw new InvalidOperationException($"Only a binary model has a single cut, but this one's task is {Task}.");
    }

    /// <summary>A model with the cut at which the expected cost is least: 1 / (1 + <paramref name="cost"/>).</summary>
    /// <param name="cost">What a missed row of the positive class costs, in false alarms. Above 0.</param>
    /// <exception cref="InvalidOperationException">The task is not binary.</exception>
    public TableModel WithMissCost(double cost) => WithCut(ClassDecision.CutOfMissCost(cost));

    /// <summary>A model with one more note, or with a new value for this one.</summary>
    /// <param name="key">The note's name.</param>
    /// <param name="value">Its text.</param>
    public TableModel WithMetadata(string key, string value) => With(decision, notes.With(key, value));

    /// <summary>
    /// One SELECT that scores a table's rows in a database. It gives the column <c>prediction</c>, and for classes also
    /// <c>probability:CLASS</c> for each. Every name and category is quoted. It runs on PostgreSQL and on SQLite.
    /// </summary>
    /// <param name="table">The name of a table or view with the model's <see cref="Columns"/>, without a schema or quotes.</param>
    /// <param name="keep">Columns to copy to the result, such as a key.</param>
    /// <exception cref="NotSupportedException">The model has a term that SQL cannot express, which the message names.</exception>
    public string ToSql(string table, params IEnumerable<string> keep)
    {
        ArgumentException.ThrowIfNullOrEmpty(table);
        ArgumentNullException.ThrowIfNull(keep);
        return SqlQuery.Of(this, table, keep);
    }

    /// <summary>The task, the label and the columns.</summary>
    public override string ToString() => $"{Task} model of '{Label}' from {{{string.Join(", ", Columns)}}}";

    internal TablePrediction PredictRows(NewRows rows)
    {
        int scoreCount = intercepts.Length;
        double[] scores = new double[checked(rows.Count * scoreCount)];
        for (int score = 0; score < scoreCount; score++)
        {
            for (int i = score; i < scores.Length; i += scoreCount)
            {
                scores[i] = intercepts[score];
            }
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

        var drift = Training is null || rows.IsTrusted ? null : rows.FindDrift(Training);
        return new(Classes, rows.Count, scores, responses, labels, [.. drift ?? [], .. rows.Warnings])
        {
            Training = Training,
            IsCheckedForDrift = drift is not null,
        };
    }

    /// <summary>The mean size of what some terms together add to a score, over the rows and the scores.</summary>
    internal double MeanEffect(IEnumerable<TableTerm> terms, NewRows rows, double[]? weights)
    {
        int scoreCount = intercepts.Length;
        double[] effects = SumEffects(terms, rows);
        double sum = 0;
        for (int i = 0; i < effects.Length; i++)
        {
            sum += (weights?[i / scoreCount] ?? 1) * Math.Abs(effects[i]);
        }

        return sum / (weights is null ? effects.Length : weights.Sum() * scoreCount);
    }

    /// <summary>What some terms together add to the scores, row after row.</summary>
    internal double[] SumEffects(IEnumerable<TableTerm> terms, NewRows rows)
    {
        double[] effects = new double[checked(rows.Count * intercepts.Length)];
        foreach (var term in terms)
        {
            term.AddTo(effects, rows);
        }

        return effects;
    }

    /// <summary>Finds the model's columns in a table.</summary>
    /// <exception cref="ArgumentException">One is absent.</exception>
    internal NewRows Match(FeatureTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        int[] places = Locate(table.ColumnNames, name => table.Find(name) is { } column ? table.PositionOf(column) : -1);
        string[] absent = [.. Columns.Where((_, j) => places[j] < 0)];
        if (absent.Length > 0)
        {
            throw new ArgumentException(
                $"The model needs {string.Join(", ", absent.Select(name => $"'{name}'"))}, but the table has only {table.ListNames()}. "
                + "Add or rename the columns; their cells may be empty.");
        }

        return new(table, isTrusted: false) { Matched = Columns.Zip(places, (name, place) => (name, table.Columns[place])).ToDictionary() };
    }

    /// <summary>The place of each of <see cref="Columns"/> among a table's, or −1 if it is absent.</summary>
    /// <param name="names">The table's columns.</param>
    /// <param name="placeOf">Finds a column by its name alone, in any letter case.</param>
    internal int[] Locate(IReadOnlyList<string> names, Func<string, int> placeOf)
    {
        int Find(string name) =>
            Training?.SummaryOf(name) is { Namesakes.Length: > 0 } summary ? Namesakes.Find(names, summary) : placeOf(name);
        int[] places = [.. Columns.Select(Find)];

        // One column cannot stand for two whose names differ only in letter case.
        bool IsTaken(int place, string name) => place >= 0 && names[place] != name && places.AsSpan().Count(place) > 1;
        return [.. places.Zip(Columns, (place, name) => IsTaken(place, name) ? -1 : place)];
    }

    /// <summary>How each column is read, by the first term that has it; null where that takes the text itself.</summary>
    internal Dictionary<string, ColumnReading?> Readings()
    {
        var none = new FeatureTable(Columns.Append(Label).Distinct().Select(name => FeatureColumn.FromText(name, [null])));
        var rows = new NewRows(none, isTrusted: true) { KeepsSamples = true };
        SumEffects(Terms, rows);
        return rows.Samples.ToDictionary(cells => cells.Key, cells => cells.Value.Reading);
    }

    /// <summary>The class that is spelled most like some tidy text, or null.</summary>
    internal string? FindClass(string text) => decision?.Find(text);

    internal TableModel With(TrainingRecord training) => new(Label, intercepts, Terms, link, decision, notes) { Training = training };

    private TableModel With(ClassDecision? otherDecision, ModelNotes otherNotes) =>
        new(Label, intercepts, Terms, link, otherDecision, otherNotes) { Training = Training };
}
