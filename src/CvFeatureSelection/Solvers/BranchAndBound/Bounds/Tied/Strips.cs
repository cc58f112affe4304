using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// The order of a part's variables at a node. Blocks come largest first, and strip k holds the k-th variable of every block
/// that has one. So the same variable of consecutive blocks fills a vector, whatever sizes the blocks have.
/// </summary>
internal sealed class Strips(Arena arena, int mostVariables)
{
    private readonly Block<int> variables = arena.Allocate<int>(mostVariables + 1);
    private readonly Block<int> firstVariable = arena.Allocate<int>(mostVariables + 1);
    private readonly Block<int> firstProduct = arena.Allocate<int>(mostVariables + 1);
    private readonly int[] starts = new int[TiedModel.LargestBlock + 1];

    /// <summary>The number of variables.</summary>
    public int Length { get; private set; }

    /// <summary>The number of pairs of variables within a block, over all blocks.</summary>
    public int Products { get; private set; }

    public int Start(int strip) => starts[strip];

    [MethodImpl(AggressiveInlining)]
    public int Size(int block) => firstVariable[block + 1] - firstVariable[block];

    /// <summary>Where a block's variables are.</summary>
    [MethodImpl(AggressiveInlining)]
    public Block<int> Variables(int block) => variables + firstVariable[block];

    /// <summary>Where a block's square starts, among the squares of all blocks.</summary>
    [MethodImpl(AggressiveInlining)]
    public int FirstProduct(int block) => firstProduct[block];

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
            firstVariable[j + 1] = firstVariable[j] + size;
            firstProduct[j + 1] = firstProduct[j] + size * size;
            for (int strip = 0; strip < size; strip++)
            {
                Variables(j)[strip] = starts[strip] + j;
            }
        }

        Length = firstVariable[blocks.Length];
        Products = firstProduct[blocks.Length];
    }
}
