namespace CvFeatureSelection.Tests;

/// <summary>Comparisons up to round-off.</summary>
internal static class Near
{
    public static void ShouldBeNear(this double actual, double expected, double tolerance = 1e-9) =>
        actual.Should().BeApproximately(expected, tolerance * Math.Abs(expected) + 1e-20);

    /// <summary>The tolerance is relative to the largest expected value.</summary>
    public static void ShouldBeNear(this IEnumerable<double> actual, IEnumerable<double> expected, double tolerance = 1e-8)
    {
        double[] values = [.. expected];
        double slack = tolerance * values.Select(Math.Abs).DefaultIfEmpty().Max() + 1e-15;
        actual.Should().Equal(values, (a, b) => Math.Abs(a - b) <= slack);
    }

    public static void ShouldBe(this LinearModel<int> actual, NaiveModel expected) =>
        actual.Weights.Append(actual.Bias).ShouldBeNear(expected.Weights.Append(expected.Bias), 1e-6);

    /// <summary>The same subset, losses and model, and proven.</summary>
    public static void ShouldBe(this CvSelectionResult<int> actual, NaiveScore expected)
    {
        actual.Status.Should().Be(SelectionStatus.Optimal);
        actual.SelectedIndices.Should().Equal(expected.Subset);
        actual.CrossValidationLoss.ShouldBeNear(expected.Loss);
        actual.FoldLosses.ShouldBeNear(expected.FoldLosses);
        actual.Model.ShouldBe(expected.Model);
    }
}
