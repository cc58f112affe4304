namespace CvFeatureSelection.Tests;

/// <summary>The oracle against optima and models that were computed outside this project.</summary>
public class OracleTests
{
    [Fact]
    public void Oracle_gives_the_reference_losses_and_models()
    {
        foreach (var expected in ReferenceCase.All.Where(reference => !reference.File.Contains("n1000")))
        {
            var score = OracleOf(expected).Score(expected.Selected);

            score.Loss.Should().BeApproximately(expected.CrossValidationLoss, 1e-9 * expected.CrossValidationLoss, "{0}", expected);
            score.Model.Bias.Should().BeApproximately(expected.Bias, 1e-7 * Math.Abs(expected.Bias));
            expected.Selected.Select(j => score.Model.Weights[j])
                .Should().Equal(expected.SelectedWeights, (actual, weight) => Math.Abs(actual - weight) <= 1e-7 * Math.Abs(weight));
        }
    }

    [Fact]
    public void Oracle_ranks_the_reference_optimum_first()
    {
        var cases = ReferenceCase.All.Where(reference => reference.File.EndsWith("small.csv", StringComparison.Ordinal));

        cases.Should().NotBeEmpty().And.AllSatisfy(expected => OracleOf(expected).Rank().First().Subset.Should().Equal(expected.Selected));
    }

    [Fact]
    public void Quick_oracle_agrees_with_the_plain_one_on_every_subset()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var problem = RandomProblem.Awkward(seed, maxFeatures: 6, minFeatures: 4).Entangled(seed).Weighted(seed);
            int[][] free = [[1, 2], .. Enumerable.Range(3, problem.X[0].Length - 3).Select(j => new[] { j })];
            int[] Subset(int choice) => [0, .. free.Where((_, i) => (choice >> i & 1) == 1).SelectMany(input => input)];

            double[] losses = problem.Enumeration.Losses([0], free);

            losses.Index().Should().AllSatisfy(loss => loss.Item.ShouldBeNear(problem.Naive.Score(Subset(loss.Index)).Loss, 1e-12));
        }
    }

    private static Naive OracleOf(ReferenceCase reference)
    {
        var table = Table.Load(reference.File);
        return new(table.X, table.Y, Split.Of(table.Folds))
        {
            Hinge = reference.IsHinge,
            Gamma = reference.Gamma,
            Standardize = reference.Standardize,
        };
    }
}
