namespace CvFeatureSelection.Tests.Fitting;

public class PrecompilerTests
{
    // A fit swallows such a failure, and would only be slower.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Search_can_be_compiled_ahead_for_every_vector_width(int lanes) =>
        FluentActions.Invoking(() => Precompiler.Compile(lanes)).Should().NotThrow();
}
