using System.Globalization;
using CvFeatureSelection.Tests.Baselines;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tests.Contract;

/// <summary>What every selector promises, whatever its task. Of the six features, 1 and 4 carry the signal.</summary>
public partial class SelectorContract
{
    private readonly double[][] x = Draw(80, 0).X;
    private readonly double[] y = Draw(80, 0).Values;

    public static TheoryData<string> All => [.. Subject.Names];

    [Theory]
    [MemberData(nameof(All))]
    public void Planted_features_are_found_and_predict_new_rows(string name)
    {
        var fresh = Draw(2000, 1);

        var result = Subject.Named(name).Fit(x, y);

        result.Weights[1].Should().BePositive();
        result.Weights[4].Should().BeNegative();
        Metrics.Auc(fresh.Y, result.Scores(fresh.X), 1).Should().BeGreaterThan(0.85);
        result.Predictions(fresh.X).Zip(fresh.Y).Count(row => row.First * row.Second < 0).Should().BeLessThan(500);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Mask_indices_names_weights_and_transform_agree(string name)
    {
        string[] names = ["a", "b", "c", "d", "e", "f"];

        var result = Subject.Named(name).Fit(new FeatureMatrix(x, names), y);

        double[][] transformed = result.Result.Transform(new FeatureMatrix(x));
        result.Mask.Should().Equal(result.Weights.Select(weight => weight != 0));
        result.SelectedIndices.Should().Equal(Enumerable.Range(0, 6).Where(j => result.Mask[j]));
        result.SelectedNames.Should().Equal(names.Where((_, j) => result.Mask[j]));
        transformed[7].Should().Equal(x[7].Where((_, j) => result.Mask[j]));
        ((string)result.Result.Method).Should().Be(name.Split(',')[0]);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Input_is_left_unchanged(string name)
    {
        var subject = Subject.Named(name);
        Array labels = subject.Labels(y);

        subject.Selector.WithStandardization().Fit(new FeatureMatrix(x), (dynamic)labels);

        x.SelectMany(row => row).Should().Equal(Draw(80, 0).X.SelectMany(row => row));
        labels.Cast<object>().Should().Equal(((Array)subject.Labels(Draw(80, 0).Values)).Cast<object>());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Options_make_copies_and_thread_count_changes_nothing(string name)
    {
        var subject = Subject.Named(name);
        var before = subject.With(selector => selector.WithThreads(1)).Fit(x, y);
        object changed = subject.Selector.WithSeed(5).WithFolds(3).WithStandardization();

        var after = new Outcome[3];
        Parallel.For(0, 3, k => after[k] = subject.With(selector => selector.WithThreads(k + 2)).Fit(x, y));

        changed.Should().NotBeSameAs((object)subject.Selector);
        after.Should().AllSatisfy(result => result.Weights.Should().Equal(before.Weights));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Constant_columns_are_never_selected(string name)
    {
        var subject = Subject.Named(name).With(selector => selector.WithStandardization());
        double[][] padded = [.. x.Select((row, i) => (double[])[.. row, 3, y[i] > 0 ? 0.3 : 0.1 + 0.2])];

        var result = subject.Fit(padded, y);

        result.SelectedIndices.Should().Equal(subject.Fit(x, y).SelectedIndices);
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.ConstantColumn).Which.Features.Should().Equal(6, 7);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Only_constant_columns_give_the_empty_subset_and_the_commoner_class_or_the_mean(string name)
    {
        var subject = Subject.Named(name);
        double[][] flat = [.. x.Select(_ => new[] { 1.0, 0 })];
        double expected = subject.Task == TaskKind.Numbers ? -0.5 : -1;

        var result = subject.Fit(flat, [.. y.Select((_, i) => i % 4 == 0 ? 1.0 : -1)]);

        result.SelectedIndices.Should().BeEmpty();
        result.Predictions(flat).ShouldBeNear(y.Select(_ => expected));
        result.Warnings.Should().Contain(warning => warning.Kind == WarningKind.EmptySubset);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Column_that_varies_in_one_row_only_does_no_harm(string name)
    {
        double[][] padded = [.. x.Select((row, i) => (double[])[.. row, i == 0 ? 1 : 0])];

        var result = Subject.Named(name).With(selector => selector.WithStandardization()).Fit(padded, y);

        result.SelectedIndices.Should().Contain([1, 4]);
        result.Scores(padded).Should().OnlyContain(score => Math.Abs(score) < 100);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Duplicate_columns_are_reported_and_do_no_harm(string name)
    {
        double[][] doubled = [.. x.Select(row => (double[])[.. row, row[1]])];

        var result = Subject.Named(name).Fit(doubled, y);

        result.SelectedIndices.Should().Contain([1, 4]);
        Metrics.Auc(Draw(80, 0).Y, result.Scores(doubled), 1).Should().BeGreaterThan(0.85);
        result.Warnings.Should().ContainSingle().Which.Features.Should().Equal(1, 6);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void One_feature_is_enough(string name) =>
        Subject.Named(name).Fit(x.Select(row => row[1..2]).ToArray(), y).SelectedIndices.Should().Equal(0);

    [Theory]
    [MemberData(nameof(All))]
    public void More_features_than_rows_are_fitted(string name)
    {
        var wide = SyntheticData.Generate(12, 14, correlation: 0);
        double[] signs = [.. wide.Y.Select((_, i) => 2.0 * (i % 2) - 1)];
        double[][] rows = [.. wide.X.Select((row, i) => (double[])[.. row[..13], 5 * (signs[i] + 1) + row[13]])];

        var result = Subject.Named(name).Fit(rows, signs);

        result.SelectedIndices.Should().Contain(13);
        result.Predictions(rows).Select(prediction => (double)Math.Sign(prediction)).Should().Equal(signs);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Origin_never_matters_nor_do_units_when_standardising(string name)
    {
        Check(standardize: false, unit: 1, origin: 1e7);
        Check(standardize: true, unit: 1, origin: 1e7);
        Check(standardize: true, unit: 1e-14, origin: 0);
        Check(standardize: true, unit: 1e-200, origin: 0);
        Check(standardize: true, unit: 1e90, origin: 0);

        void Check(bool standardize, double unit, double origin)
        {
            var subject = Subject.Named(name).With(selector => selector.WithStandardization(standardize));
            double[][] moved = [.. x.Select(row => row.Select((value, j) => j < 3 ? origin + unit * value : value).ToArray())];
            var expected = subject.Fit(x, y);

            var result = subject.Fit(moved, y);

            result.SelectedIndices.Should().Equal(expected.SelectedIndices);
            result.Scores(moved).Should().Equal(expected.Scores(x), (a, b) => Math.Abs(a - b) < 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Bad_input_is_refused_with_its_cause_and_place(string name)
    {
        var subject = Subject.Named(name);

        Fails.With(() => subject.Fit(x, y[1..]), "*80 rows*79 labels*");
        Fails.With(() => subject.Fit(x, new double[80]), subject.Task == TaskKind.Numbers ? "*is constant*" : "*only one class*");
        Fails.With(() => subject.Fit((double[][])[.. x[..79], [1]], y), "*row 79 has 1 values*");
        x[17][2] = double.NaN;
        Fails.With(() => subject.Fit(x, y), "Row 17, column 2 is NaN*");
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Stopped_fit_returns_a_usable_model_and_admits_that_it_is_unfinished(string name)
    {
        var subject = Subject.Named(name);
        var data = SyntheticData.Generate(100);

        var cancelled = subject.Fit(data.X, data.Values, new CancellationToken(canceled: true));
        var late = subject.With(selector => selector.WithTimeLimit(TimeSpan.Zero)).Fit(data.X, data.Values);

        cancelled.Predictions(data.X).Concat(late.Predictions(data.X)).Should().OnlyContain(value => double.IsFinite(value));
        cancelled.Summary.Should().MatchRegex("[Cc]ancelled");
        late.Summary.Should().MatchRegex("TimeLimit|time limit");
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Saved_model_predicts_the_same_bits(string name)
    {
        var subject = Subject.Named(name);
        var result = subject.Fit(x, y);
        string json = result.Result.Model.ToJson();

        object loaded = subject.Task switch
        {
            TaskKind.Numbers => RegressionModel.FromJson(json),
            TaskKind.ManyClasses => MulticlassModel.FromJson<int>(json),
            _ => LinearModel.FromJson<int>(json),
        };

        var again = new Outcome(new { Model = loaded });
        again.Scores(x).Should().Equal(result.Scores(x));
        again.Predictions(x).Should().Equal(result.Predictions(x));
        ((string)again.Result.Model.ToJson()).Should().Be(json);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Logger_hears_the_start_the_warnings_and_the_end(string name)
    {
        var log = new List<(LogLevel Level, string Text)>();
        ILogger logger = new CallbackLogger((level, text) => log.Add((level, text)));

        Subject.Named(name).With(selector => selector.WithLogger(logger)).Fit(x.Select(row => (double[])[.. row, 1]).ToArray(), y);

        log.RemoveAll(entry => entry.Level == LogLevel.Debug);
        log.Select(entry => entry.Level).Should().Equal(LogLevel.Information, LogLevel.Warning, LogLevel.Information);
        log[0].Text.Should().StartWith($"{name.Split(',')[0]}: selecting from 7 features on 80 rows");
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Summary_names_the_features_and_ignores_the_culture(string name)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = "§";
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            Subject.Named(name).Fit(x, y).Summary.Should().StartWith(name.Split(',')[0]).And.ContainAll("x1", "x4").And.NotContain("§");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static SyntheticData Draw(int rows, int seed) =>
        SyntheticData.Generate(rows, trueWeights: [0, 1, 0, 0, -1, 0], signalToNoise: 4, seed: seed);
}
