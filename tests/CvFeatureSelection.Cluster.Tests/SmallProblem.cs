namespace CvFeatureSelection.ClusterTests;

/// <summary>A proof of a moment. A caller bounds no node itself, so even this one needs a worker.</summary>
internal static class SmallProblem
{
    public static readonly Table Data = Table.Load("small.csv");
    public static readonly CvSvmSelector Selector = new CvSvmSelector().WithFoldAssignment(Data.Folds);

    public static async Task ShouldBeProvenByAsync(CvSvmSelector selector)
    {
        var result = await selector.FitAsync(Data.X, Data.Y);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(ReferenceCase.All.Single(known => known.ToString() == "small hinge 100").Selected);
    }
}
