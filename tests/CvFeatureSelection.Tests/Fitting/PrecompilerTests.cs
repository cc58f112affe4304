namespace CvFeatureSelection.Tests.Fitting;

/// <summary>A fit would swallow these failures, and only be slower.</summary>
public class PrecompilerTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Search_can_be_compiled_ahead_for_every_vector_width(int lanes) =>
        FluentActions.Invoking(() => SearchCode.CompilePerFoldSearch(lanes)).Should().NotThrow();

    [Fact]
    public void Tied_bound_can_be_compiled_ahead() => FluentActions.Invoking(SearchCode.CompileTiedBound).Should().NotThrow();
}
