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
