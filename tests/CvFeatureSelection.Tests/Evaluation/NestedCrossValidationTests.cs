using MathNet.Numerics.Statistics;

namespace CvFeatureSelection.Tests.Evaluation;

public class NestedCrossValidationTests
{
    private static readonly int[] Rows = [.. Enumerable.Range(0, 60)];

    private readonly NestedCrossValidation nested = new();
    private readonly SyntheticData data = SyntheticData.Generate(60, trueWeights: [1, 0, 0, 1], signalToNoise: 4);

    [Fact]
    public void Two_classes_get_balanced_accuracy_and_where_there_are_probabilities_log_loss()
    {
        var data = SyntheticData.Generate(60, 4);

        var comparison = new NestedCrossValidation().WithFolds(2).Compare([new CvSvmSelector(), new LrAicSelector()], data.X, data.Y);

        var model = comparison[0].Fits[1].Model;
        var rows = comparison[0].HeldOutRows[1];
        double Own(int i) => data.Y[i] > 0 ? model.PredictProbability(data.X[i]) : 1 - model.PredictProbability(data.X[i]);
        double Recall(int label) => rows.Where(i => data.Y[i] == label).Average(i => model.Predict(data.X[i]) == label ? 1 : 0);
        comparison[0].LogLoss.Values[1].ShouldBeNear(rows.Average(i => -Math.Log(Own(i))));
        comparison[0].BalancedAccuracy.Values[1].ShouldBeNear((Recall(-1) + Recall(1)) / 2);
        comparison[1].LogLoss.Mean.Should().Be(double.NaN);
    }

    [Fact]
    public void Pure_noise_scores_near_one_half_though_the_inner_folds_look_good()
    {
        var (honest, inner) = (new List<double>(), new List<double>());
        for (int seed = 0; seed < 30; seed++)
        {
            var noise = SyntheticData.Generate(40, 12, signalToNoise: 0, seed: seed);
            var fit = new CvSvmSelector().Fit(noise.X, noise.Y);
            inner.Add(fit.HeldOutRows.Zip(fit.FoldModels, (rows, model) => Auc(model, noise, rows)).Average());
            honest.Add(nested.Evaluate(new CvSvmSelector(), noise.X, noise.Y).Auc.Mean);
        }

        honest.Average().Should().BeApproximately(0.5, 0.05);
        inner.Average().Should().BeGreaterThan(0.65);
    }

    [Fact]
    public void Scores_are_those_of_separate_fits_to_the_training_rows()
    {
        var selector = new LrAicSelector();

        var result = nested.WithFolds(4).Evaluate(selector, data.X, data.Y);

        var fits = result.HeldOutRows.Select(rows => selector.Fit(Without(data.X, rows), Without(data.Y, rows))).ToList();
        double[] aucs = [.. fits.Zip(result.HeldOutRows, (fit, rows) => Auc(fit.Model, data, rows))];
        result.HeldOutRows.Should().HaveCount(4).And.Subject.SelectMany(rows => rows).Should().BeEquivalentTo(Rows);
        result.Auc.Values.Should().Equal(aucs);
        result.Auc.Mean.Should().BeApproximately(aucs.Average(), 1e-12);
        result.Auc.StandardError.Should().BeApproximately(aucs.StandardDeviation() / 2, 1e-12);
        result.Accuracy.Values.Should().Equal(
            fits.Zip(result.HeldOutRows, (fit, rows) => rows.Average(i => fit.Model.Predict(data.X[i]) == data.Y[i] ? 1 : 0)));
        result.SelectionFrequencies.Should().Equal(Rows[..4].Select(j => fits.Count(fit => fit.Mask[j]) / 4.0));
        result.SelectedCount.Mean.Should().BeApproximately(result.SelectionFrequencies.Sum(), 1e-12);
        result.ToString().Should().StartWith("LR-AIC over 4 outer folds: AUC 0.").And.Contain("100%  x3");
    }

    [Fact]
    public void Comparison_gives_every_selector_the_same_seeded_folds()
    {
        IFeatureSelector[] selectors = [new CvSvmSelector().WithSeed(9), new L1SvmSelector(), new Foreign(new LrBicSelector())];
        var reports = new List<double>();

        var results = nested.WithSeed(3).WithProgress(new Reporter(reports.Add)).Compare(selectors, data.X, data.Y);

        var alone = nested.WithSeed(3).Evaluate(selectors[1], data.X, data.Y);
        results.Select(result => result.Method).Should().Equal("CV-SVM", "L1-SVM", "foreign");
        results.Should().AllSatisfy(result => result.HeldOutRows[0].Should().Equal(alone.HeldOutRows[0]));
        results[1].Auc.Values.Should().Equal(alone.Auc.Values);
        nested.Evaluate(selectors[1], data.X, data.Y).HeldOutRows[0].Should().NotEqual(alone.HeldOutRows[0]);
        reports.Should().Equal(Enumerable.Range(1, 15).Select(done => done / 15.0));
        results.ToString().Split(Environment.NewLine).Should().HaveCount(4).And.ContainMatch($"L1-SVM *{alone.Auc}*");
    }

    [Theory]
    [InlineData(12)]
    [InlineData(5)]
    public void Groups_stay_whole_in_the_outer_and_the_inner_folds(int groupCount)
    {
        int[] groups = Array.ConvertAll(Rows, i => i % groupCount);
        var selector = new CvSvmSelector().WithFolds(FoldScheme.Grouped(5, groups));

        var result = nested.WithFolds(3).Compare([new LrAicSelector(), selector], data.X, data.Y)[1];

        result.Fits.Should().HaveCount(3);
        result.HeldOutRows.SelectMany(rows => rows.Select(i => groups[i]).Distinct()).Should().OnlyHaveUniqueItems();
        foreach (var (fit, heldOut) in result.Fits.Cast<CvSelectionResult<int>>().Zip(result.HeldOutRows))
        {
            int[] kept = Without(groups, heldOut);
            fit.HeldOutRows.SelectMany(rows => rows.Select(i => kept[i]).Distinct()).Should().OnlyHaveUniqueItems();
        }
    }

    [Fact]
    public void Selector_that_goes_forward_in_time_never_trains_on_later_rows()
    {
        var selector = new CvSvmSelector().WithFolds(FoldScheme.ForwardInTime(2));

        var result = nested.Evaluate(selector, data.X, data.Y);

        result.HeldOutRows.Select(rows => (rows[0], rows[^1])).Should().Equal((20, 39), (40, 59));
        result.Fits[0].Model.Weights.Should().Equal(selector.Fit(data.X[..20], data.Y[..20]).Model.Weights);
    }

    [Fact]
    public void Given_folds_serve_as_the_outer_ones_and_the_rest_as_the_inner()
    {
        int[] folds = Array.ConvertAll(Rows, i => i % 3);

        var result = nested.Evaluate(new CvSvmSelector().WithFoldAssignment(folds), data.X, data.Y);

        int[] first = Array.FindAll(Rows, i => folds[i] == 0);
        var expected = new CvSvmSelector().WithFoldAssignment(Rows[..40].Select(i => i % 2))
            .Fit(Without(data.X, first), Without(data.Y, first));
        result.HeldOutRows[0].Should().Equal(first);
        result.Fits[0].Model.Weights.Should().Equal(expected.Model.Weights);
    }

    [Fact]
    public void Weights_equal_copies_in_training_and_in_the_scores()
    {
        int[] copies = [.. Rows.SelectMany(i => Enumerable.Repeat(i, i % 3))];
        var selector = new CvLsSvmSelector().WithFoldAssignment(Rows.Select(i => i % 4)).WithSampleWeights(Rows.Select(i => i % 3.0));

        var weighted = nested.Evaluate(selector, data.X, data.Y);

        var copied = nested.Evaluate(
            new CvLsSvmSelector().WithFoldAssignment(copies.Select(i => i % 4)),
            Array.ConvertAll(copies, i => data.X[i]),
            Array.ConvertAll(copies, i => data.Y[i]));
        weighted.Auc.Values.Should().Equal(copied.Auc.Values);
        weighted.Accuracy.Values.Should().Equal(copied.Accuracy.Values);
        weighted.Fits[2].Model.Bias.Should().BeApproximately(copied.Fits[2].Model.Bias, 1e-12);
    }

    [Fact]
    public void Selectors_that_differ_in_weights_are_scored_on_all_rows_alike()
    {
        IFeatureSelector[] selectors = [new CvSvmSelector().WithSampleWeights(Rows.Select(i => i % 3.0)), new LrAicSelector()];

        var result = nested.Compare(selectors, data.X, data.Y)[0];

        result.HeldOutRows.SelectMany(rows => rows).Should().BeEquivalentTo(Rows);
        result.Auc.Values[0].Should().Be(Auc(result.Fits[0].Model, data, result.HeldOutRows[0]));
    }

    [Fact]
    public void Auc_follows_each_selectors_positive_label()
    {
        var results = nested.Compare([new LrBicSelector(), new LrBicSelector().WithPositiveLabel(-1)], data.X, data.Y);

        results[1].Auc.Values.Should().Equal(results[0].Auc.Values);
        results[1].Auc.Mean.Should().BeGreaterThan(0.8);
    }

    [Fact]
    public void Fold_of_one_class_has_an_accuracy_but_no_auc()
    {
        int lone = Array.IndexOf(data.Y, 1);
        var folds = FoldScheme.Given(Rows.Select(i => i == lone ? 2 : i % 2));

        var some = nested.WithFolds(folds).Evaluate(new LrBicSelector(), data.X, data.Y);
        var none = nested.WithFolds(FoldScheme.LeaveOneOut).Evaluate(new LrBicSelector(), data.X, data.Y);

        some.Auc.Values[2].Should().Be(double.NaN);
        some.Auc.Mean.Should().BeApproximately((some.Auc.Values[0] + some.Auc.Values[1]) / 2, 1e-12);
        none.Accuracy.Mean.Should().BeGreaterThan(0.7);
        none.ToString().Should().Contain("AUC undefined");
    }

    [Fact]
    public void Fits_that_ran_out_of_time_are_counted()
    {
        var results = nested.Compare([new LrAicSelector().WithTimeLimit(TimeSpan.Zero), new LrAicSelector()], data.X, data.Y);

        results.Select(result => result.UnfinishedFits).Should().Equal(5, 0);
        results.ToString().Should().Contain("5 of LR-AIC's 5 fits stopped short");
    }

    [Fact]
    public void Cancelling_abandons_the_estimate()
    {
        using var source = new CancellationTokenSource();

        nested.WithProgress(new Reporter(_ => source.Cancel())).Invoking(n => n.Evaluate(new CvSvmSelector(), data.X, data.Y, source.Token))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Bad_input_is_refused_in_terms_of_the_callers_rows()
    {
        void ShouldRefuse(string message, params IFeatureSelector[] selectors) =>
            nested.Invoking(n => n.Compare(selectors, data.X, data.Y)).Should().Throw<ArgumentException>().WithMessage(message);
        var selector = new CvSvmSelector();

        ShouldRefuse("*at least one selector*");
        ShouldRefuse("*60 rows*61 sample weights*", selector, selector.WithSampleWeights(Enumerable.Repeat(1.0, 61)));
        ShouldRefuse("*given for 59 rows*60*", selector.WithFolds(FoldScheme.Grouped(3, Rows[1..])));
        ShouldRefuse(
            "*different rows apart*", selector.WithFolds(FoldScheme.Grouped(3, Rows)), selector.WithFolds(FoldScheme.ForwardInTime(3)));
        ShouldRefuse("CV-SVM*48 training rows of outer fold 0*50 folds*", selector.WithFolds(50));
        data.X[41][2] = double.NaN;
        ShouldRefuse("Row 41, column 2 is NaN*", selector);
    }

    private static T[] Without<T>(T[] values, IReadOnlyList<int> rows) => [.. values.Where((_, i) => !rows.Contains(i))];

    private static double Auc(LinearModel<int> model, SyntheticData data, IReadOnlyList<int> rows) =>
        Metrics.Auc([.. rows.Select(i => data.Y[i])], [.. rows.Select(i => model.DecisionFunction(data.X[i]))], 1);

    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }

    /// <summary>A selector from outside the library, which has none of its options.</summary>
    private sealed class Foreign(IFeatureSelector inner) : IFeatureSelector
    {
        public string Name => "foreign";

        public SelectionResult<TLabel> Fit<TLabel>(
            FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default) =>
            inner.Fit(x, y, cancellationToken);
    }
}
