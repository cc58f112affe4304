namespace CvFeatureSelection.GurobiTests;

/// <summary>Data on which a solver's tolerances matter. The answer may be unproven, but never falsely proven.</summary>
public class NumericsTests
{
    private static readonly RandomProblem Plain = RandomProblem.Ordinary(seed: 2, rows: 24, features: 4, folds: 3) with { Hinge = true };

    [Fact]
    public void Awkward_problems_are_never_falsely_proven()
    {
        int proven = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            var problem = seed % 3 == 0 ? RandomProblem.Awkward(seed, 4).Weighted(seed) : RandomProblem.Awkward(seed, 4);

            var result = Fit(problem, new() { AsPublished = seed % 2 == 0 });

            // The lower bound of a proof is its loss, so this checks the proofs too.
            result.ShouldBeTruthful(problem.Naive);
            proven += result.Status == SelectionStatus.Optimal ? 1 : 0;
        }

        proven.Should().BeGreaterThan(64);
    }

    [Fact]
    public void Bounds_hold_the_weights_of_every_subset()
    {
        int checks = 0;
        foreach (var given in Enumerable.Range(0, 60).Select(seed => RandomProblem.Awkward(seed, maxFeatures: 5)))
        {
            var problem = given.Configure(new CvSvmSelector()).ToProblem(given.X, given.Y).Problem;
            var equations = problem.Equations<Scalar>(Deadline.Never)[0];
            var fold = new ScaledFold(equations);
            foreach (int[] subset in Naive.Subsets(equations.Count))
            {
                double[] weights = given.Naive.Train(subset, given.Naive.Splits[0].Training).Weights;
                foreach (int j in Enumerable.Range(0, equations.Count).Where(j => equations.Unit(j + 1) > 0))
                {
                    var (lower, upper) = fold.Bounds(j + 1);
                    double unit = equations.Unit(j + 1) * equations.Columns.Scales[j];
                    (weights[j] / unit / Math.Sqrt(equations.TrainingWeight)).Should().BeInRange(lower, upper, "{0}", given);
                    checks += double.IsFinite(upper) ? 1 : 0;
                }
            }
        }

        checks.Should().BeGreaterThan(1000);
    }

    [Fact]
    public void Unstandardised_columns_in_very_different_units_are_solved()
    {
        double[][] x = Array.ConvertAll(Plain.X, row => new[] { row[0] * 1e5, row[1] * 1e-4, row[2] + 1e7, row[3] * 1e3 });
        var problem = Plain with { X = x };
        var expected = problem.Naive.Rank().First();

        Fit(problem, new() { AsPublished = true }).ShouldProve(expected.Subset, expected.Loss);
    }

    [Fact]
    public void Nearly_dependent_columns_are_named_and_nothing_is_proven()
    {
        // The signal lies in the difference of two columns that agree to 7 digits.
        var problem = Plain with { X = Array.ConvertAll(Plain.X, row => new[] { row[3], row[1] * 1e7, row[1] * 1e7 + row[0] }) };
        var logger = new ListLogger();

        var result = Fit(problem, new());
        string lp = Scratch.Text(problem.Configure(new CvSvmSelector()).WithLogger(logger), problem.X, problem.Y, "lp");

        (result.Status, result.LowerBound).Should().Be((SelectionStatus.NumericalTrouble, 0));
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.NumericalTrouble).Which.Features.Should().Equal(1, 2);
        lp.Should().Contain("all but determine column 1, column 2").And.Contain("v0_1 free");
        logger.Should().ContainMatch("*all but determine*");
    }

    [Fact]
    public void Trouble_at_a_gamma_that_is_not_chosen_is_explained()
    {
        double[][] x = Array.ConvertAll(Plain.X, row => new[] { row[1], row[1] });
        var selector = Plain.Configure(new CvSvmSelector()).WithMaxFeatures(0).WithGammaGrid(1, 1e9);

        var result = selector.UseGurobi().Fit(x, Plain.Y);

        (result.Status, result.Gamma).Should().Be((SelectionStatus.NumericalTrouble, 1));
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.NumericalTrouble);
    }

    [Fact]
    public void Far_outlier_is_named_and_nothing_is_proven()
    {
        var result = Fit(WithOutlier(1e5), new());

        result.Status.Should().Be(SelectionStatus.NumericalTrouble);
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.NumericalTrouble).Which.Features.Should().Equal(1);
    }

    [Fact]
    public void Value_that_a_solver_would_read_as_infinite_is_refused() =>
        FluentActions.Invoking(() => Fit(WithOutlier(1e60), new())).Should().Throw<ArgumentException>().WithMessage("Fold 0*column 1*");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Loss_below_the_tolerances_is_not_proven(bool hinge)
    {
        var leaky = Plain with { X = [.. Plain.X.Select((row, i) => new[] { row[0], Plain.Y[i], row[2] })], Hinge = hinge, Gamma = 1e4 };

        var result = Fit(leaky, new());

        result.Status.Should().Be(SelectionStatus.NumericalTrouble);
        result.SelectedIndices.Should().Contain(1);
        result.ShouldBeTruthful(leaky.Naive);
    }

    private static RandomProblem WithOutlier(double value) =>
        Plain with { X = [.. Plain.X.Select((row, i) => new[] { row[0], i == 0 ? value : row[1] })] };

    private static CvSelectionResult<int> Fit(RandomProblem problem, GurobiOptions options)
    {
        CvSelectionResult<int> With<T>(CvSelector<T> selector)
            where T : CvSelector<T> =>
            problem.Configure(selector).UseGurobi(options).Fit(problem.X, problem.Y);
        return problem.Hinge ? With(new CvSvmSelector()) : With(new CvLsSvmSelector());
    }
}
