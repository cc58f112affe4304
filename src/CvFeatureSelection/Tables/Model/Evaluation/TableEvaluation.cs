using System.Text;

namespace CvFeatureSelection;

/// <summary>How well a <see cref="TableModel"/> predicted some labelled rows, beside what its training promised. Immutable.</summary>
public sealed class TableEvaluation
{
    // A shortfall is clear if it is so many standard errors of the difference. Training's error errs on the low side, so two are too few.
    private const double ClearShortfall = 3;

    internal TableEvaluation(TableModel model, FeatureTable table, NewRows newRows)
    {
        var rows = new LabelledRows(model, table);
        var predicted = model.PredictRows(newRows);
        Model = model;
        Rows = Array.AsReadOnly(rows.Rows);
        Predictions = predicted.Take(rows.Rows);
        ActualLabels = Array.AsReadOnly(rows.Classes);
        ActualValues = Array.AsReadOnly(rows.Values);
        Weights = Array.AsReadOnly(rows.Weights ?? []);
        HeldOut = Predictions.Against(ActualLabels, ActualValues, Weights);

        var scorer = new RowScorer(rows.Weights ?? [.. rows.Rows.Select(_ => 1.0)], rows.Groups);
        Scores = model.Task == TableTask.Regression
            ? scorer.OfNumbers(rows.Values, Predictions.Values)
            : scorer.OfClasses(model.Task, rows.Classes, Predictions);
        Warnings = Array.AsReadOnly([.. JudgeScore(table, newRows), .. predicted.Warnings, .. rows.Warnings]);
    }

    /// <summary>The model that was scored.</summary>
    public TableModel Model { get; }

    /// <inheritdoc cref="ModelScores.Measure"/>
    public string Measure => Scores.Measure;

    /// <summary>The value of <see cref="Measure"/> on these rows. NaN if their label does not vary.</summary>
    public double Score => Scores.Score.Value;

    /// <summary>How much <see cref="Score"/> owes to the draw of these rows.</summary>
    public double StandardError => Scores.Score.StandardError;

    /// <summary>Every measure on these rows.</summary>
    public ModelScores Scores { get; }

    /// <summary>Every measure in training's honest estimate. Null if there was none, or the model has no record of it.</summary>
    public ModelScores? Promised => Model.Training?.Scores;

    /// <summary>What the caller should know: a score that falls short of the promise, columns that drifted, rows without a label.</summary>
    public IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <summary>The number of rows that were scored.</summary>
    public int RowCount => Rows.Count;

    /// <summary>The rows of the table, from 0, that have a label and a weight above 0. The lists below are in this order.</summary>
    public IReadOnlyList<int> Rows { get; }

    /// <summary>What was predicted for each of <see cref="Rows"/>.</summary>
    public TablePrediction Predictions { get; }

    /// <summary>The class of each of <see cref="Rows"/>. Empty for regression.</summary>
    public IReadOnlyList<string> ActualLabels { get; }

    /// <summary>The number of each of <see cref="Rows"/>. Empty for classes.</summary>
    public IReadOnlyList<double> ActualValues { get; }

    /// <summary>The weight of each of <see cref="Rows"/>. Empty unless the table has training's weight column.</summary>
    public IReadOnlyList<double> Weights { get; }

    internal HeldOutPredictions HeldOut { get; }

    /// <summary>How often the probabilities came true, in bins from the least to the greatest. Empty for regression.</summary>
    public IReadOnlyList<CalibrationBin> Calibration() => Array.AsReadOnly(HeldOut.Calibration());

    /// <summary>What a cut between two classes would have done to these rows.</summary>
    /// <param name="probability">The probability from which the positive class is predicted.</param>
    /// <exception cref="InvalidOperationException">The task is not binary.</exception>
    public CutOutcome AtCut(double probability) => HeldOut.AtCut(probability);

    /// <summary>The share of the rows, by weight, whose number lies in its interval.</summary>
    /// <inheritdoc cref="TablePrediction.Intervals"/>
    public double Coverage(double coverage)
    {
        var intervals = Predictions.Intervals(coverage);
        var all = Enumerable.Range(0, RowCount);
        return all.Where(i => intervals[i].Contains(ActualValues[i])).Sum(HeldOut.Weight) / all.Sum(HeldOut.Weight);
    }

    /// <summary>The warnings, and the main measure beside the promise.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var warning in Warnings)
        {
            text.AppendLine(Invariant($"Warning: {warning}"));
        }

        string promise =
            Promised is null ? "The model has no honest estimate to compare that with." : $"Training promised {Promised.Score}.";
        text.Append(Invariant($"On {CellText.Count(RowCount, "row")}, the {Measure} and its standard error are {Scores.Score}. "));
        return text.Append(promise).ToString();
    }

    private IEnumerable<SelectionWarning> JudgeScore(FeatureTable table, NewRows rows)
    {
        if (Model.Training?.IsOf(table[Model.Label], Model.Columns.Select(rows.Column)) is true)
        {
            yield return new(
                WarningKind.TrainingRows, "These are the rows that the model was fitted to, so the scores flatter it. Use other rows.");
        }

        if (Promised?.Score is { } promised
            && promised.Value - Score > ClearShortfall * double.Hypot(promised.StandardError, StandardError))
        {
            yield return new(
                WarningKind.WorseThanPromised,
                $"The {Measure} is {Scores.Score}, clearly below the {promised} that training promised. "
                + "These rows differ from training's: find out how, or fit again on rows like them.");
        }
    }
}
