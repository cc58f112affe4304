using System.Reflection;

namespace CvFeatureSelection.Tests.Contract;

/// <summary>What the cross-validation selectors promise besides. <c>OptionProperties</c> holds their options to the oracle.</summary>
public partial class SelectorContract
{
    public static TheoryData<string> Proving => [.. Subject.Names.Where(name => name.StartsWith("CV-", StringComparison.Ordinal))];

    [Fact]
    public void Every_task_has_the_options_and_the_result_members_of_two_classes()
    {
        static IEnumerable<string> Options(Type type) => type.GetMethods().Where(method => method.ReturnType == type).Select(Signature);
        static string Signature(MethodInfo method) => $"{method.Name}({string.Join(", ", method.GetParameters().AsEnumerable())})";
        static IEnumerable<string> Members(Type type) => type.GetMembers().Select(member => member.Name);
        static IEnumerable<string> Lacking(Type type) =>
            Options(typeof(CvSvmSelector)).Except(Options(type)).Select(signature => signature.Split('(')[0]);

        Lacking(typeof(CvMulticlassSelector)).Should().BeEquivalentTo("WithPositiveLabel");
        Lacking(typeof(CvRegressionSelector)).Should().BeEquivalentTo("WithPositiveLabel", "WithBalancedClassWeights");
        Members(typeof(CvRegressionResult)).Should().Contain(Members(typeof(CvSelectionResult<int>)));
        Members(typeof(CvMulticlassResult<int>)).Should().Contain(Members(typeof(CvSelectionResult<int>)));
    }

    [Theory]
    [MemberData(nameof(Proving))]
    public async Task Asynchronous_fit_and_evaluation_agree_with_the_fit(string name)
    {
        var subject = Subject.Named(name);
        var result = subject.Fit(x, y).Certificate;

        ICvResult awaited = await subject.Selector.FitAsync(new FeatureMatrix(x), subject.Labels(y));
        ScoredSubset scored = subject.Selector.Evaluate(new FeatureMatrix(x), subject.Labels(y), result.SelectedIndices);

        awaited.SelectedIndices.Should().Equal(result.SelectedIndices);
        scored.FoldLosses.ShouldBeNear(result.FoldLosses);
        scored.Status.Should().Be(SelectionStatus.Unproven);
    }

    [Theory]
    [MemberData(nameof(Proving))]
    public void Progress_closes_in_on_the_criterion_in_the_callers_units(string name)
    {
        var data = SyntheticData.Generate(100, 16);
        var reports = new List<SearchProgress>();
        IProgress<SearchProgress> listener = new Reports(reports.Add);

        var result = Subject.Named(name).With(selector => selector.WithProgress(listener))
            .Fit(data.X, [.. data.Values.Select(value => 3 * value)]).Certificate;

        reports.Select(report => report.UpperBound).Should().BeInDescendingOrder();
        reports.Select(report => report.LowerBound).Should().BeInAscendingOrder();
        reports[^1].UpperBound.Should().Be(result.CrossValidationLoss);
        reports[^1].LowerBound.ShouldBeNear(result.CrossValidationLoss);
        result.History[^1].UpperBound.Should().Be(result.CrossValidationLoss);
    }

    [Theory]
    [MemberData(nameof(Proving))]
    public void Fit_cancelled_midway_keeps_a_true_loss_and_a_true_bound(string name)
    {
        var subject = Subject.Named(name);
        var data = SyntheticData.Generate(100, 18);
        using var stop = new CancellationTokenSource();
        IProgress<SearchProgress> listener = new Reports(_ => stop.Cancel());

        var result = subject.With(selector => selector.WithProgress(listener)).Fit(data.X, data.Values, stop.Token).Certificate;

        ScoredSubset scored = subject.Selector.Evaluate(new FeatureMatrix(data.X), subject.Labels(data.Values), result.SelectedIndices);
        result.Status.Should().Be(SelectionStatus.Cancelled);
        result.CrossValidationLoss.ShouldBeNear(scored.CrossValidationLoss);
        result.LowerBound.Should().BeLessThanOrEqualTo(subject.Fit(data.X, data.Values).Certificate.CrossValidationLoss);
    }

    [Theory]
    [MemberData(nameof(Proving))]
    public void Weight_is_as_many_copies_and_zero_deletes_a_row(string name)
    {
        var subject = Subject.Named(name).With(selector => selector.WithStandardization().WithAutoGamma());
        int[] folds = [.. y.Select((_, i) => i % 4)];
        int[] copies = [.. y.SelectMany((_, i) => Enumerable.Repeat(i, i % 3))];
        double[] weights = [.. y.Select((_, i) => i % 3 * 1.0)];
        y[0] = 1e30;

        var weighted = subject.With(selector => selector.WithFoldAssignment(folds).WithSampleWeights(weights)).Fit(x, y);
        var copied = subject.With(selector => selector.WithFoldAssignment(Rows.Take(folds, copies)))
            .Fit(Rows.Take(x, copies), Rows.Take(y, copies));

        weighted.Certificate.Gamma.Should().Be(copied.Certificate.Gamma);
        weighted.Certificate.FoldLosses.ShouldBeNear(copied.Certificate.FoldLosses);
        weighted.Predictions(x).ShouldBeNear(copied.Predictions(x));
    }

    /// <summary>Each row is there 150 times, so the oracle can score the same problem on 80 weighted rows.</summary>
    [Theory]
    [MemberData(nameof(Proving))]
    public void Tall_data_gives_the_optimum_of_the_oracle(string name)
    {
        const int Copies = 150;
        int[] rows = [.. Enumerable.Range(0, 80 * Copies).Select(i => i % 80)];
        var oracle = OracleOf(name, x, y, folds: 4) with { Weights = [.. y.Select(_ => (double)Copies)] };

        var result = Subject.Named(name).With(selector => selector.WithFoldAssignment(rows.Select(i => i % 4)))
            .Fit(Rows.Take(x, rows), Rows.Take(y, rows)).Certificate;

        var best = oracle.Rank().First();
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(best.Subset);
        result.CrossValidationLoss.ShouldBeNear(best.Loss);
    }

    [Theory]
    [MemberData(nameof(Proving))]
    public void Very_wide_data_gives_the_planted_features_with_their_true_loss(string name)
    {
        double[] truth = new double[3000];
        truth[700] = 1;
        truth[2900] = -1;
        var data = SyntheticData.Generate(90, trueWeights: truth, signalToNoise: 50);

        var result = Subject.Named(name)
            .With(selector => selector.WithFoldAssignment(data.Y.Select((_, i) => i % 3)).WithMaxFeatures(2).WithAutoGamma())
            .Fit(data.X, [.. data.Values.Select(value => 1.5 * value)]).Certificate;

        var oracle = OracleOf(name, data.X, [.. data.Values.Select(value => 1.5 * value)], folds: 3) with { Gamma = result.Gamma };
        result.SelectedIndices.Should().Equal(700, 2900);
        result.CrossValidationLoss.ShouldBeNear(oracle.Score([700, 2900]).Loss);
    }

    private static Naive OracleOf(string name, double[][] rows, double[] values, int folds)
    {
        var subject = Subject.Named(name);
        double[] Column(int own) => Array.ConvertAll((int[])subject.Labels(values), label => label == own ? 1.0 : -1);
        double[][] targets = subject.Task switch
        {
            TaskKind.Numbers => [values],
            TaskKind.ManyClasses => [Column(-1), Column(0), Column(1)],
            _ => [Column(1)],
        };
        return new(rows, null, Split.Of([.. values.Select((_, i) => i % folds)]))
        {
            Targets = targets,
            Hinge = name is "CV-SVM" or "CV-Multiclass, hinge",
            Absolute = name is "CV-Regression, absolute",
        };
    }
}
