namespace CvFeatureSelection;

/// <summary>
/// How well a <see cref="TableSelector"/> predicts rows that it has not seen. The whole procedure, from screening to calibration,
/// was repeated on the training rows of each outer fold, and scored on the others.
/// </summary>
public sealed class HonestEstimate
{
    internal HonestEstimate(IReadOnlyList<TableOuterFold> folds, Folds planned, Candidate[] candidates)
    {
        PlannedFoldCount = planned.Count;
        DealCount = planned.Repeats.Length;
        var label = folds[0].HeldOut.Label;
        Measure = label.Measure;
        TableScores Score(Func<TableOuterFold, TablePrediction> model) =>
            new([.. folds.Select(fold => (fold.HeldOut, model(fold)))], isPartial: folds.Count < planned.Count, planned.PerRepeat);

        Selected = Score(fold => fold.Selected);
        AllColumns = folds.All(fold => fold.AllColumns is not null) ? Score(fold => fold.AllColumns!) : null;
        Additive = folds[0].Additive is null ? null : new([.. folds.Select(fold => fold.Additive!)], planned, candidates);
        Trivial = Score(fold => fold.Trivial);

        SelectedByFold = folds.Select(fold => fold.Columns).ToReadOnly();
        SelectedCount = new(SelectedByFold.Select(columns => (double)columns.Count));
        var votes = SelectedByFold.SelectMany(columns => columns).CountBy(name => name).ToDictionary();
        SelectionFrequencies = candidates
            .ToDictionary(candidate => candidate.Name, candidate => (double)votes.GetValueOrDefault(candidate.Name) / folds.Count)
            .AsReadOnly();

        // The lists of rows have each row once, however often the rows were dealt.
        int firstDeal = folds[0].Deal;
        folds = [.. folds.Where(fold => fold.Deal == firstDeal)];
        Rows = folds.SelectMany(fold => fold.HeldOut.SourceRows).ToReadOnly();
        FoldOfRow = folds.SelectMany((fold, index) => Enumerable.Repeat(index, fold.HeldOut.RowCount)).ToReadOnly();
        Weights = folds.SelectMany(fold => fold.HeldOut.Weights ?? []).ToReadOnly();
        ActualLabels = folds.SelectMany(fold => fold.HeldOut.Label.ClassNameOfRow()).ToReadOnly();
        ActualValues = folds.SelectMany(fold => label.HasClasses ? [] : fold.HeldOut.Label.Values).ToReadOnly();
        Predictions = TablePrediction.Join([.. folds.Select(fold => fold.Selected)]);
    }

    /// <summary>The name of the task's main measure: AUC, accuracy or R².</summary>
    public string Measure { get; }

    /// <summary>The scores of the models that the procedure selected.</summary>
    public TableScores Selected { get; }

    /// <summary>
    /// With <see cref="TableSelector.WithInteractions"/>, the estimate of the additive procedure on the same outer folds; otherwise null.
    /// </summary>
    public HonestEstimate? Additive { get; }

    /// <summary>The scores of the additive model on all candidates, whatever the constraints. Null for a wide table.</summary>
    public TableScores? AllColumns { get; }

    /// <summary>The scores of a guess that reads no column: the base rates, or the mean.</summary>
    public TableScores Trivial { get; }

    /// <summary>The number of outer folds that were scored.</summary>
    public int FoldCount => SelectedByFold.Count;

    /// <summary>The number of outer folds that were dealt, in all deals together.</summary>
    public int PlannedFoldCount { get; }

    /// <summary>How often the rows were dealt into outer folds: more than once for a wide table with few rows.</summary>
    public int DealCount { get; }

    /// <summary>Whether some outer folds were not scored, as when time ran out. A warning says why, and the errors are widened.</summary>
    public bool IsPartial => FoldCount < PlannedFoldCount;

    /// <summary>The columns that were selected in each outer fold.</summary>
    public IReadOnlyList<IReadOnlyList<string>> SelectedByFold { get; }

    /// <summary>How many those were.</summary>
    public Estimate SelectedCount { get; }

    /// <summary>For each candidate, the share of the outer folds that selected it.</summary>
    public IReadOnlyDictionary<string, double> SelectionFrequencies { get; }

    /// <summary>The rows of the table, from 0, that the first deal held out, fold after fold. The lists below follow it.</summary>
    public IReadOnlyList<int> Rows { get; }

    /// <summary>The outer fold that held out each of <see cref="Rows"/>.</summary>
    public IReadOnlyList<int> FoldOfRow { get; }

    /// <summary>What was predicted for each of <see cref="Rows"/>, by a model that had not seen it.</summary>
    public TablePrediction Predictions { get; }

    /// <summary>The class of each of <see cref="Rows"/>. Empty for regression.</summary>
    public IReadOnlyList<string> ActualLabels { get; }

    /// <summary>The number of each of <see cref="Rows"/>. Empty for classes.</summary>
    public IReadOnlyList<double> ActualValues { get; }

    /// <summary>The weight of each of <see cref="Rows"/>. Empty without a weight column.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The main measure of each kind of model, in a sentence.</summary>
    public override string ToString()
    {
        if (double.IsNaN(Selected.Score.Mean))
        {
            return $"The outer folds are too small to measure the {Measure}.";
        }

        string all = AllColumns is null ? "" : Invariant($"{AllColumns.Score.Mean:F3} with all columns, and ");
        string additive = Additive is null ? "" : Invariant($"{Additive.Selected.Score.Mean:F3} without interactions, ");
        string folds = IsPartial
            ? Invariant($"partial: only {FoldCount} of {PlannedFoldCount} outer folds")
            : CellText.Count(FoldCount, "outer fold");
        folds += DealCount > 1 ? Invariant($", from {DealCount} deals") : "";
        return Invariant($"On unseen rows ({folds}), the {Measure} is {Selected}; ")
            + Invariant($"it is {additive}{all}{Trivial.Score.Mean:F3} by guessing.");
    }
}
