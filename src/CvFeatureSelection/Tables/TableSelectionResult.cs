using System.Text;

namespace CvFeatureSelection;

/// <summary>What a <see cref="TableSelector"/> found: the columns, their model, the certificate and the estimate. Immutable.</summary>
public sealed class TableSelectionResult
{
    private readonly Lazy<IReadOnlyList<IReadOnlyList<int>>> heldOutRows;

    // The certificate of a selection that was cut down to its confirmed columns.
    private readonly string? narrowing;

    internal TableSelectionResult(
        TableScreening screening, TableOutcome outcome, HonestEstimate? estimate, IEnumerable<SelectionWarning> warnings, Deadline clock)
    {
        var (encoded, findings, model) = outcome;
        Screening = screening;
        Model = model;
        KeptColumns = Describe(outcome).OrderByDescending(column => column.Importance).ToReadOnly();
        Pairs = DescribePairs(outcome).OrderByDescending(pair => pair.Importance).ToReadOnly();
        Link = outcome.Refit?.Fit.Family.Link ?? TableLink.Identity;
        IsRefitted = outcome.Refit is not null;
        Interactions = outcome.Interactions;
        LeftOut = LeftOutReasons.Find(screening, outcome);
        if (outcome.ConfirmedOnly is { HasDropped: true } narrowed)
        {
            narrowing = Invariant($"Not claimed to be best: only the confirmed columns were kept, of the {narrowed.Searched.Size} that ")
                + (narrowed.WasProven, !encoded.HasAllColumns) switch
                {
                    (true, false) => "the search proved best with this encoding and these folds.",
                    (true, true) => "the search proved best of a shortlist, not of all columns.",
                    _ => "the search found without a proof.",
                };
        }

        Estimate = estimate;
        Warnings = warnings.ToReadOnly();

        Status = findings.Status;
        LowerBound = findings.LowerBound;
        Gap = findings.Gap;
        Alternatives = findings.Alternatives.Select(subset => new ScoredColumns(subset, encoded)).ToReadOnly();
        BestOfEachSize = findings.Sizes.Select(subset => new ScoredColumns(subset, encoded)).ToReadOnly();
        ColumnEffects = encoded.Design.Inputs.Zip(findings.Effects).ToDictionary(pair => pair.First.Name, pair => pair.Second).AsReadOnly();

        Shortlist = outcome.ShortlistFindings is { } ofShortlist ? new(encoded, ofShortlist) : null;
        SizeCurve = Array.AsReadOnly(encoded.SizeCurve?.Value ?? []);
        Spectrum = Spectrum.Find(encoded.Shortlisting?.Candidates ?? [.. encoded.Design.Encodings.Select(input => input.Column)]);

        var folds = encoded.Problem.Folds;
        Form = encoded.Design.Form;
        Gamma = encoded.Problem.Gamma;
        ColumnPrice = encoded.Problem.Constraints.Price;
        Seed = encoded.Problem.Settings.Seed;
        FoldCount = folds.PerRepeat;
        RepeatCount = folds.Repeats.Length;
        heldOutRows = DeferHeldOutRows(folds, encoded.Rows.SourceRows);
        Elapsed = clock.Elapsed;
    }

    /// <summary>What kind of label was predicted.</summary>
    public TableTask Task => Screening.Task;

    /// <summary>What was read, and the decision about each column.</summary>
    public TableScreening Screening { get; }

    /// <summary>The selected columns, in the table's order.</summary>
    public IReadOnlyList<string> SelectedColumns => Alternatives[0].Columns;

    /// <summary>The selected columns, the most important first.</summary>
    public IReadOnlyList<KeptColumn> KeptColumns { get; }

    /// <summary>The pairs of selected columns that have a term of their own, the most important first.</summary>
    public IReadOnlyList<KeptPair> Pairs { get; }

    /// <summary>The link that the model was fitted with. Only the auto recipe has another than the identity.</summary>
    public TableLink Link { get; }

    /// <summary>
    /// The model: the mean of the folds' models, or under the auto recipe or with a Gaussian term one fit to all rows. Scores that
    /// least squares gives classes are calibrated on held-out rows.
    /// </summary>
    public TableModel Model { get; }

    /// <summary>What the selection spent of its budget. Null without one.</summary>
    public BudgetSpending? Spending { get; internal init; }

    /// <summary>
    /// For each column but the label, in the table's order: whether it is needed, replaceable or noise, and the evidence. Empty
    /// without <see cref="TableSelector.WithVerdicts"/> or the auto recipe.
    /// </summary>
    public IReadOnlyList<ColumnVerdict> Verdicts => Judgement.Verdicts;

    /// <summary>How many resamples each <see cref="ColumnVerdict.Frequency"/> rests on: 50, if the time and the rows allowed.</summary>
    public int ResampleCount => Judgement.ResampleCount;

    /// <summary>What was learnt of columns that matter only together. Null if the check was switched off.</summary>
    public TableInteractions? Interactions { get; }

    /// <summary>
    /// If the model has a Gaussian term: the result without it, with its certificate, and with any alternatives, sizes and effects
    /// that were asked for, since those are the additive search's. Otherwise null.
    /// </summary>
    public TableSelectionResult? Additive { get; internal init; }

    /// <summary>How well the whole procedure predicts unseen rows. Null if it was switched off, or a warning says why not.</summary>
    public HonestEstimate? Estimate { get; }

    /// <summary>What the caller should know about the data or the result. A column that gives the label away comes first.</summary>
    public IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <summary>Why the search ended. A proof is for this encoding, this γ and these folds, and is no verdict on the model.</summary>
    public SelectionStatus Status { get; }

    /// <summary>
    /// The criterion: the squared loss summed over the held-out rows of all folds, plus <see cref="ColumnPrice"/> for each column.
    /// Having been minimised, it is optimistic; <see cref="Estimate"/> is not.
    /// </summary>
    public double CrossValidationLoss => Alternatives[0].CrossValidationLoss;

    /// <summary>The standard error of the criterion, from the spread between folds.</summary>
    public double StandardError => Alternatives[0].StandardError;

    /// <summary>No allowed set of columns has a lesser criterion, beyond the tolerance of the proof.</summary>
    public double LowerBound { get; }

    /// <summary>How much lower the best criterion can be than this one, as a fraction of it; 0 when proven.</summary>
    public double Gap { get; }

    /// <summary>The status and the gap, in a sentence.</summary>
    public string Certificate
    {
        get
        {
            if (Additive is not null)
            {
                return "Not proven, since a local search found the columns of the Gaussian term, and no bound covers such models. "
                    + "The exact search, built in or Gurobi's, covers only the model without that term. "
                    + $"Its certificate reads: \"{Additive.Certificate}\"";
            }

            if (narrowing is not null)
            {
                return narrowing;
            }

            if (Shortlist is not null)
            {
                return Shortlist.ToString();
            }

            const string Scope = "with this encoding and these folds";
            string cause = Status switch
            {
                SelectionStatus.TimeLimit => "time ran out",
                SelectionStatus.Cancelled => "the fit was cancelled",
                SelectionStatus.NoWorkers => "no worker answered",
                SelectionStatus.NumericalTrouble => "round-off left the proof in doubt",
                _ => "the search stopped early",
            };
            return (Status, Alternatives[0].Status) switch
            {
                (SelectionStatus.Optimal, _) => $"Proven: {Scope}, no allowed set of columns has a lower cross-validation loss.",
                (_, SelectionStatus.Optimal) => $"The selection is proven best {Scope}, but not all else that was asked for: {cause}.",
                _ when LowerBound <= 0 => $"Not proven, since {cause}: these are the best columns found, but others may be better.",
                _ => Invariant($"Not proven, since {cause}: {Scope}, other columns could lower the cross-validation loss by at most ")
                    + Invariant($"{Math.Ceiling(Gap * 10_000) / 100:0.##}%."),
            };
        }
    }

    /// <summary>
    /// For a wide table under the auto recipe, the columns that the exact search chose from, with their own proof; otherwise null.
    /// No proof then covers all columns, so <see cref="Status"/> is never <see cref="SelectionStatus.Optimal"/>, and the
    /// alternatives, sizes and effects are those of the shortlist.
    /// </summary>
    public Shortlist? Shortlist { get; }

    /// <summary>
    /// Under the auto recipe, what each allowed number of columns scores on rows that had no part in choosing them, smallest first.
    /// The columns come from forward selection, and each size has its best penalty, so quote <see cref="Estimate"/> and not this.
    /// </summary>
    public IReadOnlyList<SizeScore> SizeCurve { get; }

    /// <summary>The best sets of columns, best first: the selected one, and as many more as <c>WithAlternatives</c> asked for.</summary>
    public IReadOnlyList<ScoredColumns> Alternatives { get; }

    /// <summary>The best set of each allowed number of columns, smallest first. Empty without <c>WithBestOfEachSize</c>.</summary>
    public IReadOnlyList<ScoredColumns> BestOfEachSize { get; }

    /// <summary>
    /// For each candidate, how much the loss rises when it alone is added or dropped, whatever the constraints and the price;
    /// NaN where time ran out. Empty without <c>WithColumnEffects</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> ColumnEffects { get; }

    /// <summary>The form that was chosen for numbers and dates.</summary>
    public TableForm Form { get; }

    /// <summary>The γ that was chosen.</summary>
    public double Gamma { get; }

    /// <summary>What each column adds to the criterion of a compact model; otherwise 0.</summary>
    public double ColumnPrice { get; }

    /// <summary>The seed of the folds.</summary>
    public int Seed { get; }

    /// <summary>The number of folds in each repeat.</summary>
    public int FoldCount { get; }

    /// <summary>How often the folds were dealt.</summary>
    public int RepeatCount { get; }

    /// <summary>The rows of the table, from 0, that each fold of each repeat held out.</summary>
    public IReadOnlyList<IReadOnlyList<int>> HeldOutRows => heldOutRows.Value;

    /// <summary>How long the fit took, with its estimate.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>Whether the model is a final fit of its own, and not the mean of the search's.</summary>
    internal bool IsRefitted { get; }

    /// <summary>Why each of the other columns is not selected, which follows from the screening, the effects and the status.</summary>
    internal IReadOnlyList<(ScreenedColumn Column, LeftOutReason Reason)> LeftOut { get; }

    internal Judgement Judgement { get; init; } = Judgement.None;

    /// <summary>The columns' means, if their names are places on an axis.</summary>
    internal Spectrum? Spectrum { get; }

    /// <summary>A table cut down to the selected columns, and to the label if it has that, in its own order.</summary>
    /// <param name="table">A table with the selected columns.</param>
    /// <exception cref="ArgumentException">A selected column is absent, or no column would remain.</exception>
    public FeatureTable Transform(FeatureTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        var kept = SelectedColumns.Select(name => table[name]).Append(table.Find(Screening.Label)).ToHashSet();
        return new(table.Columns.Where(kept.Contains));
    }

    /// <summary>A summary for people: the warnings, the columns by importance, the honest estimate and the certificate.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var warning in Warnings)
        {
            text.AppendLine(Invariant($"Warning: {warning}"));
        }

        int candidates = Screening.Columns.Count(column => column.IsCandidate);
        text.Append(Invariant($"Selected {SelectedColumns.Count} of {CellText.Count(candidates, "column")} "));
        text.Append(Invariant($"to predict '{Screening.Label}' "));
        text.AppendLine(Invariant($"({Task}, {CellText.Count(Screening.UsedRowCount, "row")}) in {Elapsed.TotalSeconds:0.00} s."));
        int width = SelectedColumns.Append("column").Max(name => name.Length);
        text.AppendLine(Invariant($"  {"column".PadRight(width)}  importance{(Estimate is null ? "" : "  chosen in outer folds")}"));
        foreach (var column in KeptColumns)
        {
            string chosen = Estimate is null ? "" : Invariant($"  {100 * Estimate.SelectionFrequencies[column.Name],3:F0}%");
            string verdict = Verdicts.FirstOrDefault(one => one.Name == column.Name) is { } found ? $"  {found.Describe()}" : "";
            text.AppendLine(Invariant($"  {column.Name.PadRight(width)}  {column.Importance,10:G3}{chosen}{verdict}"));
        }

        if (Additive is not null)
        {
            text.AppendLine(Interactions!.Summary);
        }

        if (Estimate is not null)
        {
            text.AppendLine(Estimate.ToString());
        }

        return text.Append(Certificate).ToString();
    }

    private static IEnumerable<KeptColumn> Describe(TableOutcome outcome)
    {
        var (encoded, _, model) = outcome;
        var rows = encoded.Rows.AsNewRows();
        var refitted = outcome.Refit?.Parts.Columns ?? [];
        var encodings = refitted.UnionBy(encoded.Design.Encodings, column => column.Column).ToDictionary(column => column.Column.Name);
        var joint = model.Terms.OfType<InteractionTerm>().SelectMany(term => term.Columns).ToHashSet();
        foreach (string name in model.Columns)
        {
            TableTerm[] terms = [.. model.Terms.Where(term => term.Columns.Contains(name))];
            double importance = joint.Contains(name)
                ? KernelOutcome.Importance(encoded, model, name)
                : model.MeanEffect(terms, rows, encoded.Rows.Weights);
            TableTerm[] own = [.. terms.Where(term => term.Columns.Count == 1).DefaultIfEmpty(terms[0])];
            yield return new(name, importance, own, [.. encodings[name].Spreads().Take(own.Length)]);
        }
    }

    private static IEnumerable<KeptPair> DescribePairs(TableOutcome outcome)
    {
        var ((rows, _, _), _, model) = outcome;
        return model.Terms.OfType<PairTerm>().Zip(
            outcome.Refit?.Parts.Pairs ?? [],
            (term, block) => new KeptPair(term, model.MeanEffect([term], rows.AsNewRows(), rows.Weights), block.CountRows()));
    }

    // A method of its own, so that the result holds on to the folds and not to the matrix.
    private static Lazy<IReadOnlyList<IReadOnlyList<int>>> DeferHeldOutRows(Folds folds, int[] sourceRows) => new(() =>
        Enumerable.Range(0, folds.Count).Select(fold => folds.HeldOut(fold).Select(row => sourceRows[row]).ToReadOnly()).ToReadOnly());
}
