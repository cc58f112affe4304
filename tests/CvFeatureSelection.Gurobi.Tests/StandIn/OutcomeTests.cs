using Gurobi;

namespace CvFeatureSelection.GurobiTests.StandIn;

/// <summary>Every way in which a solve can end, and every way in which Gurobi can be wrong.</summary>
public class OutcomeTests : ScriptedTest
{
    private static readonly CvSvmSelector Started = Selector.UseGurobi(), Published = Selector.UseGurobi(new() { AsPublished = true });

    [Theory]
    [InlineData(SelectionStatus.Unproven, 1, 2, 14, 18, 19, 99)]
    [InlineData(SelectionStatus.NumericalTrouble, 3, 4, 5, 12, 13)]
    [InlineData(SelectionStatus.SolverLimit, 6, 7, 8, 10, 15, 16, 17)]
    [InlineData(SelectionStatus.TimeLimit, 9)]
    [InlineData(SelectionStatus.Cancelled, 11)]
    public void Every_status_is_mapped(SelectionStatus expected, params int[] statuses)
    {
        foreach (int status in statuses)
        {
            var script = new Script { Solve = _ => new(status, Best.Loss / 2, Best.Loss, Values(Best.Subset)) }.Begin();

            var result = Fit(Published);

            result.Status.Should().Be(expected, "Gurobi's status is {0}", status);
            result.SelectedIndices.Should().Equal(Best.Subset);
            result.LowerBound.Should().BeApproximately(status is 2 or (>= 7 and <= 11) or (>= 15 and <= 17) ? Best.Loss / 2 : 0, 1e-4);
            result.Warnings.Should().HaveCount(status is 9 or 11 ? 0 : 1);
            ShouldBeDisposed(script);
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.NaN)]
    [InlineData(1e100)]
    public void Solve_without_a_solution_or_a_bound_returns_the_start_or_the_least_subset(double? bound)
    {
        new Script { Solve = _ => new(9, bound) }.Begin();

        var (started, published) = (Fit(Started), Fit(Published.WithRequiredFeatures(1)));

        started.SelectedIndices.Should().Equal(Best.Subset);
        published.SelectedIndices.Should().Equal(1);
        new[] { started, published }.Should().OnlyContain(result => result.Status == SelectionStatus.TimeLimit && result.LowerBound == 0);
    }

    [Theory]
    [InlineData(10001, SelectionStatus.SolverLimit)]
    [InlineData(10014, SelectionStatus.NumericalTrouble)]
    [InlineData(10020, SelectionStatus.NumericalTrouble)]
    public void Error_of_memory_or_round_off_keeps_the_subset(int code, SelectionStatus expected)
    {
        new Script { Solve = _ => throw new GRBException(code, "Failed") }.Begin();

        var result = Fit(Started);

        result.Status.Should().Be(expected);
        result.SelectedIndices.Should().Equal(Best.Subset);
    }

    [Theory]
    [InlineData(0.9999, 0.9999)]
    [InlineData(1.0001, 1)]
    [InlineData(double.NaN, 1)]
    public void Objective_that_disagrees_with_the_loss_is_not_optimal(double objective, double bound)
    {
        new Script { Solve = _ => new(2, bound * Best.Loss, objective * Best.Loss, Values(Best.Subset)) }.Begin();

        ShouldBeDoubted(Fit(Started), "*objective*disagrees*").CrossValidationLoss.Should().BeApproximately(Best.Loss, 1e-9);
    }

    [Theory]
    [InlineData(0.9e-6, SelectionStatus.Optimal)]
    [InlineData(1.1e-6, SelectionStatus.Unproven)]
    public void Proof_holds_to_the_documented_millionth(double gap, SelectionStatus expected)
    {
        new Script { Solve = _ => new(2, (1 - gap) * Best.Loss, Best.Loss, Values(Best.Subset)) }.Begin();

        Fit(Started).Status.Should().Be(expected);
    }

    [Fact]
    public void Loose_slacks_in_an_unfinished_solve_are_no_disagreement()
    {
        new Script { Solve = _ => new(9, 1, 2 * Best.Loss, Values(Best.Subset)) }.Begin();

        Fit(Published).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Start_that_beats_the_bound_is_kept_and_not_optimal()
    {
        new Script { Solve = _ => new(2, Worst.Loss, Worst.Loss, Values(Worst.Subset)) }.Begin();

        ShouldBeDoubted(Fit(Started), "*beats Gurobi's lower bound*").SelectedIndices.Should().Equal(Best.Subset);
    }

    [Fact]
    public void False_optimum_that_no_neighbour_shows_is_caught_by_local_search_without_a_start()
    {
        // The empty subset has no neighbour to drop or to trade, and its objective agrees with its loss.
        double empty = Problem.Naive.Score([]).Loss;
        new Script { Solve = _ => new(2, empty, empty, Values([])) }.Begin();

        ShouldBeDoubted(Fit(Published), "*beats Gurobi's lower bound*").SelectedIndices.Should().Equal(Best.Subset);
    }

    [Fact]
    public void Chained_columns_leave_a_reported_optimum_in_doubt()
    {
        var chained = Problem.Chained(factor: 30, unit: 1e6);
        var best = chained.Naive.Rank().First();
        new Script { Solve = _ => new(2, best.Loss, best.Loss, Values(best.Subset)) }.Begin();

        ShouldBeDoubted(Started.Fit(chained.X, chained.Y), "*other columns all but determine*");
    }

    [Fact]
    public void False_optimum_is_caught_by_its_neighbours_without_a_start()
    {
        new Script { Solve = _ => new(2, Worst.Loss, Worst.Loss, Values(Worst.Subset)) }.Begin();

        ShouldBeDoubted(Fit(Published), "*beats Gurobi's lower bound*");
    }

    [Fact]
    public void Bound_that_a_later_solution_refutes_is_withdrawn_even_after_cancelling()
    {
        using var source = new CancellationTokenSource();
        new Script
        {
            Solve = model =>
            {
                model.Call(GRBCallback.MipSolution, values: Values(Worst.Subset));
                model.Call(GRBCallback.Mip, Worst.Loss);
                source.Cancel();
                return new(11, 1, Best.Loss, Values(Best.Subset));
            },
        }.Begin();

        var result = Fit(Published, source.Token);

        ShouldBeDoubted(result, "*beats*", SelectionStatus.Cancelled).SelectedIndices.Should().Equal(Best.Subset);
    }

    [Fact]
    public void Bounds_and_solutions_are_reported_during_the_solve()
    {
        var reports = new List<SearchProgress>();
        SearchProgress during = null;
        new Script
        {
            Solve = model =>
            {
                model.Call(GRBCallback.Mip, 5);
                model.Call(GRBCallback.MipSolution, values: Values(Worst.Subset));
                model.Call(GRBCallback.MipSolution, values: Values(Best.Subset));
                during = reports[^1];
                return new(9);
            },
        }.Begin();

        Fit(Published.WithProgress(new Listener(reports.Add)));

        during.SelectedIndices.Should().Equal(Best.Subset);
        during.LowerBound.Should().BeApproximately(5, 1e-4);
    }

    [Fact]
    public void False_claim_that_no_alternative_is_left_is_caught()
    {
        new Script { Solve = model => model.Constraints.Exists(row => row.Name == "cut1") ? new(3) : model.SolveWithScip() }.Begin();

        ShouldBeDoubted(Fit(Started.WithAlternatives(32)), "*Infeasible*");
    }

    [Fact]
    public void Solver_that_ignores_its_cuts_does_not_loop()
    {
        new Script { Solve = _ => new(2, Best.Loss, Best.Loss, Values(Best.Subset)) }.Begin();

        ShouldBeDoubted(Fit(Started.WithAlternatives(3)), "*no subset that the model allows*");
    }

    [Fact]
    public void Ties_are_settled_whichever_gurobi_returns()
    {
        var naive = Problem.Naive with { X = Array.ConvertAll(Problem.X, row => new[] { row[0], 1, 2, 3, 4 }) };
        double loss = naive.Score([0]).Loss;
        new Script { Solve = _ => new(2, loss, loss, Values([0, 2, 3, 4])) }.Begin();

        // With costs, any of the constant columns might be the one that is needed, so all stay in the model.
        Published.WithMinFeatures(2).WithBudget([1, 1, 1, 1, 1], 5).Fit(naive.X, naive.Y).ShouldProve([0, 1], loss);
    }

    [Fact]
    public void Constant_columns_that_no_subset_needs_are_fixed_and_cost_no_further_solve()
    {
        var script = new Script().Begin();

        Published.WithMinFeatures(1).Fit(Array.ConvertAll(Problem.X, row => new[] { row[0], 1, 2, 3 }), Problem.Y);

        script.Models.Single().Constraints.Select(row => row.Name).Where(name => name[0] == 'c').Should().Equal("constant2", "constant3");
    }

    [Fact]
    public void Cancellation_that_gurobi_forgets_is_repeated()
    {
        using var source = new CancellationTokenSource();
        bool WaitForTerminate(GRBModel model) => SpinWait.SpinUntil(() => model.IsTerminated, TimeSpan.FromSeconds(30));
        var script = new Script
        {
            OnOptimize = model =>
            {
                source.Cancel();
                WaitForTerminate(model);
            },
            Solve = model => new(WaitForTerminate(model) ? 11 : 1),
        }.Begin();

        Fit(Started, source.Token).Status.Should().Be(SelectionStatus.Cancelled);

        ShouldBeDisposed(script);
    }

    [Fact]
    public void Exception_in_a_progress_handler_stops_the_solve_and_reaches_the_caller()
    {
        var script = new Script().Begin();
        var selector = Published.WithProgress(new Listener(_ => throw new FormatException("mine")));

        selector.Invoking(it => Fit(it)).Should().Throw<FormatException>().WithMessage("mine");

        ShouldBeDisposed(script);
    }

    private static CvSelectionResult<int> ShouldBeDoubted(
        CvSelectionResult<int> result, string warning, SelectionStatus status = SelectionStatus.NumericalTrouble)
    {
        (result.Status, result.LowerBound).Should().Be((status, 0));
        result.History.Should().OnlyContain(moment => moment.LowerBound == 0);
        result.Warnings.Should().ContainSingle(it => it.Kind == WarningKind.NumericalTrouble).Which.Message.Should().Match(warning);
        return result;
    }
}
