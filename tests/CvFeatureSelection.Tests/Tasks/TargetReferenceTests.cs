namespace CvFeatureSelection.Tests.Tasks;

/// <summary>Optima that were found by enumeration outside this project.</summary>
public class TargetReferenceTests
{
    public static TheoryData<string> Cases(string task) => [.. TargetCase.All.Where(c => c.Task == task).Select(c => c.ToString())];

    [Theory]
    [MemberData(nameof(Cases), "regression")]
    public void Regression_proves_the_reference_optimum(string name)
    {
        var expected = TargetCase.Named(name);

        var result = expected.Regression.Fit(expected.Data.X, expected.Values);

        ShouldBe(expected, result, [result.Model.Weights], [result.Model.Bias]);
    }

    [Theory]
    [MemberData(nameof(Cases), "multiclass")]
    public void Many_classes_prove_the_reference_optimum(string name)
    {
        var expected = TargetCase.Named(name);

        var result = expected.Multiclass.Fit(expected.Data.X, expected.Data.Y);

        ShouldBe(expected, result, result.Model.Weights, result.Model.Biases);
    }

    private static void ShouldBe(
        TargetCase expected, ICvResult result, IReadOnlyList<IReadOnlyList<double>> weights, IReadOnlyList<double> biases)
    {
        static bool IsNear(double actual, double wanted) => Math.Abs(actual - wanted) <= 1e-6 * Math.Abs(wanted);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(expected.Selected);
        result.CrossValidationLoss.ShouldBeNear(expected.CrossValidationLoss, 1e-7);
        result.Gap.Should().Be(0);
        weights.SelectMany(column => expected.Selected.Select(j => column[j]))
            .Should().Equal(expected.SelectedWeights.SelectMany(column => column), IsNear);
        biases.Should().Equal(expected.Biases, IsNear);
    }
}
