namespace CvFeatureSelection.GurobiTests;

public sealed class HingeOptionTests : OptionTests<CvSvmSelector>;

public sealed class SquaredOptionTests : OptionTests<CvLsSvmSelector>;

/// <summary>Each option that changes the problem, through Gurobi and through both files, against naive enumeration.</summary>
public abstract class OptionTests<T>
    where T : CvSelector<T>, new()
{
    private static readonly double[] Costs = [3, 1, 2.5, 0, 2];

    private readonly RandomProblem problem =
        RandomProblem.Ordinary(seed: 3, rows: 24, features: 5, folds: 3) with { Hinge = typeof(T) == typeof(CvSvmSelector) };

    private T Selector => problem.Configure(new T());
    private int[] Best => problem.Naive.Rank().First().Subset;
    private int Loser => Enumerable.Range(0, 5).Except(Best).First();

    [Fact]
    public void Least_size_holds() => Constrain(Selector.WithMinFeatures(Best.Length + 1), subset => subset.Length > Best.Length);

    [Fact]
    public void Greatest_size_holds() => Constrain(Selector.WithMaxFeatures(Best.Length - 1), subset => subset.Length < Best.Length);

    [Fact]
    public void Required_feature_is_selected() => Constrain(Selector.WithRequiredFeatures(Loser), subset => subset.Contains(Loser));

    [Fact]
    public void Excluded_feature_is_not_selected() =>
        Constrain(Selector.WithExcludedFeatures(Best[0]), subset => !subset.Contains(Best[0]));

    [Fact]
    public void Group_enters_whole()
    {
        int[] group = [Best[0], Loser];
        Constrain(Selector.WithFeatureGroup(group), subset => subset.Intersect(group).Count() != 1);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2.5, 1)]
    [InlineData(4, 1e-12)]
    [InlineData(4, 1e15)]
    public void Budget_holds_in_any_unit(double budget, double unit) =>
        Constrain(Selector.WithBudget(Costs.Select(cost => cost * unit), budget * unit), subset => subset.Sum(j => Costs[j]) <= budget);

    [Fact]
    public void Subset_that_exceeds_the_budget_by_less_than_the_solver_sees_is_not_selected()
    {
        int size = Best.Length;
        var expected = problem.Naive.Rank(subset => subset.Length < size).First();

        Selector.WithBudget([1, 1, 1, 1, 1], size - 1e-9).UseGurobi().Fit(problem.X, problem.Y).ShouldProve(expected.Subset, expected.Loss);
    }

    [Fact]
    public void Nothing_is_selected_when_all_is_excluded() =>
        Constrain(Selector.WithExcludedFeatures(0, 1, 2, 3, 4), subset => subset is []);

    [Fact]
    public void Sample_weights_count() => Check(problem.Weighted(1).Configure(new T()), problem.Weighted(1).Naive);

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void Size_of_the_weights_does_not_matter(double size)
    {
        var heavy = problem with { Weights = [.. problem.Weighted(1).Weights.Select(weight => weight * size)], Gamma = 1 / size };
        var expected = heavy.Naive.Rank().First();

        heavy.Configure(new T()).UseGurobi().Fit(problem.X, problem.Y).ShouldProve(expected.Subset, expected.Loss);
        Scratch.Solve(heavy.Configure(new T()), problem.X, problem.Y, "lp").ShouldProve(expected.Subset, expected.Loss / size);
        Scratch.Text(heavy.Configure(new T()), problem.X, problem.Y, "lp")
            .Should().Contain(size < 1 ? "units of 1E-12" : "units of 1000000000000");
    }

    [Fact]
    public void Class_weights_count() => Check(Selector.WithBalancedClassWeights(), problem.Naive with { Weights = Balanced(null) });

    [Theory]
    [InlineData("stratified")]
    [InlineData("plain")]
    [InlineData("grouped")]
    [InlineData("repeated")]
    [InlineData("forward")]
    [InlineData("leave one out")]
    public void Every_fold_scheme_is_modelled(string name)
    {
        var scheme = name switch
        {
            "stratified" => FoldScheme.Stratified(3),
            "plain" => FoldScheme.Plain(3),
            "grouped" => FoldScheme.Grouped(3, problem.Y.Select((_, i) => i / 3)),
            "repeated" => FoldScheme.Stratified(2).Repeat(2),
            "forward" => FoldScheme.ForwardInTime(3),
            _ => FoldScheme.LeaveOneOut,
        };
        double[][] x = Array.ConvertAll(problem.X, row => row[..3]);
        var selector = Selector.WithFolds(scheme);

        Check(selector, problem.Naive with { X = x, Splits = Splits(selector, forward: name == "forward") });
    }

    [Theory]
    [InlineData(0.01, 100, 0.3)]
    [InlineData(0.001, 0.003, 0.05)]
    public void Grid_gives_the_best_gamma_and_its_subset(double first, double second, double third)
    {
        var naive = problem.Naive with { X = Array.ConvertAll(problem.X, row => row[..3]) };
        var best = new[] { first, second, third }.Select(gamma => naive with { Gamma = gamma }).MinBy(at => at.Rank().First().Loss);

        Check(Selector.WithGammaGrid(first, second, third), best).Gamma.Should().Be(best.Gamma);
    }

    [Fact]
    public void Automatic_gamma_has_the_least_leave_one_out_error()
    {
        var leaveOneOut = problem.Naive with { Hinge = false, Splits = Split.Of([.. Enumerable.Range(0, problem.Y.Length)]) };
        double gamma = Enumerable.Range(-12, 25).Select(quarter => Math.Pow(10, quarter / 4.0))
            .MinBy(gamma => (leaveOneOut with { Gamma = gamma }).Score([0, 1, 2, 3, 4]).Loss);

        Check(Selector.WithAutoGamma(), problem.Naive with { Gamma = gamma });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Alternatives_are_the_best_subsets_in_order(bool asPublished) =>
        Check(Selector.WithAlternatives(5), problem.Naive, wanted: 5, options: new() { AsPublished = asPublished });

    [Fact]
    public void Alternatives_end_when_the_subsets_run_out() =>
        Check(Selector.WithMaxFeatures(1).WithAlternatives(10), problem.Naive, subset => subset.Length <= 1, wanted: 10);

    [Fact]
    public void Best_of_each_size_is_proven()
    {
        var result = Selector.WithBestOfEachSize().UseGurobi().Fit(problem.X, problem.Y);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.BestOfEachSize.Select(size => size.SelectedIndices).Should().Equal(
            problem.Naive.Rank().DistinctBy(score => score.Subset.Length).OrderBy(score => score.Subset.Length),
            (actual, expected) => actual.SequenceEqual(expected.Subset));
    }

    [Fact]
    public void All_options_hold_together()
    {
        var wide = (RandomProblem.Ordinary(seed: 5, rows: 24, features: 8, folds: 2) with { Hinge = problem.Hinge }).Weighted(2);
        double[] costs = [3, 1, 2.5, 0, 2, 1, 4, 0.5];
        var selector = wide.Configure(new T()).WithFolds(FoldScheme.Stratified(2).Repeat(2)).WithStandardization()
            .WithBalancedClassWeights().WithMinFeatures(3).WithMaxFeatures(4).WithRequiredFeatures(1).WithExcludedFeatures(2)
            .WithFeatureGroup(3, 4).WithBudget(costs, 7).WithAlternatives(3).WithGammaGrid(0.02, 3);
        bool Allows(int[] subset) => subset.Length is 3 or 4 && subset.Contains(1) && !subset.Contains(2)
            && subset.Contains(3) == subset.Contains(4) && subset.Sum(j => costs[j]) <= 7;
        var naive = wide.Naive with { Standardize = true, Weights = Balanced(wide), Splits = Splits(selector, forward: false, wide) };
        var best = new[] { 0.02, 3 }.Select(gamma => naive with { Gamma = gamma }).MinBy(at => at.Rank(Allows).First().Loss);

        Check(selector, best, Allows, wanted: 3);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(4, 1)]
    [InlineData(0, 4)]
    public void Constant_column_is_selected_only_to_make_up_a_size_or_an_alternative(int least, int wanted)
    {
        var naive = problem.Naive with { X = Array.ConvertAll(problem.X, row => new[] { 7, row[0], 0, row[2], -1 }) };

        var result = Selector.WithMinFeatures(least).WithAlternatives(wanted).UseGurobi(new() { AsPublished = true }).Fit(naive.X, naive.Y);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Alternatives.Select(alternative => alternative.SelectedIndices).Should().Equal(
            naive.Rank(subset => subset.Length >= least).Take(wanted), (actual, expected) => actual.SequenceEqual(expected.Subset));
    }

    [Fact]
    public void Exported_model_never_selects_a_constant_column() =>
        Check(Selector, problem.Naive with { X = Array.ConvertAll(problem.X, row => new[] { 7, row[0], 0, row[2], -1 }) });

    [Fact]
    public void First_of_equal_columns_is_selected()
    {
        var naive = problem.Naive with { X = Array.ConvertAll(problem.X, row => new[] { row[0], row[0], row[0], row[0] }) };

        var result = Selector.WithMinFeatures(1).WithMaxFeatures(1).UseGurobi(new() { AsPublished = true }).Fit(naive.X, naive.Y);

        result.ShouldProve([0], naive.Score([0]).Loss);
    }

    private static CvSelectionResult<int> Check(
        T selector, Naive naive, Func<int[], bool> allows = null, int wanted = 1, GurobiOptions options = null)
    {
        NaiveScore[] expected = [.. naive.Rank(allows).Take(wanted)];

        var result = selector.UseGurobi(options ?? new()).Fit(naive.X, naive.Y);

        result.ShouldProve(expected[0].Subset, expected[0].Loss);
        result.Alternatives.Should().Equal(expected, (actual, score) => actual.SelectedIndices.SequenceEqual(score.Subset));
        Scratch.Solve(selector, naive.X, naive.Y, "lp").ShouldProve(expected[0].Subset, expected[0].Loss);
        Scratch.Solve(selector, naive.X, naive.Y, "mps").ShouldProve(expected[0].Subset, expected[0].Loss);
        return result;
    }

    private void Constrain(T selector, Func<int[], bool> allows)
    {
        allows(Best).Should().BeFalse("the constraint is to change the answer");
        Check(selector, problem.Naive, allows);
    }

    /// <summary>The folds that a selector draws. Forward in time, a fold trains on the rows before it.</summary>
    private Split[] Splits(T selector, bool forward, RandomProblem other = null)
    {
        var (x, y, _) = other ?? problem;
        var splits = Split.Around(y.Length, selector.Fit(x, y).HeldOutRows);
        return forward ? Array.ConvertAll(splits, split => split with { Training = [.. Enumerable.Range(0, split.HeldOut[0])] }) : splits;
    }

    private double[] Balanced(RandomProblem other)
    {
        int[] y = (other ?? problem).Y;
        double[] weights = other?.Weights ?? [.. y.Select(_ => 1.0)];
        return [.. weights.Select((weight, i) => weight * weights.Sum() / 2 / weights.Where((_, row) => y[row] == y[i]).Sum())];
    }
}
