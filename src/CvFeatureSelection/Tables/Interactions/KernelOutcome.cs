using System.Diagnostics;
using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>The last trial of a search for interactions, as a table's answer.</summary>
/// <param name="Evaluation">Its columns and their held-out loss.</param>
/// <param name="Model">Its model, which has a Gaussian term.</param>
internal sealed record KernelOutcome(SubsetEvaluation Evaluation, TableModel Model)
{
    // A column's importance is measured on so many rows, each with so many other cells in that column.
    private const int ImportanceRows = 250, Substitutes = 8;

    /// <summary>The final fit that has the term, if the model is not the trial's own.</summary>
    public Refitted? Refit { get; init; }

    public static KernelOutcome Of(TableProblem encoded, SubsetEvaluation additive, Trial trial, TableOptions options) =>
        new(Evaluate(encoded.Problem, additive, trial), ModelOf(encoded, trial, options));

    /// <summary>
    /// The mean size of the change in a row's scores when a column is averaged out. For a column that has only a term of its own,
    /// that is the mean size of the term.
    /// </summary>
    public static double Importance(TableProblem encoded, TableModel model, string name)
    {
        var training = encoded.Rows;
        int[] sample = RowSample.Of(training.RowCount, ImportanceRows);
        int[] rows = [.. sample.SelectMany(row => Enumerable.Repeat(row, 1 + Substitutes))];

        // Of each row's repeats, the first keeps its own cell. The others take cells from all over the column.
        var cells = encoded.Design.Encodings.First(encoding => encoding.Column.Name == name).Column.Values;
        int[] byValue = [.. sample.OrderBy(row => cells.Span[row])];
        int[] octiles = [.. Enumerable.Range(0, Substitutes).Select(k => byValue[(2 * k + 1) * byValue.Length / (2 * Substitutes)])];
        int[] donors = [.. sample.SelectMany(row => octiles.Prepend(row))];

        var terms = model.Terms.Where(term => term.Columns.Contains(name)).ToList();
        var read = training.Candidates.Where(candidate => terms.Exists(term => term.Columns.Contains(candidate.Name)));
        var table = new FeatureTable(read.Select(candidate => candidate.Column.TakeRows(candidate.Name == name ? donors : rows)));
        int scoreCount = model.Intercepts.Count;
        double[] scores = new double[rows.Length * scoreCount];
        terms.ForEach(term => term.AddTo(scores, new(table, isTrusted: true)));

        double Change(int index, int score)
        {
            double Score(int repeat) => scores[(index * (1 + Substitutes) + repeat) * scoreCount + score];
            return Math.Abs(Score(0) - Enumerable.Range(1, Substitutes).Average(Score));
        }

        double[] changes = [.. sample.Select((_, index) => Enumerable.Range(0, scoreCount).Average(score => Change(index, score)))];
        return Spread.Of(changes, training.Weights is { } weights ? FeatureColumn.Gather<double>(weights, sample) : null).Mean;
    }

    /// <summary>The held-out squared error is scaled to the additive criterion's weight, so that the two can be compared.</summary>
    private static SubsetEvaluation Evaluate(Problem problem, SubsetEvaluation additive, Trial trial)
    {
        var constraints = problem.Constraints;
        int[] subset = Input.SubsetOf(trial.Shape.Columns.Select(j => constraints.Inputs[j]));
        Debug.Assert(constraints.Allows(subset), "The limits hold for all that the model reads.");

        var folds = trial.Fit.Folds;
        double scale = additive.FoldWeights.Sum() / folds.Sum(fold => fold.Weight);
        double[] losses = Array.ConvertAll(folds, fold => scale * problem.LossUnit * fold.SquaredError);
        double[] weights = Array.ConvertAll(folds, fold => scale * fold.Weight);
        return new(subset, models: [], losses, weights, constraints) { Error = double.NaN, IsInDoubt = false };
    }

    private static TableModel ModelOf(TableProblem encoded, Trial trial, TableOptions options)
    {
        var design = trial.Fit.Design;
        var (coefficients, means) = trial.Fit.Solution!;
        double[][] effects = Array.ConvertAll(coefficients, ofScore => InUnits(ofScore[design.LinearCount..]));
        double[] meanGaussians = means[design.LinearCount..];
        double[] meanEffects = Array.ConvertAll(effects, ofScore => TensorPrimitives.Dot<double>(ofScore, meanGaussians));
        var linear = coefficients.Select((ofScore, score) => new SubsetModel(
            design.Subset,
            InUnits([.. design.Scales.Select((scale, j) => scale * ofScore[1 + j])]),
            design.Origins,
            Level: design.TargetOrigin + design.TargetUnit * ofScore[0] + meanEffects[score]));
        var (intercepts, terms) = encoded.Design.Decode([.. linear]);

        var basis = design.Bases.Single();
        string[] names = Array.ConvertAll(trial.Shape.Joint, j => encoded.Design.Inputs[j].Name);
        double[] offsets = Array.ConvertAll(meanEffects, mean => -mean);
        terms.Add(new InteractionTerm(names, basis.Space.Axes, basis.Landmarks, basis.Sharpness, effects, offsets));
        return FinalFit.Assemble(encoded.Rows, intercepts, terms, trial.HeldOut.Link, options);

        double[] InUnits(double[] values) => Array.ConvertAll(values, value => design.TargetUnit * value);
    }
}
