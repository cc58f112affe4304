using System.Globalization;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tests.Baselines;

public sealed class CvSvmContract : SelectorContract<CvSvmSelector>;

public sealed class CvLsSvmContract : SelectorContract<CvLsSvmSelector>;

public sealed class L1SvmContract : SelectorContract<L1SvmSelector>;

public sealed class SvmRfeContract : SelectorContract<SvmRfeSelector>;

public sealed class LrAicContract : SelectorContract<LrAicSelector>;

public sealed class LrBicContract : SelectorContract<LrBicSelector>;

/// <summary>What all six methods promise. Of the six features, 1 and 4 carry the signal.</summary>
public abstract class SelectorContract<T>
    where T : FeatureSelector<T>, new()
{
    private readonly T selector = new();
    private readonly double[][] x = Draw(80, 0).X;
    private readonly int[] y = Draw(80, 0).Y;

    [Fact]
    public void Planted_features_are_found_and_predict_new_rows()
    {
        var (result, fresh) = (selector.Fit(x, y), Draw(2000, 1));

        result.Model.Weights[1].Should().BePositive();
        result.Model.Weights[4].Should().BeNegative();
        Metrics.Auc(fresh.Y, result.Model.DecisionFunction(fresh.X), 1).Should().BeGreaterThan(0.85);
        Metrics.Accuracy(fresh.Y, result.Model.Predict(fresh.X)).Should().BeGreaterThan(0.75);
    }

    [Fact]
    public void Mask_indices_names_weights_and_transform_agree()
    {
        string[] names = ["a", "b", "c", "d", "e", "f"];

        var result = selector.Fit(new FeatureMatrix(x, names), y);

        result.Mask.Should().Equal(result.Model.Weights.Select(weight => weight != 0));
        result.SelectedIndices.Should().Equal(Enumerable.Range(0, 6).Where(j => result.Mask[j]));
        result.SelectedNames.Should().Equal(names.Where((_, j) => result.Mask[j]));
        result.Transform(x)[7].Should().Equal(x[7].Where((_, j) => result.Mask[j]));
        result.Method.Should().Be(selector.Name);
    }

    [Fact]
    public void Input_is_left_unchanged()
    {
        selector.WithStandardization().Fit(x, y);

        x.SelectMany(row => row).Should().Equal(Draw(80, 0).X.SelectMany(row => row));
        y.Should().Equal(Draw(80, 0).Y);
    }

    [Fact]
    public void Options_make_copies_and_thread_count_changes_nothing()
    {
        var before = selector.WithThreads(1).Fit(x, y);
        selector.WithSeed(5).WithFolds(3).WithStandardization().WithPositiveLabel(-1).Should().NotBeSameAs(selector);

        var after = new SelectionResult<int>[3];
        Parallel.For(0, 3, k => after[k] = selector.WithThreads(k + 2).Fit(x, y));

        after.Should().AllSatisfy(result => result.Model.Weights.Should().Equal(before.Model.Weights));
    }

    [Fact]
    public void Labels_come_back_in_their_own_type_and_the_positive_one_can_be_set()
    {
        string[] words = Array.ConvertAll(y, label => label > 0 ? "ill" : "well");
        var numbers = selector.Fit(x, y);

        var (byOrder, named) = (selector.Fit(x, words), selector.WithPositiveLabel("ill").Fit(x, words));

        (byOrder.Model.PositiveLabel, named.Model.PositiveLabel).Should().Be(("well", "ill"));
        named.Model.Weights.Should().Equal(numbers.Model.Weights);
        byOrder.Model.Weights.Should().Equal(numbers.Model.Weights, (actual, weight) => Math.Abs(actual + weight) < 1e-6);
        byOrder.Model.Predict(x).Should().Equal(numbers.Model.Predict(x).Select(label => label > 0 ? "ill" : "well"));
    }

    [Fact]
    public void Constant_columns_are_never_selected()
    {
        double[][] padded = [.. x.Select((row, i) => (double[])[.. row, 3, y[i] > 0 ? 0.3 : 0.1 + 0.2])];

        var result = selector.WithStandardization().Fit(padded, y);

        result.SelectedIndices.Should().Equal(selector.WithStandardization().Fit(x, y).SelectedIndices);
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.ConstantColumn).Which.Features.Should().Equal(6, 7);
    }

    [Fact]
    public void Only_constant_columns_give_the_empty_subset_and_the_commoner_class()
    {
        double[][] flat = [.. x.Select(_ => new[] { 1.0, 0 })];

        var result = selector.Fit(flat, [.. y.Select((_, i) => i % 4 == 0)]);

        result.SelectedIndices.Should().BeEmpty();
        result.Model.Predict(flat).Should().OnlyContain(label => !label);
        result.Warnings.Should().Contain(warning => warning.Kind == WarningKind.EmptySubset);
    }

    [Fact]
    public void Column_that_varies_in_one_row_only_does_no_harm()
    {
        double[][] padded = [.. x.Select((row, i) => (double[])[.. row, i == 0 ? 1 : 0])];

        var result = selector.WithStandardization().Fit(padded, y);

        result.SelectedIndices.Should().Contain([1, 4]);
        result.Model.DecisionFunction(padded).Should().OnlyContain(score => Math.Abs(score) < 100);
    }

    [Fact]
    public void Duplicate_columns_are_reported_and_do_no_harm()
    {
        double[][] doubled = [.. x.Select(row => (double[])[.. row, row[1]])];

        var result = selector.Fit(doubled, y);

        result.SelectedIndices.Should().Contain([1, 4]);
        Metrics.Auc(y, result.Model.DecisionFunction(doubled), 1).Should().BeGreaterThan(0.85);
        result.Warnings.Should().ContainSingle().Which.Features.Should().Equal(1, 6);
    }

    [Fact]
    public void One_feature_is_enough() => selector.Fit(x.Select(row => row[1..2]).ToArray(), y).SelectedIndices.Should().Equal(0);

    [Fact]
    public void More_features_than_rows_are_fitted()
    {
        var wide = SyntheticData.Generate(12, 14, correlation: 0);
        int[] labels = [.. wide.Y.Select((_, i) => i % 2)];
        double[][] rows = [.. wide.X.Select((row, i) => (double[])[.. row[..13], 10 * labels[i] + row[13]])];

        var result = selector.Fit(rows, labels);

        result.SelectedIndices.Should().Contain(13);
        result.Model.Predict(rows).Should().Equal(labels);
    }

    [Theory]
    [InlineData(false, 1, 1e7)]
    [InlineData(true, 1, 1e7)]
    [InlineData(true, 1e-14, 0)]
    [InlineData(true, 1e-200, 0)]
    [InlineData(true, 1e90, 0)]
    public void Origin_never_matters_nor_do_units_when_standardising(bool standardize, double unit, double origin)
    {
        double[][] moved = [.. x.Select(row => row.Select((value, j) => j < 3 ? origin + unit * value : value).ToArray())];
        var expected = selector.WithStandardization(standardize).Fit(x, y);

        var result = selector.WithStandardization(standardize).Fit(moved, y);

        result.SelectedIndices.Should().Equal(expected.SelectedIndices);
        result.Model.DecisionFunction(moved).Should().Equal(expected.Model.DecisionFunction(x), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause_and_place()
    {
        void ShouldRefuse(double[][] rows, int[] labels, string message) =>
            selector.Invoking(s => s.Fit(rows, labels)).Should().Throw<ArgumentException>().WithMessage(message);

        ShouldRefuse(x, y[1..], "*80 rows*79 labels*");
        ShouldRefuse(x, new int[80], "*only one class*");
        ShouldRefuse(x, [.. y[..79], 2], "Row 79 has a third class*");
        ShouldRefuse([.. x[..79], [1]], y, "*row 79 has 1 values*");
        x[17][2] = double.NaN;
        ShouldRefuse(x, y, "Row 17, column 2 is NaN*");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Stopped_fit_returns_a_usable_model_and_admits_that_it_is_unfinished(bool cancel)
    {
        var data = SyntheticData.Generate(100);

        var result = (cancel ? selector : selector.WithTimeLimit(TimeSpan.Zero)).Fit(data.X, data.Y, new CancellationToken(cancel));

        result.Model.DecisionFunction(data.X).Should().OnlyContain(score => double.IsFinite(score));
        result.ToString().Should().MatchRegex(cancel ? "[Cc]ancelled" : "TimeLimit|time limit");
    }

    [Fact]
    public void Logger_hears_the_start_the_warnings_and_the_end()
    {
        var log = new List<(LogLevel Level, string Text)>();

        selector.WithLogger(new CallbackLogger((level, text) => log.Add((level, text))))
            .Fit(x.Select(row => (double[])[.. row, 1]).ToArray(), y);

        log.RemoveAll(entry => entry.Level == LogLevel.Debug);
        log.Select(entry => entry.Level).Should().Equal(LogLevel.Information, LogLevel.Warning, LogLevel.Information);
        log[0].Text.Should().StartWith($"{selector.Name}: selecting from 7 features on 80 rows");
    }

    [Fact]
    public void Summary_names_the_features_and_ignores_the_culture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = "§";
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            selector.Fit(x, y).ToString().Should().StartWith(selector.Name).And.ContainAll("x1", "x4").And.NotContain("§");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static SyntheticData Draw(int rows, int seed) =>
        SyntheticData.Generate(rows, trueWeights: [0, 1, 0, 0, -1, 0], signalToNoise: 4, seed: seed);
}
