using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Where things are in a front: the variables of a part, followed by those of its hub. A block has b of them, and b × b
/// products w_k·g_l, which are stored by rows, block after block. For vector code, consecutive blocks form a tile with one
/// block in each lane. A tile has the b of its first and largest block, and the lanes of smaller blocks are filled with zeros.
/// </summary>
internal sealed class FrontShape(Arena arena, int mostVariables, int lanes) : BlockLayout(arena, mostVariables)
{
    private readonly Block<int> variableInTile = arena.Allocate<int>(mostVariables);
    private readonly Block<int> productInTile = arena.Allocate<int>(MostProducts(mostVariables));
    private readonly int[] tileSizes = new int[mostVariables / lanes + 1];

    public int Tiles { get; private set; }

    /// <summary>The b of each tile.</summary>
    public ReadOnlySpan<int> TileSizes => tileSizes.AsSpan(0, Tiles);

    /// <summary>The sum of b over the tiles.</summary>
    public int TileVariables { get; private set; }

    /// <summary>The sum of b × b over the tiles.</summary>
    public int TileProducts { get; private set; }

    /// <summary>For each variable, its place among the tiles' vectors of b values.</summary>
    public Block<int> VariableInTile => variableInTile;

    /// <summary>For each product, its place among the tiles' squares of b × b values.</summary>
    public Block<int> ProductInTile => productInTile;

    public static int MostProducts(int variables) => variables * 2 * TiedModel.LargestBlock;

    [MethodImpl(AggressiveOptimization)]
    public void Arrange(Strips own, Strips hub, int blocks)
    {
        Blocks = blocks;
        Tiles = 0;
        TileVariables = 0;
        TileProducts = 0;
        for (int first = 0; first < blocks; first += lanes)
        {
            int tileSize = own.Size(first) + hub.Size(first);
            for (int j = first; j < Math.Min(blocks, first + lanes); j++)
            {
                int ownSize = own.Size(j), size = ownSize + hub.Size(j), missing = own.Size(first) - ownSize;
                SetSize(j, size);
                for (int k = 0; k < size; k++)
                {
                    int variable = k < ownSize ? own.Variables(j)[k] : own.Length + hub.Variables(j)[k - ownSize];
                    int row = k < ownSize ? k : k + missing;
                    Variables(j)[k] = variable;
                    variableInTile[variable] = (TileVariables + row) * lanes + j - first;
                    for (int l = 0; l < size; l++)
                    {
                        int column = l < ownSize ? l : l + missing;
                        productInTile[FirstProduct(j) + k * size + l] = (TileProducts + row * tileSize + column) * lanes + j - first;
                    }
                }
            }

            tileSizes[Tiles] = tileSize;
            Tiles++;
            TileVariables += tileSize;
            TileProducts += tileSize * tileSize;
        }
    }
}
