namespace CvFeatureSelection.GurobiTests;

public sealed class HingeReferenceTests : ReferenceTests<CvSvmSelector>;

public sealed class SquaredReferenceTests : ReferenceTests<CvLsSvmSelector>;

/// <summary>The optima of <c>small.csv</c>, which were computed outside this project.</summary>
public abstract class ReferenceTests<T>
    where T : CvSelector<T>, new()
{
    private static readonly Table Small = Table.Load("small.csv");

    /// <summary>Units from 1e-6 to 1e6. The columns that are large enough to keep their digits are shifted by 1e7 too.</summary>
    private static readonly double[][] Distorted = Array.ConvertAll(Small.X, row => row
        .Zip([1e-6, 1e6, 1, 1e-3, 1e3, 1e-5, 1e5, 10], (value, scale) => value * scale + (scale >= 1 ? 1e7 : 0)).ToArray());

    [Theory]
    [InlineData("lp", 100, false)]
    [InlineData("mps", 100, false)]
    [InlineData("lp", 0.01, false)]
    [InlineData("mps", 0.01, false)]
    [InlineData("lp", 0.01, true)]
    [InlineData("mps", 0.01, true)]
    public void Exported_model_has_the_reference_optimum(string format, double gamma, bool standardize)
    {
        var (selector, expected) = Case(gamma, standardize);

        Scratch.Solve(selector, Small.X, Small.Y, format).ShouldProve(expected.Selected, expected.CrossValidationLoss);
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    public void Exported_model_keeps_the_standardised_optimum_in_any_units(string format)
    {
        var (selector, expected) = Case(0.01, standardize: true);

        Scratch.Solve(selector, Distorted, Small.Y, format).ShouldProve(expected.Selected, expected.CrossValidationLoss);
    }

    [Theory]
    [InlineData(100, false, false)]
    [InlineData(100, false, true)]
    [InlineData(0.01, false, false)]
    [InlineData(0.01, true, false)]
    [InlineData(0.01, true, true)]
    public void Gurobi_proves_the_reference_optimum(double gamma, bool standardize, bool asPublished)
    {
        var (selector, expected) = Case(gamma, standardize);

        var result = selector.UseGurobi(new() { AsPublished = asPublished }).Fit(Small.X, Small.Y);

        result.ShouldProve(expected.Selected, expected.CrossValidationLoss);
        result.Model.Bias.Should().BeApproximately(expected.Bias, 1e-9);
        expected.Selected.Select(j => result.Model.Weights[j]).Should().Equal(expected.SelectedWeights, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Gurobi_keeps_the_standardised_optimum_in_any_units()
    {
        var (selector, expected) = Case(0.01, standardize: true);

        selector.UseGurobi().Fit(Distorted, Small.Y).ShouldProve(expected.Selected, expected.CrossValidationLoss);
    }

    private static (T Selector, ReferenceCase Expected) Case(double gamma, bool standardize) => (
        new T().WithFoldAssignment(Small.Folds).WithGamma(gamma).WithStandardization(standardize),
        ReferenceCase.All.Single(reference => reference.File.EndsWith("small.csv", StringComparison.Ordinal)
            && (reference.IsHinge, reference.Gamma, reference.Standardize) == (typeof(T) == typeof(CvSvmSelector), gamma, standardize)));
}
