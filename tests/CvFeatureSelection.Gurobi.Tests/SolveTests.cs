using Gurobi;

namespace CvFeatureSelection.GurobiTests;

/// <summary>Running and stopping a solve, in ways that need no help from the stand-in.</summary>
public class SolveTests
{
    private static readonly RandomProblem Problem = RandomProblem.Ordinary(seed: 4, rows: 30, features: 6, folds: 3) with { Hinge = true };
    private static readonly NaiveScore Best = Problem.Naive.Rank().First();
    private static readonly CvSvmSelector Selector = Problem.Configure(new CvSvmSelector());

    // A proof of this one takes a MIP solver many nodes.
    private static readonly Table Hard = Table.Load("paper-snr025.csv");
    private static readonly CvSvmSelector HardSelector = new CvSvmSelector().WithFoldAssignment(Hard.Folds);
    private static readonly double HardOptimum =
        ReferenceCase.All.Single(reference => reference.IsHinge && reference.File.Contains("paper-snr025")).CrossValidationLoss;

    [Fact]
    public void Progress_and_history_show_both_bounds_closing()
    {
        var reports = new List<SearchProgress>();

        var result = Selector.WithProgress(new Listener(reports.Add)).UseGurobi(new() { AsPublished = true }).Fit(Problem.X, Problem.Y);

        result.ShouldProve(Best.Subset, Best.Loss);
        reports.Should().Equal(result.History).And.HaveCountGreaterThan(1);
        reports.Should().BeInDescendingOrder(report => report.UpperBound).And.BeInAscendingOrder(report => report.LowerBound);
        reports[^1].Gap.Should().Be(0);
    }

    [Fact]
    public void Cancelling_keeps_the_best_subset_and_a_true_bound()
    {
        using var source = new CancellationTokenSource();
        var cancelAtFirstBound = new Listener(report => (report.LowerBound > 0 ? source : null)?.Cancel());

        var result = HardSelector.WithProgress(cancelAtFirstBound).UseGurobi().Fit(Hard.X, Hard.Y, source.Token);

        result.Status.Should().Be(SelectionStatus.Cancelled);
        result.LowerBound.Should().BePositive().And.BeLessThan(HardOptimum);
        result.CrossValidationLoss.Should().BeInRange(HardOptimum * (1 - 1e-9), HardOptimum * 1.2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Time_limit_of_zero_still_gives_a_subset(bool asPublished)
    {
        var result = HardSelector.WithTimeLimit(TimeSpan.Zero).WithMinFeatures(2)
            .UseGurobi(new() { AsPublished = asPublished }).Fit(Hard.X, Hard.Y);

        (result.Status, result.LowerBound).Should().Be((SelectionStatus.TimeLimit, 0));
        result.SelectedIndices.Should().HaveCountGreaterThanOrEqualTo(2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Time_that_runs_out_during_the_solve_keeps_a_subset_and_a_true_bound(bool asPublished)
    {
        // A bound is reported only if time has passed. The published model has none for long, but its first subset is the solver's.
        var clock = new FakeClock { OnRead = read => read.Advance(TimeSpan.FromMilliseconds(10)) };
        var limit = TimeSpan.FromDays(10);
        var runOut = new Listener(report => clock.Advance(asPublished || report.LowerBound > 0 ? limit : TimeSpan.Zero));
        var selector = HardSelector.WithMinFeatures(2).WithProgress(runOut).UseGurobi(new() { AsPublished = asPublished });
        var (data, labels) = Dataset.Read(Hard.X, Hard.Y, selector.Method.Settings);

        var result = selector.Method.Fit(data, new Deadline(limit, default, clock), fit => new CvSelectionResult<int>(fit, labels));

        result.Status.Should().Be(SelectionStatus.TimeLimit);
        result.SelectedIndices.Should().HaveCountGreaterThanOrEqualTo(2);
        result.LowerBound.Should().BeInRange(asPublished ? 0 : double.Epsilon, HardOptimum);
    }

    [Fact]
    public void Wide_gap_is_not_a_proof()
    {
        var result = HardSelector.UseGurobi(new() { Gap = 0.9 }).Fit(Hard.X, Hard.Y);

        result.Status.Should().Be(SelectionStatus.Unproven);
        result.Gap.Should().BeInRange(1e-6, 0.9);
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.Unproven).Which.Message.Should().Contain("gap");
    }

    [Fact]
    public void Node_limit_is_a_solver_limit()
    {
        var result = HardSelector.UseGurobi(new() { Parameters = { ["NodeLimit"] = "1" } }).Fit(Hard.X, Hard.Y);

        result.Status.Should().Be(SelectionStatus.SolverLimit);
        result.LowerBound.Should().BeLessThan(HardOptimum);
    }

    [Fact]
    public void Log_goes_to_the_logger_line_by_line()
    {
        var logger = new ListLogger();

        Selector.WithLogger(logger).UseGurobi().Fit(Problem.X, Problem.Y);

        logger.Should().ContainMatch("Gurobi: Optimize a model with *").And.NotContain(line => line.Contains('\n'));
    }

    [Fact]
    public void Unknown_parameter_is_named()
    {
        var selector = Selector.UseGurobi(new() { Parameters = { ["NoSuchThing"] = "1" } });

        selector.Invoking(it => it.Fit(Problem.X, Problem.Y)).Should().Throw<GurobiException>().WithMessage("*NoSuchThing*")
            .Which.ErrorCode.Should().Be(10007);
    }

    [Fact]
    public async Task Fits_that_share_a_lent_environment_take_turns()
    {
        using var environment = new GRBEnv();
        var selector = Selector.UseGurobi(new() { Environment = environment });

        var results = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => selector.FitAsync(Problem.X, Problem.Y)));

        results.Should().AllSatisfy(result => result.ShouldProve(Best.Subset, Best.Loss));
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    public void Gurobi_reads_the_exported_files(string format)
    {
        using var scratch = new Scratch();
        Problem.Configure(new CvLsSvmSelector()).ExportModel(Problem.X, Problem.Y, scratch[$"model.{format}"]);
        using var environment = new GRBEnv();
        using var model = new GRBModel(environment, scratch[$"model.{format}"]);
        model.Set("MIPGap", "1e-7");

        model.Optimize();

        model.ObjVal.Should().BeApproximately((Problem.Naive with { Hinge = false }).Rank().First().Loss, 1e-4);
    }

    [Fact]
    public void Sample_finds_that_both_solvers_agree() =>
        typeof(SolveTests).Assembly.EntryPoint.Invoke(null, [new[] { "4" }]).Should().Be(0);

    [Fact]
    public void Unusable_options_are_refused()
    {
        FluentActions.Invoking(() => new GurobiOptions { Gap = double.NaN }).Should().Throw<ArgumentOutOfRangeException>();
        FluentActions.Invoking(() => new GurobiOptions { Gap = -1 }).Should().Throw<ArgumentOutOfRangeException>();
        FluentActions.Invoking(() => new GurobiOptions { Environment = Stream.Null })
            .Should().Throw<ArgumentException>().WithMessage("*GRBEnv*");
        FluentActions.Invoking(() => Selector.UseGurobi(new() { Parameters = { ["Seed"] = null } }))
            .Should().Throw<ArgumentException>().WithMessage("*'Seed' has no value*");
    }
}
