using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

/// <summary>The seams of the pipeline: a list of encoders, one driver, and one search that is continued.</summary>
public class RecipeTests
{
    private static readonly Recipe WithZeros = Recipe.Plain with { Encoders = [.. Recipe.Plain.Encoders, ZeroEncoding.Offer] };

    [Fact]
    public void Added_encoder_reaches_the_search_the_estimate_and_the_saved_model()
    {
        // A price of 0 stands for "free", which sells 5 more than the line through the other prices says.
        var random = new Random(1);
        double[] price = [.. Enumerable.Range(0, 300).Select(_ => (double)random.Next(-3, 4))];
        var sales = price.Zip(Normals(random, 300), (value, noise) => value + (value == 0 ? 5 : 0) + 0.1 * noise);
        var table = new FeatureTable(Numbers("price", price), Numbers("noise", Normals(random, 300)), Numbers("sales", sales));
        var options = new TableSelector().WithMaxColumns(1).Options;

        var result = TableFit.Run(WithZeros, table, "sales", options, default);

        result.KeptColumns.Should().ContainSingle().Which.Importance.Should().BeApproximately(MeanDeviation(table["sales"]), 0.05);
        result.Model.Terms.Select(term => term.Kind).Should().Equal("curve", "categories");
        result.Estimate.Selected.RSquared.Mean.Should().BeGreaterThan(0.99);
        new TableSelector(options).Fit(table, "sales").Estimate.Selected.RSquared.Mean.Should().BeLessThan(0.7);
        TableModel.FromJson(result.Model.ToJson()).Predict(new(Numbers("price", [-2, 0, 1]))).Values
            .Should().Equal([-2, 5, 1], (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Fact]
    public void Every_step_is_repeated_in_each_outer_fold()
    {
        var rowsBefore = new List<int>();
        var rowsAfter = new List<int>();
        TableProblem Before(TableProblem encoded, StepContext _)
        {
            rowsBefore.Add(encoded.Rows.RowCount);
            return encoded;
        }

        TableOutcome After(TableOutcome outcome, StepContext _)
        {
            rowsAfter.Add(outcome.Encoded.Rows.RowCount);
            return outcome;
        }

        var recipe = Recipe.Plain with { BeforeSearch = [Before], AfterSearch = [After] };

        TableFit.Run(recipe, Customers(200), "churn", Quick.WithEstimate().Options, default);

        rowsBefore.Should().Equal(200, 160, 160, 160, 160, 160).And.Equal(rowsAfter);
    }

    [Fact]
    public void Solver_that_comes_after_the_estimate_starts_from_the_subsets_found_before_it()
    {
        var table = Customers(200);
        var proven = Quick.Fit(table, "churn");
        var careless = new ClaimingSolver();

        var result = new TableSelector(Quick.WithEstimate().Options with { Search = new() { Solver = careless } }).Fit(table, "churn");

        careless.BestAtStart.Should().BeApproximately(proven.CrossValidationLoss, 1e-9);
        result.SelectedColumns.Should().Equal(proven.SelectedColumns);
    }

    [Fact]
    public void Bound_that_was_withdrawn_stays_so_in_the_progress_and_the_result()
    {
        var reports = new List<TableProgress>();
        var options = Quick.WithEstimate().WithProgress(new TableReports(reports.Add)).Options;

        var result = new TableSelector(options with { Search = new() { Solver = new DoubtingSolver() } }).Fit(Customers(200), "churn");

        reports.Should().Contain(report => report.LowerBound > 0);
        (result.Status, result.LowerBound, reports[^1].LowerBound).Should().Be((SelectionStatus.NumericalTrouble, 0, 0));
    }

    [Fact]
    public void Time_limit_is_measured_on_the_options_clock()
    {
        var clock = new FakeClock();
        var progress = new TableReports(report => clock.Advance(TimeSpan.FromHours(report.OuterFoldsDone == 2 ? 1 : 0)));
        var options = Quick.WithEstimate().WithProgress(progress).Options with { Clock = clock };

        var result = new TableSelector(options).Fit(Customers(200), "churn");

        (result.Status, result.Estimate.FoldCount, result.Elapsed).Should().Be((SelectionStatus.Optimal, 2, TimeSpan.FromHours(1)));
    }

    [Fact]
    public void Each_phase_names_itself()
    {
        var stages = new List<TableStage>();

        Quick.WithEstimate().WithProgress(new TableReports(report => stages.Add(report.Stage))).Fit(Customers(200, "tier"), "tier");

        stages.Distinct().Should().Equal(
            TableStage.Screened, TableStage.Searching, TableStage.Calibrating, TableStage.CheckingInteractions, TableStage.Estimating);
    }

    private static double MeanDeviation(FeatureColumn column)
    {
        double[] values = column.Numbers.ToArray();
        double mean = values.Average();
        return values.Average(value => Math.Abs(value - mean));
    }

    /// <summary>Claims that the empty subset is the optimum.</summary>
    private sealed class ClaimingSolver : ISolver
    {
        public double BestAtStart { get; private set; }

        public SelectionStatus Solve(SearchState state)
        {
            BestAtStart = state.Pool.LeastObjective;
            state.Offer([]);
            return SelectionStatus.Optimal;
        }
    }

    private sealed class DoubtingSolver : ISolver
    {
        public SelectionStatus Solve(SearchState state)
        {
            state.RaiseBound(state.Pool.LeastObjective / 2);
            state.Finish(SelectionStatus.Unproven);
            state.Doubt(new(WarningKind.NumericalTrouble, "Round-off."));
            return SelectionStatus.Unproven;
        }
    }
}
