#if CHECKED
namespace CvFeatureSelection.Tests.Search;

/// <summary>The checked build does catch what it is for.</summary>
public class CheckedBuildTests
{
    [Fact]
    public void Access_outside_a_block_or_its_slice_throws()
    {
        using var arena = new Arena();
        var block = arena.Allocate<Lanes256>(10);
        var slice = block.Slice(2, 3);
        Action[] strays =
        [
            () => block[10] = 1, () => block[-1] = 1, () => (block + 8)[2] = 1, () => slice[3] = 1, () => slice[-1] = 1,
            () => block.First(11), () => block.Slice(8, 3), () => block.SetLane(0, 4, (Scalar)1), () => block.GetLane(10, 0),
        ];

        (block + 8)[1] = 1;
        slice[2] = 2;

        (block[9].Sum + block[4].Sum).Should().Be(12);
        strays.Should().AllSatisfy(stray => stray.Should().Throw<ArgumentOutOfRangeException>());
    }
}
#endif
