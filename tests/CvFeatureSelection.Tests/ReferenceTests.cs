namespace CvFeatureSelection.Tests;

public class ReferenceTests
{
    public static TheoryData<string> Cases => [.. ReferenceCase.All.Select(reference => reference.ToString())];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Fit_proves_the_reference_optimum(string name)
    {
        var expected = ReferenceCase.All.Single(reference => reference.ToString() == name);
        var table = Table.Load(expected.File);
        CvSelectionResult<int> Fit<T>(CvSelector<T> selector)
            where T : CvSelector<T> =>
            selector.WithFoldAssignment(table.Folds).WithGamma(expected.Gamma).WithStandardization(expected.Standardize)
                .Fit(table.X, table.Y);

        var result = expected.IsHinge ? Fit(new CvSvmSelector()) : Fit(new CvLsSvmSelector());

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(expected.Selected);
        result.CrossValidationLoss.Should().BeApproximately(expected.CrossValidationLoss, 1e-9 * expected.CrossValidationLoss);
        result.Model.Bias.Should().BeApproximately(expected.Bias, 1e-6 * Math.Abs(expected.Bias));
        result.SelectedIndices.Select(j => result.Model.Weights[j])
            .Should().Equal(expected.SelectedWeights, (actual, weight) => Math.Abs(actual - weight) <= 1e-6 * Math.Abs(weight));
    }
}
