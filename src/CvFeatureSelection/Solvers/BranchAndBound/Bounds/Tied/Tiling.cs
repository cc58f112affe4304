using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// A front's blocks as vector code sees them: consecutive blocks form a tile, with one block in each lane. A tile has the b
/// of its first and largest block, and the lanes of smaller blocks have places that stand for nothing.
/// </summary>
internal sealed class Tiling(Arena arena, int mostVariables, int lanes)
{
    private readonly int[] sizes = new int[mostVariables / lanes + 1];
    private int count;

    /// <summary>The b of each tile.</summary>
    public ReadOnlySpan<int> Sizes => sizes.AsSpan(0, count);

    /// <summary>The sum of b over the tiles.</summary>
    public int Variables { get; private set; }

    /// <summary>The sum of b × b over the tiles.</summary>
    public int Products { get; private set; }

    /// <summary>For each variable, its place among the tiles' vectors of b values.</summary>
    public Block<int> PlaceOfVariable { get; } = arena.Allocate<int>(mostVariables);

    /// <summary>For each product, its place among the tiles' squares of b × b values.</summary>
    public Block<int> PlaceOfProduct { get; } = arena.Allocate<int>(FrontShape.MostProducts(mostVariables));

    /// <param name="front">The blocks.</param>
    /// <param name="own">The part's share of them. The hub's variables come last, in a tile as in a block.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Arrange(BlockLayout front, Strips own)
    {
        count = 0;
        Variables = 0;
        Products = 0;
        for (int first = 0; first < front.Blocks; first += lanes)
        {
            int tileSize = front.Size(first);
            for (int j = first; j < Math.Min(front.Blocks, first + lanes); j++)
            {
                int ownSize = own.Size(j), size = front.Size(j), missing = own.Size(first) - ownSize, lane = j - first;
                for (int k = 0; k < size; k++)
                {
                    int row = k < ownSize ? k : k + missing;
                    PlaceOfVariable[front.Variables(j)[k]] = (Variables + row) * lanes + lane;
                    for (int l = 0; l < size; l++)
                    {
                        int column = l < ownSize ? l : l + missing;
                        PlaceOfProduct[front.FirstProduct(j) + k * size + l] = (Products + row * tileSize + column) * lanes + lane;
                    }
                }
            }

            sizes[count] = tileSize;
            count++;
            Variables += tileSize;
            Products += tileSize * tileSize;
        }
    }
}
