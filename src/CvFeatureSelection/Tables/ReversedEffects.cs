using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection;

/// <summary>
/// Finds a column whose strong effect runs against the direction that it has alone, and the column that it makes up for. The model
/// may predict well all the same, but that effect is no account of what the column does. Directions are correlations with the
/// column's ranks, in a sample of the rows.
/// </summary>
internal static class ReversedEffects
{
    // An effect is strong if it moves the score by this share of the score's own deviation, and has a direction if it mostly keeps one.
    private const double LeastStrength = 0.2, LeastSteadiness = 0.7;

    // A column has a direction of its own from this correlation with the label on, if that is also so many standard errors.
    private const double LeastOwnCorrelation = 0.15, LeastOwnErrors = 4;

    public static IEnumerable<SelectionWarning> Find(TableOutcome outcome)
    {
        var model = outcome.Model;
        if (model.Task == TableTask.Multiclass || model.Columns.Count < 2)
        {
            yield break;
        }

        // No more rows than a sample of cells holds, so that a column's cells line up with the effects and the labels.
        var all = outcome.Encoded.Rows;
        int[] sample = RowSample.Of(all.RowCount, SampledCells.MostCells);
        var training =
            (all with { Candidates = Array.FindAll(all.Candidates, column => model.Columns.Contains(column.Name)) }).Take(sample);
        var rows = new NewRows(new(training.Candidates.Select(column => column.Column)), isTrusted: true) { KeepsSamples = true };
        double[] weights = training.Weights ?? [.. sample.Select(_ => 1.0)];
        double sign = model.Link is LogisticLink { Sigmoid.Slope: < 0 } ? -1 : 1;

        // A column of a Gaussian term has no effect of its own.
        var joint = model.Terms.OfType<InteractionTerm>().SelectMany(term => term.Columns);
        var effects = model.Columns.Except(joint).ToDictionary(
            name => name, name => model.SumEffects(model.Terms.Where(term => term.Columns.SequenceEqual([name])), rows));
        double leastDeviation = LeastStrength * model.SumEffects(model.Terms, rows).StandardDeviation();
        foreach (var (name, effect) in effects)
        {
            if (!(effect.StandardDeviation() >= leastDeviation) || Ranking.Of(rows.Samples[name], weights) is not { } ranks)
            {
                continue;
            }

            double own = ranks.Correlation(training.Label.Values);
            double direction = Math.Sign(double.IsNaN(own) ? 0 : own);
            bool hasDirection = Math.Abs(own) >= Math.Max(LeastOwnCorrelation, LeastOwnErrors / Math.Sqrt(ranks.Rows.Length));
            if (!hasDirection || !(sign * direction * ranks.Correlation(effect) <= -LeastSteadiness))
            {
                continue;
            }

            var others = effects.Where(other => other.Key != name).Select(other => (other.Key, Pull: Pull(other.Value)));
            if (others.DefaultIfEmpty().MaxBy(other => other.Pull) is { Pull: > 0, Key: var behind })
            {
                int[] positions = [.. new[] { name, behind }.Select(column => all.Candidates.First(one => one.Name == column).Position)];
                yield return new(WarningKind.ReversedEffect, Explain(model, name, behind, rows.Samples[name], direction > 0), positions);
            }

            // How far another column's effect moves the score, in this column's own direction, as this one rises.
            double Pull(double[] other) => sign * direction * ranks.Correlation(other) * other.StandardDeviation();
        }
    }

    private static Wording Explain(TableModel model, string name, string behind, SampledCells cells, bool raisesAlone)
    {
        string change = cells.Reading switch
        {
            CategoryReading categories => $"{CellText.Quote(categories.Names[1])} in '{name}'",
            DateReading => $"a later '{name}'",
            _ => $"a greater '{name}'",
        };
        string label = model.Task == TableTask.Binary
            ? $"the chance that '{model.Label}' is {CellText.Quote(model.Classes[1])}"
            : $"'{model.Label}'";
        var (alone, inModel) = raisesAlone ? ("raises", "lowers") : ("lowers", "raises");
        var wording = new Wording(
            $"Alone, {change} {alone} {label}, but in the model it {inModel} it, because it makes up for '{behind}', which moves with it. "
            + "Do not read that effect on its own. To be rid of it, leave one of the two out");
        return cells.Reading is CategoryReading
            ? wording.Then(".")
            : wording.Then(", or hold its direction with ").Then(raisesAlone ? Cure.Increasing : Cure.Decreasing).Then(".");
    }

    /// <summary>The rows in which a column has a value, with those values' ranks and the rows' weights.</summary>
    private sealed record Ranking(int[] Rows, double[] Ranks, double[] Weights)
    {
        /// <summary>Null unless the column has an order: numbers, dates, or two categories.</summary>
        public static Ranking? Of(SampledCells cells, double[] weights)
        {
            Debug.Assert(cells.Values.Length == weights.Length, "Each row has a cell.");
            bool isPair = cells.Reading is CategoryReading { Names.Length: 2 };
            bool HasValue(int row) => isPair ? cells.Values[row] >= 0 : !double.IsNaN(cells.Values[row]);
            int[] rows = [.. Enumerable.Range(0, cells.Values.Length).Where(HasValue)];
            return rows.Length > 1 && (isPair || cells.Reading is QuantityReading)
                ? new(rows, FeatureColumn.Gather<double>(cells.Values, rows).Ranks(), FeatureColumn.Gather<double>(weights, rows))
                : null;
        }

        /// <summary>NaN if either side is constant.</summary>
        public double Correlation(double[] ofAllRows) =>
            MathNet.Numerics.Statistics.Correlation.WeightedPearson(Ranks, FeatureColumn.Gather<double>(ofAllRows, Rows), Weights);
    }
}
