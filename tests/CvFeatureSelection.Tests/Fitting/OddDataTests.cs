namespace CvFeatureSelection.Tests.Fitting;

/// <summary>Data that is legal, however odd, and must give the oracle's answer.</summary>
public class OddDataTests
{
    public static TheoryData<bool, bool> LossesAndScalings => new() { { false, false }, { false, true }, { true, false }, { true, true } };

    private static RandomProblem Data(bool hinge, bool standardize, int rows = 40, int features = 4, int folds = 4) =>
        RandomProblem.Ordinary(9, rows, features, folds) with { Hinge = hinge, Standardize = standardize };

    [Theory]
    [MemberData(nameof(LossesAndScalings))]
    public void Constant_column_is_never_selected(bool hinge, bool standardize)
    {
        // Column 1 differs by round-off alone, and that round-off gives the label away.
        var data = Data(hinge, standardize).WithColumn(3, (_, _) => 0);
        data = data.WithColumn(1, (_, i) => data.Y[i] > 0 ? 0.1 + 0.2 : 0.3);

        var result = Check(data);

        result.SelectedIndices.Should().NotContain([1, 3]);
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.ConstantColumn).Which.Features.Should().Equal(1, 3);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 1e-3)]
    [InlineData(3, 0)]
    [InlineData(5, 2)]
    public void Column_constant_in_one_training_set_has_weight_0_there(int folds, double level)
    {
        for (int fold = 0; fold < folds; fold++)
        {
            var data = Data(hinge: false, standardize: true, folds: folds).Weighted(fold);
            data = data.WithColumn(0, (row, i) => data.Folds[i] == fold ? row[0] + 1000 : level);

            var result = data.Configure(new CvLsSvmSelector()).WithRequiredFeatures(0).Fit(data.X, data.Y);

            result.FoldModels[fold].Weights[0].Should().Be(0);
            result.ShouldBe(data.Naive.Rank(subset => subset.Contains(0)).First());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void Column_that_wakes_late_is_read_correctly_forward_in_time(double early)
    {
        var data = Data(hinge: false, standardize: true, rows: 63).WithColumn(0, (row, i) => i < 21 ? early * row[0] : row[0] + 1000);
        int[] rows = [.. Enumerable.Range(0, 63)];
        var oracle = data.Naive with { Splits = [new(rows[..21], rows[21..42]), new(rows[..42], rows[42..])] };

        var scored = data.Configure(new CvLsSvmSelector()).WithFolds(FoldScheme.ForwardInTime(2)).Evaluate(data.X, data.Y, [0, 2]);

        scored.FoldLosses.ShouldBeNear(oracle.Score([0, 2]).FoldLosses);
    }

    [Theory]
    [MemberData(nameof(LossesAndScalings))]
    public void Of_duplicate_columns_the_lower_index_wins(bool hinge, bool standardize)
    {
        var data = Data(hinge, standardize).WithColumn(3, (row, _) => row[0]);

        var result = Check(data);

        (result.Mask[3] && !result.Mask[0]).Should().BeFalse();
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.DuplicateColumns).Which.Features.Should().Equal(0, 3);
    }

    [Fact]
    public void Duplicates_are_found_far_apart_and_whatever_the_sign_of_zero()
    {
        var data = RandomProblem.Ordinary(3, features: 11)
            .WithColumn(1, (row, _) => row[1] > 0 ? 1 : 0.0).WithColumn(10, (row, _) => row[1] > 0 ? 1 : -0.0);

        data.Fit().Warnings.Should().ContainSingle(w => w.Kind == WarningKind.DuplicateColumns).Which.Features.Should().Equal(1, 10);
    }

    [Theory]
    [MemberData(nameof(LossesAndScalings))]
    public void One_feature_or_more_features_than_rows_is_ordinary(bool hinge, bool standardize)
    {
        Check(Data(hinge, standardize, features: 1));
        Check(Data(hinge, standardize, rows: 6, features: 9, folds: 3)).Warnings.Should().Contain(w => w.Kind == WarningKind.TooFewRows);
    }

    [Theory]
    [MemberData(nameof(LossesAndScalings))]
    public void Column_with_mean_1e7_is_as_good_as_centred(bool hinge, bool standardize)
    {
        var data = Data(hinge, standardize);
        var shifted = data.WithColumn(0, (row, _) => row[0] + 1e7).WithColumn(2, (row, _) => row[2] - 1e7);

        Check(shifted).Model.DecisionFunction(shifted.X).ShouldBeNear(data.Fit().Model.DecisionFunction(data.X), 1e-7);
    }

    [Theory]
    [InlineData(1e-14)]
    [InlineData(1e-200)]
    [InlineData(1e90)]
    public void Units_do_not_matter_when_standardising(double unit)
    {
        var data = Data(hinge: true, standardize: true);
        var scaled = data.WithColumn(0, (row, _) => row[0] * unit).WithColumn(2, (row, _) => row[2] * unit);
        var selector = data.Configure(new CvSvmSelector()).WithAutoGamma();
        var expected = selector.Fit(data.X, data.Y);

        var result = selector.Fit(scaled.X, data.Y);

        result.SelectedIndices.Should().Equal(expected.SelectedIndices).And.Contain(0);
        result.CrossValidationLoss.ShouldBeNear(expected.CrossValidationLoss);
        result.Model.DecisionFunction(scaled.X).ShouldBeNear(expected.Model.DecisionFunction(data.X));
        result.Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(double.Epsilon)]
    [InlineData(1e-300)]
    [InlineData(double.MaxValue)]
    public void Extreme_gamma_gives_the_limiting_answer(double gamma)
    {
        var data = Data(hinge: false, standardize: false);

        (data with { Gamma = gamma }).Fit().ShouldBe((data.Naive with { Gamma = Math.Clamp(gamma, 1e-30, 1e30) }).Rank().First());
    }

    [Fact]
    public void Unequal_scales_get_a_warning_that_names_both_columns()
    {
        var data = Data(hinge: true, standardize: false).WithColumn(0, (row, _) => row[0] * 1e4).WithColumn(2, (row, _) => row[2] / 100);

        var warning = Check(data).Warnings.Should().ContainSingle().Subject;

        warning.Kind.Should().Be(WarningKind.UnequalScales);
        warning.Message.Should().Match("*column 0*column 2*standardisation*");
    }

    [Fact]
    public void Winning_empty_subset_gets_a_warning_and_predicts_the_commoner_class()
    {
        int[] y = [1, 1, 1, 1, -1, -1];
        var data = new RandomProblem(Rows.Column([1, -1, 1, -1, -1, 1]), y, [0, 1, 0, 1, 0, 1]);

        var result = Check(data);

        result.Warnings.Should().ContainSingle().Which.Kind.Should().Be(WarningKind.EmptySubset);
        result.Model.Predict(data.X).Should().OnlyContain(label => label == 1);
        result.Transform(data.X).Should().HaveCount(6).And.OnlyContain(row => row.Length == 0);
    }

    private static CvSelectionResult<int> Check(RandomProblem data)
    {
        var result = data.Fit();
        result.ShouldBe(data.Naive.Rank().First());
        return result;
    }
}
