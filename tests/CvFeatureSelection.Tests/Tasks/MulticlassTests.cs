namespace CvFeatureSelection.Tests.Tasks;

public class MulticlassTests
{
    private static readonly Table Iris = Table.Load("iris.csv");
    private static readonly CvMulticlassSelector Selector = new();

    private enum Species { Virginica, Setosa, Versicolor }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Nested_accuracy_on_iris_is_at_least_93_per_cent(bool hinge)
    {
        var estimate = new NestedCrossValidation().Evaluate(Selector.WithHingeLoss(hinge), Iris.X, Iris.Y);

        estimate.Accuracy.Mean.Should().BeGreaterThanOrEqualTo(0.93);
        estimate.LogLoss.Mean.Should().BeLessThan(0.2);
        estimate.HeldOutRows.SelectMany(rows => rows.CountBy(i => Iris.Y[i])).Should().OnlyContain(count => count.Value == 10);
    }

    [Fact]
    public void Middle_class_is_not_masked_as_it_is_by_the_greatest_score()
    {
        var model = Selector.Fit(Iris.X, Iris.Y).Model;
        double[][] middle = [.. Iris.X.Where((_, i) => Iris.Y[i] == 1)];

        model.DecisionFunction(middle).Count(scores => scores[1] == scores.Max()).Should().BeLessThan(40);
        model.Predict(middle).Count(label => label == 1).Should().BeGreaterThan(46);
    }

    /// <summary><c>CalibrationTests</c> proves the fit itself; here it is given the oracle's scores.</summary>
    [Fact]
    public void Probabilities_are_fitted_to_the_held_out_scores()
    {
        var result = Selector.WithFolds(FoldScheme.Stratified(3).Repeat(2)).Fit(Iris.X, Iris.Y);
        double[][] targets = [.. Enumerable.Range(0, 3).Select(c => Array.ConvertAll(Iris.Y, label => label == c ? 1.0 : -1))];
        var oracle = new Naive(Iris.X, null, Split.Around(150, result.HeldOutRows)) { Targets = targets };
        var columns = oracle.Score(result.SelectedIndices).Columns;
        double[][] scores = [.. columns.Select(column => column.HeldOutScores.SelectMany(fold => fold).ToArray())];

        var heldOut = new CalibrationData(scores, [.. result.HeldOutRows.SelectMany(rows => rows)], Iris.Y, 3, null);
        var expected = MultinomialCalibration.Fit(heldOut, Deadline.Never).Softmax;

        result.Model.PredictProbability(Iris.X).SelectMany(row => row)
            .ShouldBeNear(result.Model.DecisionFunction(Iris.X).SelectMany(row => expected.Probabilities(row)), 1e-3);
    }

    [Fact]
    public void Labels_come_back_in_their_own_type_and_order()
    {
        int[] expected = Selector.Fit(Iris.X, Iris.Y).Model.Predict(Iris.X);
        Check(["b", "B", "a"], ["B", "a", "b"]);
        Check([10, 9, -0.5], [-0.5, 9, 10]);
        Check([Species.Setosa, Species.Versicolor, Species.Virginica], Enum.GetValues<Species>());

        void Check<T>(T[] labels, T[] inOrder)
        {
            var fitted = Selector.Fit(Iris.X, Rows.Take(labels, Iris.Y)).Model;
            var model = Cultures.In("sv-SE", () => MulticlassModel.FromJson<T>(fitted.ToJson()));

            model.Classes.Should().Equal(inOrder);
            model.Predict(Iris.X).Should().Equal(Rows.Take(labels, expected));
            model.PredictProbability(Iris.X[0]).Should().Equal(fitted.PredictProbability(Iris.X[0]));
            model.PredictProbability(Iris.X[0])[Array.IndexOf(inOrder, labels[0])].Should().BeGreaterThan(0.99);
        }
    }

    [Fact]
    public void Labels_without_an_order_are_ordered_by_their_text()
    {
        object[] labels = ["x", 2, 'a'];

        Selector.Fit(Iris.X, Rows.Take(labels, Iris.Y)).Model.Classes.Should().Equal(2, 'a', "x");
    }

    [Theory]
    [InlineData("small hinge 100")]
    [InlineData("small squared 100")]
    public void Two_classes_give_the_two_class_subset_at_twice_its_loss(string name)
    {
        var expected = ReferenceCase.All.Single(reference => reference.ToString() == name);
        var table = Table.Load(expected.File);

        var result = Selector.WithHingeLoss(expected.IsHinge).WithFoldAssignment(table.Folds).Fit(table.X, table.Y);

        result.SelectedIndices.Should().Equal(expected.Selected);
        result.CrossValidationLoss.ShouldBeNear(2 * expected.CrossValidationLoss, 1e-7);
    }

    [Fact]
    public void Class_with_one_row_is_ordinary_and_stays_rare()
    {
        int[] labels = [.. Iris.Y[..149], 3];

        var result = Selector.Fit(Iris.X, labels);

        result.Status.Should().Be(SelectionStatus.Optimal);
        Metrics.Accuracy(labels, result.Model.Predict(Iris.X)).Should().BeGreaterThan(0.94);
        result.Model.PredictProbability(Iris.X).Sum(row => row[3]).Should().BeInRange(0.5, 2);
    }

    [Fact]
    public void Class_unseen_in_an_outer_fold_is_a_mistake_that_does_not_swamp_the_log_loss()
    {
        int[] labels = [.. Iris.Y[..149], 3];

        var estimate = new NestedCrossValidation().Evaluate(Selector, Iris.X, labels);

        estimate.RowsOfUnseenClasses.Should().Be(1);
        estimate.LogLoss.Mean.Should().BeLessThan(0.2);
        estimate.BalancedAccuracy.Values.Should().ContainSingle(accuracy => accuracy <= 0.75);
        estimate.ToString().Should().Contain("unseen in training: 1.");
    }

    [Fact]
    public void Balanced_class_weights_get_a_rare_class_predicted_without_inflating_its_probability()
    {
        var data = SyntheticData.Generate(3000, 4);
        int[] labels = [.. data.Values.Select((value, i) => value > 1.5 ? 2 : (data.Y[i] + 1) / 2)];
        double Recall(MulticlassModel<int> fitted) =>
            data.X.Where((_, i) => labels[i] == 2).Average(row => fitted.Predict(row) == 2 ? 1 : 0);

        var plain = Selector.Fit(data.X, labels).Model;
        var model = MulticlassModel.FromJson<int>(Selector.WithBalancedClassWeights().Fit(data.X, labels).Model.ToJson());

        Recall(plain).Should().BeLessThan(0.3);
        Recall(model).Should().BeGreaterThan(0.7);
        plain.DecisionWeights.Should().Equal(1, 1, 1);
        model.DecisionWeights.ShouldBeNear(model.Classes.Select(c => 1000.0 / labels.Count(label => label == c)));
        model.PredictProbability(data.X).Sum(row => row[2]).ShouldBeNear(labels.Count(label => label == 2), 0.05);
    }

    [Fact]
    public void Labels_that_cannot_be_classes_are_refused_with_the_cure()
    {
        var diabetes = TargetCase.Named("diabetes squared 100");
        var tall = SyntheticData.Generate(6000, 1);
        var rows = Enumerable.Range(0, 6000).ToList();

        Fails.With(() => Selector.Fit(Iris.X, [.. Iris.Y.Select((_, i) => $"row {i}")]), "*150 different values in 150 rows*like an id*");
        Fails.With(() => Selector.Fit(diabetes.Data.X, diabetes.Values), "*214 different values*like a number*CvRegressionSelector*");
        Fails.With(() => Selector.Fit(Iris.X[..6], [1, 2, 3, 4, 5, 5]), "*like a number or an id*");
        Fails.With(() => Selector.Fit(tall.X, rows.ConvertAll(i => i % 30 / 10.0)), "*30 different values*like a number*");
        Fails.With(() => Selector.Fit(tall.X, rows.ConvertAll(i => i % 101)), "*like a number*names that are not numbers*");
        Fails.With(() => Selector.Fit(tall.X, rows.ConvertAll(i => $"c{i % 1001}")), "*at most 1000 classes*");
        Fails.With(() => Selector.Fit(Iris.X[..3], ["a", null, "b"]), "The label of row 1 is null*");
        Fails.With(() => Selector.Fit(Iris.X[..3], [1, 2, double.NaN]), "The label of row 2 is NaN*");
    }

    [Fact]
    public void Forty_classes_are_told_apart()
    {
        var noise = SyntheticData.Generate(400, 8, correlation: 0);
        int[] labels = [.. noise.Y.Select((_, i) => i % 40)];
        double[][] rows = [.. noise.X.Select((row, i) => row.Select((value, j) => 0.1 * value + (labels[i] >> j & 1)).ToArray())];

        var result = Selector.Fit(rows, labels);

        result.SelectedIndices.Should().Equal(0, 1, 2, 3, 4, 5);
        Metrics.Accuracy(labels, result.Model.Predict(rows)).Should().BeGreaterThan(0.99);
        result.ToString().Should().Contain("the first 8 of 40");
    }

    [Fact]
    public void Summary_has_a_column_of_weights_for_each_class()
    {
        var result = TargetCase.Named("iris squared 100").Multiclass.Fit(Iris.X, Rows.Take(["setosa", "versicolor", "virginica"], Iris.Y));

        result.ToString().Should().MatchRegex(@"setosa +versicolor +virginica\s+x1 +0\.572737 +-0\.923419 +0\.350682");
    }
}
