using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>Blocks one after another: the b variables of each, and where its b × b products start among those of all.</summary>
internal abstract class BlockLayout(Arena arena, int mostVariables)
{
    private readonly Block<int> variables = arena.Allocate<int>(mostVariables + 1);
    private readonly Block<int> firstVariable = arena.Allocate<int>(mostVariables + 1);
    private readonly Block<int> firstProduct = arena.Allocate<int>(mostVariables + 1);

    public int Blocks { get; protected set; }

    /// <summary>The number of variables.</summary>
    public int Length { [MethodImpl(AggressiveInlining)] get => firstVariable[Blocks]; }

    /// <summary>The number of pairs of variables within a block, over all blocks.</summary>
    public int Products { [MethodImpl(AggressiveInlining)] get => firstProduct[Blocks]; }

    [MethodImpl(AggressiveInlining)]
    public int Size(int block) => firstVariable[block + 1] - firstVariable[block];

    /// <summary>Where a block's variables are.</summary>
    [MethodImpl(AggressiveInlining)]
    public Block<int> Variables(int block) => variables + firstVariable[block];

    [MethodImpl(AggressiveInlining)]
    public int FirstProduct(int block) => firstProduct[block];

    /// <summary>The blocks must be given their sizes in order.</summary>
    [MethodImpl(AggressiveInlining)]
    protected void SetSize(int block, int size)
    {
        firstVariable[block + 1] = firstVariable[block] + size;
        firstProduct[block + 1] = firstProduct[block] + size * size;
    }
}
