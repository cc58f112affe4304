namespace CvFeatureSelection.Tests.Tasks;

public class RegressionTests
{
    private static readonly SyntheticData Data = SyntheticData.Generate(40, 4);
    private static readonly CvRegressionSelector Selector = new();

    [Theory]
    [InlineData("diabetes squared 100")]
    [InlineData("diabetes absolute 0.1 standardised")]
    public void Unit_and_origin_of_the_target_change_only_the_units_of_the_answer(string name)
    {
        var expected = TargetCase.Named(name);
        foreach (var (unit, origin) in new[] { (1e-12, 0), (1e12, 0), (-1, 0), (1, 1e12), (1e-12, 1e9) })
        {
            var result = expected.Regression.Fit(expected.Data.X, [.. expected.Values.Select(y => unit * (origin + y))]);

            double lossUnit = expected.Loss == "squared" ? unit * unit : Math.Abs(unit);
            result.Status.Should().Be(SelectionStatus.Optimal);
            result.SelectedIndices.Should().Equal(expected.Selected);
            (result.CrossValidationLoss / lossUnit).ShouldBeNear(expected.CrossValidationLoss, 1e-7);
            (result.LowerBound / lossUnit).ShouldBeNear(expected.CrossValidationLoss, 1e-7);
            expected.Selected.Select(j => result.Model.Weights[j] / unit).ShouldBeNear(expected.SelectedWeights[0], 1e-6);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Target_without_noise_is_recovered(bool absolute)
    {
        double[] values = [.. Data.X.Select(row => 5 + 2 * row[0] - 3 * row[3])];

        var result = Selector.WithAbsoluteLoss(absolute).WithGamma(1e6).WithMaxFeatures(2).Fit(Data.X, values);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Model.Weights.Append(result.Model.Bias).ShouldBeNear([2, 0, 0, -3, 5], 1e-6);
    }

    [Theory]
    [InlineData(double.NaN, "The target of row 7 is NaN. Drop the rows*")]
    [InlineData(double.NegativeInfinity, "The target of row 7 is -Infinity.*")]
    [InlineData(1e200, "The target of row 7 is 1E+200. Rescale*")]
    public void Unusable_value_is_named_by_its_row(double value, string message)
    {
        double[] values = [.. Data.Values];
        values[7] = value;

        Fails.With(() => Selector.Fit(Data.X, values), message);
        Fails.With(() => Selector.Evaluate(Data.X, values, [0]), message);
        Fails.With(() => Selector.ExportModel(Data.X, values, "never.lp"), message);
        Fails.With(() => new NestedCrossValidation().Evaluate(Selector, Data.X, values), message);
    }

    [Fact]
    public void Target_that_varies_only_by_round_off_or_in_rows_without_weight_is_constant()
    {
        double[] blurred = [.. Data.Y.Select(label => label > 0 ? 0.3 : 0.1 + 0.2)];
        var positivesOnly = Selector.WithSampleWeights(Data.Y.Select(label => label > 0 ? 1.0 : 0));

        Fails.With(() => Selector.Fit(Data.X, blurred), "The target is constant: it is 0.3 in every row*");
        Fails.With(() => positivesOnly.Fit(Data.X, [.. Data.Y.Select(label => (double)label)]), "*1 in every row that has weight*");
    }

    [Fact]
    public void Nested_scores_are_those_of_fits_to_the_outer_training_rows()
    {
        double[] weights = [.. Data.Y.Select((_, i) => 1.0 + i % 2)];

        var estimate = new NestedCrossValidation().WithFolds(4).Evaluate(Selector.WithSampleWeights(weights), Data.X, Data.Values);

        foreach (var (k, (training, heldOut)) in Split.Around(40, estimate.HeldOutRows).Index())
        {
            var model = Selector.WithSampleWeights(Rows.Take(weights, training))
                .Fit(Rows.Take(Data.X, training), Rows.Take(Data.Values, training)).Model;
            double Mean(Func<int, double> value) => heldOut.Sum(i => weights[i] * value(i)) / heldOut.Sum(i => weights[i]);
            double Error(int i) => Data.Values[i] - model.Predict(Data.X[i]);
            double squared = Mean(i => Error(i) * Error(i));
            double variance = Mean(i => Data.Values[i] * Data.Values[i]) - Math.Pow(Mean(i => Data.Values[i]), 2);

            estimate.RootMeanSquaredError.Values[k].ShouldBeNear(Math.Sqrt(squared));
            estimate.MeanAbsoluteError.Values[k].ShouldBeNear(Mean(i => Math.Abs(Error(i))));
            estimate.RSquared.Values[k].ShouldBeNear(1 - squared / variance);
        }

        estimate.ToString().Should().MatchRegex(@"^CV-Regression over 4 outer folds: R² .+, RMSE .+, MAE .+ features\.");
    }

    [Fact]
    public void Nested_folds_keep_the_selectors_groups_apart()
    {
        var grouped = Selector.WithFolds(FoldScheme.Grouped(3, Data.Y.Select((_, i) => i / 4)));

        var estimate = new NestedCrossValidation().Evaluate(grouped, Data.X, Data.Values);

        estimate.HeldOutRows.SelectMany(rows => rows.CountBy(i => i / 4)).Should().HaveCount(10).And.OnlyContain(group => group.Value == 4);
    }
}
