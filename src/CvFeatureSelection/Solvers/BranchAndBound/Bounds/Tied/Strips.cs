using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// The order of a part's variables at a node. Blocks come largest first, and strip k holds the k-th variable of every block
/// that has one. So the same variable of consecutive blocks fills a vector, whatever sizes the blocks have.
/// </summary>
internal sealed class Strips(Arena arena, int mostVariables) : BlockLayout(arena, mostVariables)
{
    private readonly int[] starts = new int[TiedModel.LargestBlock + 1];

    public int Start(int strip) => starts[strip];

    /// <summary>Lays out some of the model's blocks.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Arrange(TiedModel model, ReadOnlySpan<int> blocks, PartKind kind)
    {
        Array.Clear(starts);
        foreach (int block in blocks)
        {
            for (int strip = model.BlockSize(block, kind); strip > 0; strip--)
            {
                starts[strip]++;
            }
        }

        for (int strip = 1; strip < starts.Length; strip++)
        {
            starts[strip] += starts[strip - 1];
        }

        for (int j = 0; j < blocks.Length; j++)
        {
            int size = model.BlockSize(blocks[j], kind);
            Debug.Assert(j == 0 || size <= Size(j - 1));
            SetSize(j, size);
            for (int strip = 0; strip < size; strip++)
            {
                Variables(j)[strip] = starts[strip] + j;
            }
        }

        Blocks = blocks.Length;
    }
}
