using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// Where things are in a front: the variables of a part, followed by those of its hub. A block has b of them, and b × b
/// products w_k·g_l, which are stored by rows, block after block.
/// </summary>
internal sealed class FrontShape : BlockLayout
{
    public FrontShape(Arena arena, int mostVariables, int lanes, int widestLanes)
        : base(arena, mostVariables)
    {
        Tiles = new(arena, mostVariables, lanes);
        WidestTiles = widestLanes == lanes ? Tiles : new(arena, mostVariables, widestLanes);
    }

    /// <summary>The blocks in the lanes of <see cref="System.Numerics.Vector{T}"/>.</summary>
    public Tiling Tiles { get; }

    /// <summary>The same for the widest vectors that the processor has.</summary>
    public Tiling WidestTiles { get; }

    public static int MostProducts(int variables) => variables * 2 * TiedModel.LargestBlock;

    [MethodImpl(AggressiveOptimization)]
    public void Arrange(Strips own, Strips hub, int blocks)
    {
        Blocks = blocks;
        for (int j = 0; j < blocks; j++)
        {
            int ownSize = own.Size(j), size = ownSize + hub.Size(j);
            SetSize(j, size);
            for (int k = 0; k < size; k++)
            {
                Variables(j)[k] = k < ownSize ? own.Variables(j)[k] : own.Length + hub.Variables(j)[k - ownSize];
            }
        }

        Tiles.Arrange(this, own);
        if (WidestTiles != Tiles)
        {
            WidestTiles.Arrange(this, own);
        }
    }
}
