namespace CvFeatureSelection.Tests.Numerics;

public class ArenaTests
{
    [Fact]
    public void Blocks_of_any_size_start_zeroed_and_do_not_overlap_though_the_memory_was_used_before()
    {
        int[] sizes = [0, 1, 7, 8, 9, 2048, 2049, 3, 2000, 2000, 2000, 2000, 50_000, 0, 5];
        for (int use = 0; use < 3; use++)
        {
            using var arena = new Arena();
            var blocks = new Block<double>[sizes.Length];
            for (int b = 0; b < sizes.Length; b++)
            {
                blocks[b] = arena.Allocate<double>(sizes[b]);
                blocks[b].First(sizes[b]).ContainsAnyExcept(0.0).Should().BeFalse();
                blocks[b].First(sizes[b]).Fill(b + 1);
            }

            for (int b = 0; b < sizes.Length; b++)
            {
                blocks[b].First(sizes[b]).ContainsAnyExcept(b + 1.0).Should().BeFalse();
            }
        }
    }
}
