using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tests.Fitting;

/// <summary>Stopping, watching and sharing a fit.</summary>
public class RunTests
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(12, features: 7) with { Hinge = true };
    private static readonly CvSvmSelector Selector = Data.Configure(new CvSvmSelector());
    private static readonly NaiveScore Best = Data.Naive.Rank().First();
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Fact]
    public void Fit_stopped_at_once_still_gives_an_allowed_subset_and_true_bounds()
    {
        var all = Selector.WithMinFeatures(2).WithAutoGamma().WithOneStandardErrorRule().WithFeatureEffects().WithRefit();
        foreach (var selector in new[] { Selector, Selector.WithGammaGrid(1, 100), all })
        {
            Check(selector.WithTimeLimit(TimeSpan.Zero).Fit(Data.X, Data.Y), SelectionStatus.TimeLimit);
            Check(selector.Fit(Data.X, Data.Y, Cancelled), SelectionStatus.Cancelled);
        }

        static void Check(CvSelectionResult<int> result, SelectionStatus status)
        {
            var oracle = Data.Naive with { Gamma = result.Gamma };
            result.Status.Should().Be(status);
            result.CrossValidationLoss.ShouldBeNear(oracle.Score(result.SelectedIndices).Loss);
            result.LowerBound.Should().BeInRange(0, oracle.Rank().First().Loss);
            result.Gap.ShouldBeNear(1 - result.LowerBound / result.CrossValidationLoss);
            result.ToString().Should().Contain($"{status}: ").And.NotContain("Optimal");
        }
    }

    [Fact]
    public void Cancelling_a_long_search_keeps_its_best_subset()
    {
        var sonar = Table.Load("sonar.csv");
        using var source = new CancellationTokenSource();
        var seen = new List<SearchProgress>();
        var selector = new CvSvmSelector().WithFoldAssignment(sonar.Folds).WithStandardization().WithProgress(new Reports(report =>
        {
            seen.Add(report);
            if (report.SelectedIndices.Count > 0)
            {
                source.Cancel();
            }
        }));

        var result = selector.Fit(sonar.X, sonar.Y, source.Token);

        result.Status.Should().Be(SelectionStatus.Cancelled);
        result.SelectedIndices.Should().NotBeEmpty();
        result.CrossValidationLoss.Should().Be(seen.Min(report => report.UpperBound));
        result.CrossValidationLoss.ShouldBeNear(
            new Naive(sonar.X, sonar.Y, Split.Of(sonar.Folds)) { Hinge = true, Standardize = true }.Score(result.SelectedIndices).Loss);
        result.LowerBound.Should().BeInRange(0, 104.743535, "a subset with that loss is known");
    }

    [Fact]
    public void Status_is_not_optimal_while_something_asked_for_is_missing()
    {
        foreach (var selector in new[] { Selector.WithFeatureEffects(), Selector.WithBestOfEachSize(), Selector.WithGammaGrid(100, 1) })
        {
            using var source = new CancellationTokenSource();
            var atProof = new Reports(report => (report.Gap == 0 ? source : null)?.Cancel());

            selector.WithProgress(atProof).Fit(Data.X, Data.Y, source.Token).Status.Should().Be(SelectionStatus.Cancelled);
        }
    }

    [Fact]
    public void Alternatives_stay_proven_when_only_the_effects_are_missing()
    {
        using var source = new CancellationTokenSource();
        var atProof = new Reports(report => (report.Gap == 0 ? source : null)?.Cancel());

        var result = Selector.WithFeatureEffects().WithProgress(atProof).Fit(Data.X, Data.Y, source.Token);

        (result.Status, result.Alternatives[0].Status).Should().Be((SelectionStatus.Cancelled, SelectionStatus.Optimal));
        result.Alternatives[0].SelectedIndices.Should().Equal(Best.Subset);
    }

    [Fact]
    public void Progress_is_the_history_and_closes_in_on_the_optimum()
    {
        var seen = new List<SearchProgress>();

        var result = Selector.WithTimeLimit(Timeout.InfiniteTimeSpan).WithProgress(new Reports(seen.Add)).Fit(Data.X, Data.Y);

        seen.Should().Equal(result.History).And.HaveCountGreaterThan(1).And.BeInAscendingOrder(report => report.Elapsed)
            .And.BeInDescendingOrder(report => report.UpperBound).And.BeInAscendingOrder(report => report.LowerBound);
        seen.ForEach(report => report.UpperBound.ShouldBeNear(Data.Naive.Score(report.SelectedIndices).Loss));
        seen[^1].SelectedIndices.Should().Equal(Best.Subset);
        seen[^1].LowerBound.ShouldBeNear(Best.Loss);
    }

    [Fact]
    public void Failure_of_the_progress_callback_reaches_the_caller_unwrapped() => Fails.With<FormatException>(
        () => Selector.WithProgress(new Reports(_ => throw new FormatException("mine"))).Fit(Data.X, Data.Y), "mine");

    [Fact]
    public void Logger_hears_the_start_the_progress_the_warnings_and_the_end()
    {
        var log = new ListLogger();

        Cultures.In("de-DE", () => Selector.WithLogger(log).Fit(Data.WithColumn(1, (_, _) => 1).X, Data.Y));

        log[0].Should().Be("Information CV-SVM: selecting from 7 features on 40 rows in 4 folds");
        log.Should().ContainMatch("Debug Best loss *.*").And.ContainMatch("Warning Constant*column 1*");
        log[^1].Should().Match("Information Optimal: loss *.* with * features*");
    }

    [Fact]
    public async Task FitAsync_completes_with_the_result_the_best_so_far_or_the_error()
    {
        (await Selector.FitAsync(Data.X, Data.Y)).ShouldBe(Best);
        (await Selector.FitAsync(Data.X, Data.Y, Cancelled)).Status.Should().Be(SelectionStatus.Cancelled);
        await Selector.Awaiting(selector => selector.FitAsync(Data.X, Data.Y[1..])).Should().ThrowAsync<ArgumentException>();
    }

    [Fact]
    public void Selector_is_unchanged_by_its_copies_and_by_the_arrays_that_it_was_given()
    {
        int[] folds = [.. Data.Folds], required = [Best.Subset[0]];
        double[] gammas = [100], weights = [.. Data.Y.Select(_ => 1.0)], costs = new double[7];
        var selector = new CvSvmSelector().WithFoldAssignment(folds).WithGammaGrid(gammas).WithSampleWeights(weights)
            .WithRequiredFeatures(required).WithBudget(costs, 1);

        selector.WithGamma(1e-3).WithMaxFeatures(0).Should().NotBeSameAs(selector);
        selector.WithExcludedFeatures(Best.Subset).WithFolds(2).WithStandardization().Should().NotBeSameAs(selector);
        (folds[0], required[0], gammas[0], weights[0], costs[Best.Subset[0]]) = (1, 99, 1e-3, 50, 9);

        selector.Fit(Data.X, Data.Y).ShouldBe(Best);
    }

    [Fact]
    public void Result_hands_out_no_list_that_can_be_changed()
    {
        var result = Selector.WithFeatureEffects().WithBestOfEachSize().Fit(Data.WithColumn(1, (_, _) => 1).X, Data.Y);
        object[] owners = [result, result.Model, result.Alternatives[0], result.History[0], result.Warnings[0]];

        owners.SelectMany(owner => owner.GetType().GetProperties().Select(property => property.GetValue(owner)))
            .Append(result.HeldOutRows[0]).OfType<System.Collections.IList>()
            .Should().NotBeEmpty().And.OnlyContain(list => list.IsReadOnly);
    }

    [Fact]
    public void One_selector_and_one_model_serve_many_threads()
    {
        var selector = new CvLsSvmSelector().WithAutoGamma();
        var shared = Data.Fit().Model;
        string Work(int seed)
        {
            var data = RandomProblem.Ordinary(seed, features: 7);
            return selector.Fit(data.X, data.Y).Model.ToJson() + shared.PredictProbability(data.X[0]);
        }

        string[] together = [.. ParallelEnumerable.Range(0, 32).AsOrdered().WithDegreeOfParallelism(8).Select(Work)];

        together.Should().Equal(Enumerable.Range(0, 32).Select(Work));
    }

    [Theory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("ar-SA")]
    public void Summary_reads_the_same_in_any_culture(string culture)
    {
        // Each fold trains on x = ±1 with y = x, so w = 2 / (2 + 1/γ) = 0.5, and each of the four rows falls short by 0.5.
        var x = new FeatureMatrix(new double[,] { { -1, 7 }, { 1, 7 }, { -1, 7 }, { 1, 7 } }, ["dose", "site"]);
        var selector = new CvLsSvmSelector().WithFoldAssignment([0, 0, 1, 1]).WithGamma(0.5).WithExcludedFeatures("site");

        var result = Cultures.In(culture, () => selector.Fit(x, [-1.5, 2.5, -1.5, 2.5]));

        Cultures.In(culture, result.ToString).ReplaceLineEndings("\n").Should().Match("""
            CV-LS-SVM selected 1 of 2 features in *.??? s.
            Optimal: cross-validation loss 1, lower bound 1, gap 0% (2 folds, gamma 0.5).
              dose             0.5
              (bias)             0
            A score of 0 or more predicts '2.5', and below 0 '-1.5'.
            """);
        Cultures.In(culture, result.Alternatives[0].ToString).Should().Be("1 ± 0: {dose}");
        Cultures.In(culture, result.History[^1].ToString).Should().Match("*.??? s: 1 feature*, loss 1.0000, bound 1.0000, gap 0.00%");
    }

    private sealed class ListLogger : List<string>, ILogger
    {
        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel level) => true;

        public void Log<TState>(LogLevel level, EventId id, TState state, Exception error, Func<TState, Exception, string> format) =>
            Add($"{level} {format(state, error)}");
    }
}
