namespace CvFeatureSelection.Tests.Search;

/// <summary>Columns x_j = z_j − factor·z_(j−1), whose Cholesky pivots are all large however ill-conditioned they are.</summary>
public class ConditioningTests
{
    [Fact]
    public void Chained_columns_get_no_false_certificate()
    {
        // This file has the fold before the label.
        var table = Table.Load("chained-columns.csv");
        var problem = new RandomProblem(table.X, [.. table.Folds.Select(label => label > 0 ? 1 : -1)], table.Y);
        double known = problem.Enumeration.Losses([.. Enumerable.Range(0, 26)], [[26], [27], [28]]).Min();

        var result = problem.Fit();

        known.Should().BeApproximately(74.22, 0.005);
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.CrossValidationLoss.Should().BeLessThanOrEqualTo(known * (1 + Naive.Tie));
        result.CrossValidationLoss.ShouldBeNear(problem.Naive.Score(result.SelectedIndices).Loss);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_subset_of_eight_chained_columns_gets_its_true_loss(bool hinge)
    {
        var problem = RandomProblem.Ordinary(5, rows: 60, features: 8).Chained(factor: 9, unit: 1e6) with { Hinge = hinge };
        NaiveScore[] ranking = [.. problem.Naive.Rank()];

        ExactnessTests.ShouldMatch(new Harness(problem) { Alternatives = ranking.Length }.Fit(), ranking);
        problem.Fit().ShouldBe(ranking[0]);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    public void Bound_on_the_condition_is_at_least_the_condition(int features)
    {
        // The weights 9^(p−1−j) sum the chain to z's last column alone. No eigenvalue of A⁻¹ is less than their Rayleigh quotient.
        var plain = RandomProblem.Ordinary(5, rows: 60, features: features);
        var chained = plain.Chained(factor: 9, unit: 1) with { Gamma = 1e15 };
        int[] training = chained.Naive.Splits[0].Training;
        double Squares(RandomProblem given, int j)
        {
            double mean = training.Average(i => given.X[i][j]);
            return training.Sum(i => Math.Pow(given.X[i][j] - mean, 2));
        }

        double Weighted(Func<int, double> value) => Enumerable.Range(0, features).Sum(j => Math.Pow(81, features - 1 - j) * value(j));
        double quotient = Weighted(j => Squares(chained, j)) / (Squares(plain, features - 1) + Weighted(_ => 1 / chained.Gamma));
        int[] slots = [.. Enumerable.Range(1, features)];
        var problem = chained.ToProblem();

        double inDoubles = new FoldFactor<Scalar>(problem.Equations<Scalar>(Deadline.Never)[0], slots, Deadline.Never).Condition;
        var precise = problem.Equations<DoubleDouble<Scalar>>(Deadline.Never)[0];
        var precisely = new FoldFactor<DoubleDouble<Scalar>>(precise, slots, Deadline.Never);

        inDoubles.Should().BeGreaterThanOrEqualTo(quotient);
        precisely.Condition.Should().BeInRange(quotient, 10 * quotient);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    [InlineData(false, 3)]
    [InlineData(false, 4)]
    public void Twins_that_part_only_in_held_out_rows_get_their_true_loss(bool hinge, int seed)
    {
        var twins = RandomProblem.Ordinary(seed, rows: 30, features: 3, folds: 3).WithTwins(spread: 1e-12);
        var problem = twins with { Gamma = 1.88, Standardize = true, Hinge = hinge };
        NaiveScore[] ranking = [.. problem.Naive.Rank()];

        ExactnessTests.ShouldMatch(new Harness(problem) { Alternatives = ranking.Length }.Fit(), ranking);
    }

    [Fact]
    public void Chain_beyond_31_digits_says_so_and_gives_no_bound()
    {
        var problem = RandomProblem.Ordinary(5, rows: 60, features: 10).Chained(factor: 50, unit: 1e12);

        var result = problem.Fit();
        var all = problem.Configure(new CvSvmSelector()).Evaluate(problem.X, problem.Y, Enumerable.Range(0, 10));

        result.Status.Should().Be(SelectionStatus.NumericalTrouble);
        result.LowerBound.Should().Be(0);
        result.Warnings.Should().Contain(warning => warning.Kind == WarningKind.NumericalTrouble);
        all.Status.Should().Be(SelectionStatus.NumericalTrouble);
    }

    [Fact]
    public void Local_search_finds_a_signal_that_only_the_whole_chain_shows()
    {
        // Only column 8 of z tells the classes apart, and it takes all those before it to recover that.
        var random = new Random(1);
        var plain = RandomProblem.Ordinary(5, rows: 80, features: 12) with { Hinge = false };
        double Z(int i, int j) => random.NextDouble() + (j == 8 ? 0.5 * plain.Y[i] : 0);
        plain = plain with { X = [.. plain.X.Select((row, i) => row.Select((_, j) => Z(i, j)).ToArray())] };
        var chained = plain.Chained(factor: 9, unit: 1e7);
        int[] required = [.. Enumerable.Range(0, 8)];
        var problem = chained.ToProblem();
        var state = new SearchState(
            problem with { Constraints = new ConstraintOptions { Required = FeatureKey.From(required) }.Resolve(chained.X) });

        LocalSearch.Run(state);

        state.Pool.Best.Loss.ShouldBeNear(chained.Enumeration.Losses(required, [[8], [9], [10], [11]]).Min());
    }
}
