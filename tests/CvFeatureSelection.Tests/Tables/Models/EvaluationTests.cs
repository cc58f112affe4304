using MathNet.Numerics.Statistics;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Models;

public class EvaluationTests
{
    private static readonly TableSelector Estimating = new TableSelector().WithThreads(1).WithRepeats(1).WithInteractionCheck(false);

    /// <summary>Its score is the cell of x, and for classes that is also the log-odds.</summary>
    private static TableModel ByHand(bool ofClasses, string options = null) => TableModel.FromJson($$"""
        {
          "format": "CvFeatureSelection.TableModel", "version": 1, "task": "{{(ofClasses ? "binary" : "regression")}}", "label": "y",
          "classes": ["no", "yes"], "baseRates": [0.5, 0.5], "cuts": [0.5, 0.5], "calibration": { "slope": 1, "intercept": 0 },
          "intercepts": [0],
          "terms": [{ "kind": "curve", "columns": ["x"], "knots": [0, 1], "effects": [[0, 1]], "missing": [0], "extrapolates": true,
            "read": { "as": "number", "unit": "", "decimalComma": false, "takesBooleans": false, "missingWords": [] } }],
          "metadata": {},
          "training": { "library": "", "dataHash": "", "modelDataHash": "", "rows": 0,
            "options": { {{options}} }, "status": "", "columns": [] }
        }
        """);

    private static FeatureTable Drawn(bool ofClasses, int seed, int count = 200)
    {
        var random = new Random(seed);
        double[] x = Normals(random, count);
        var y = ofClasses
            ? FeatureColumn.FromText("y", x.Select(odds => random.NextDouble() < 1 / (1 + Math.Exp(-odds)) ? "yes" : "no"))
            : Numbers("y", x.Zip(Normals(random, count), (signal, noise) => signal + noise));
        return new(Numbers("x", x), y);
    }

    [Fact]
    public void Two_classes_are_scored_as_by_hand()
    {
        var table =
            new FeatureTable(Numbers("x", [-2, -1, 1, 1, 2, 3]), FeatureColumn.FromText("y", ["no", "YES", "0", "true", "yes", null]));

        var evaluation = ByHand(ofClasses: true).Evaluate(table);

        // Of the six pairs, the positive rows win 1, 1.5 and 2.
        evaluation.Score.Should().BeApproximately(4.5 / 6, 1e-12);
        evaluation.Scores.Accuracy.Value.Should().BeApproximately(0.6, 1e-12);
        evaluation.Scores.Accuracy.StandardError.Should().BeApproximately(Math.Sqrt(0.6 * 0.4 / 4), 1e-12);
        evaluation.Scores.BalancedAccuracy.Value.Should().BeApproximately((1 / 2.0 + 2 / 3.0) / 2, 1e-12);
        evaluation.Scores.LogLoss.Value.Should().BeApproximately(new[] { 2, -1, -1, 1, 2 }.Average(m => Math.Log(1 + Math.Exp(-m))), 1e-12);
        evaluation.Rows.Should().Equal(0, 1, 2, 3, 4);
        evaluation.Warnings.Of(WarningKind.MissingLabels).Should().Contain("1 row");

        var cut = evaluation.AtCut(0.5);
        (cut.Flagged, cut.Found, cut.FalseAlarms, cut.Precision, cut.CostPerRow(4)).Should().Be((0.6, 2 / 3.0, 0.5, 2 / 3.0, 1));
    }

    [Fact]
    public void Numbers_are_scored_as_by_hand()
    {
        var scores = ByHand(ofClasses: false).Evaluate(new(Numbers("x", [1, 2, 3, 4]), Numbers("y", [1, 3, 3, 1]))).Scores;

        (scores.RSquared.Value, scores.RootMeanSquaredError.Value, scores.MeanAbsoluteError.Value)
            .Should().Be((1 - 10 / 4.0, Math.Sqrt(2.5), 1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Standard_errors_are_the_spread_between_samples(bool ofClasses)
    {
        var model = ByHand(ofClasses);

        var samples = Enumerable.Range(0, 300).SelectMany(seed => model.Evaluate(Drawn(ofClasses, seed)).Scores.ByKey);

        var measures =
            samples.Where(measure => !double.IsNaN(measure.Value.Value)).GroupBy(measure => measure.Key, measure => measure.Value);
        measures.Should().HaveCount(ofClasses ? 4 : 3).And.AllSatisfy(measure =>
            (measure.Average(one => one.StandardError) / measure.Select(one => one.Value).StandardDeviation())
                .Should().BeInRange(0.87, 1.15));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Weights_count_as_copies_and_copies_in_one_group_add_no_certainty(bool ofClasses)
    {
        var rows = Drawn(ofClasses, seed: 0);
        int[] copied = [.. Enumerable.Range(0, rows.RowCount).SelectMany(row => Enumerable.Repeat(row, row % 3))];
        var weights = Numbers("w", Enumerable.Range(0, rows.RowCount).Select(row => row % 3 * 1.0));
        var groups = FeatureColumn.FromText("g", copied.Select(row => $"g{row}"));

        var weighted = ByHand(ofClasses, """ "weightColumn": "w" """).Evaluate(rows.WithColumn(weights));
        var grouped = ByHand(ofClasses, """ "groupColumn": "g" """).Evaluate(rows.TakeRows(copied).WithColumn(groups));

        weighted.Score.Should().BeApproximately(grouped.Score, 1e-12);
        weighted.StandardError.Should().BeApproximately(grouped.StandardError, 1e-12);
        ByHand(ofClasses, """ "weightColumn": "w" """).Evaluate(rows).Warnings.Of(WarningKind.AbsentRole).Should().Contain("'w'");
    }

    [Fact]
    public void True_probabilities_are_calibrated_and_bold_ones_are_not()
    {
        var rows = Drawn(ofClasses: true, seed: 0, count: 5000);
        var bold = rows.WithColumn(Numbers("x", rows["x"].Numbers.ToArray().Select(odds => 3 * odds)));
        static double Worst(IEnumerable<CalibrationBin> bins) =>
            bins.Max(bin => Math.Abs(bin.Observed - bin.Predicted) / bin.StandardError);

        var bins = ByHand(ofClasses: true).Evaluate(rows).Calibration();

        bins.Select(bin => bin.RowCount).Should().Equal(Enumerable.Repeat(500, 10));
        Worst(bins).Should().BeLessThan(3);
        Worst(ByHand(ofClasses: true).Evaluate(bold).Calibration()).Should().BeGreaterThan(10);
    }

    [Theory]
    [InlineData("churn")]
    [InlineData("tier")]
    [InlineData("value")]
    public void Saved_model_is_held_to_what_training_promised(string label)
    {
        var training = Customers(300, label);
        var result = Estimating.Fit(training, label);
        var model = TableModel.FromJson(result.Model.ToJson());
        var fresh = Customers(500, label, seed: 1);

        var evaluation = model.Evaluate(fresh);

        var estimate = result.Estimate.Selected.Score;
        evaluation.Promised.Score.Should().Be(new Measurement(estimate.Mean, estimate.StandardError));
        evaluation.Warnings.Should().BeEmpty();
        evaluation.ToHtml("<later>").Should().Contain("&lt;later&gt;").And.Contain(model.Training.DataHash);
        model.Evaluate(training).Warnings.Kinds().Should().Equal(WarningKind.TrainingRows);
        model.Evaluate(fresh.WithColumn(Customers(500, label, seed: 2)[label])).Warnings.Kinds()
            .Should().Equal(WarningKind.WorseThanPromised);
    }

    [Fact]
    public void Unusable_labels_are_named()
    {
        static FeatureTable Labelled(params string[] labels) =>
            new(Numbers("x", labels.Select(_ => 1.0)), FeatureColumn.FromText("y", labels));

        Fails.With(() => ByHand(true).Evaluate(new(Numbers("x", [1]))), "The table has no label column 'y'*");
        Fails.With(() => ByHand(true).Evaluate(Labelled("yes", "maybe")), "The label 'y' holds 'maybe', first in row 2, but*");
        Fails.With(() => ByHand(true).Evaluate(Labelled("", "NA")), "No row has a value of the label 'y'*");
        Fails.With(() => ByHand(false).Evaluate(Labelled("yes", "no")), "Column 'y' must hold numbers*");
        ByHand(true).Evaluate(Labelled("yes", "yes")).Score.Should().Be(double.NaN);
    }

    [Fact]
    public void Class_that_the_model_lacks_counts_as_wrong()
    {
        var model = Quick.Fit(Customers(100, "tier"), "tier").Model;
        var rows = Customers(10, "tier", seed: 1);
        string[] labels = [.. model.Predict(rows).Labels.Skip(2).Prepend("new").Prepend("new")];

        var evaluation = model.Evaluate(rows.WithColumn(FeatureColumn.FromText("tier", labels)));

        evaluation.Score.Should().BeApproximately(0.8, 1e-12);
        evaluation.Warnings.Of(WarningKind.UnseenCategories).Should().Contain("2 such rows");
    }
}
