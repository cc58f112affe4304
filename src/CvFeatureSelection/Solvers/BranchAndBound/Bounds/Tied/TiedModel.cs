using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>What the folds are tied to.</summary>
internal enum TiedHub
{
    /// <summary>The indicator alone. That is the cheapest for groups, and is tight when the penalty is strong.</summary>
    Indicator,

    /// <summary>The pooled weights of the one target column.</summary>
    Pooled,

    /// <summary>Each target column's pooled weights, which are in turn tied to the indicator.</summary>
    PooledAndIndicator,
}

/// <summary>Columns of one input that share a square of multipliers.</summary>
/// <param name="Input">Its index among the free inputs, followed by the required ones.</param>
/// <param name="Slots">Its columns, as slots of the equations.</param>
internal readonly record struct TiedBlock(int Input, int[] Slots)
{
    /// <summary>How many variables it has in a part of this kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SizeIn(PartKind kind) => kind == PartKind.Indicator ? 1 : Slots.Length;
}

/// <summary>The parts and blocks of the tied bound for one problem, and their equations before any decision. Threads share it.</summary>
internal sealed class TiedModel
{
    /// <summary>A larger input is cut into several blocks, since the cost of a block grows with the sixth power of its size.</summary>
    public const int LargestBlock = 5;

    private readonly int columns;

    public TiedModel(TiedPart[] parts, TiedBlock[] blocks, int freeInputs, Arena arena, TiedWork work)
    {
        Debug.Assert(parts.Index().All(part => part.Item.IsTop || part.Item.Hub > part.Index), "A hub is eliminated after its parts.");
        Debug.Assert(parts.Count(part => part.IsTop) == 1 || parts[^1].Kind == PartKind.Pooled, "The indicator ties all other parts.");
        Debug.Assert(blocks.Zip(blocks.Skip(1)).All(pair => pair.First.Slots.Length >= pair.Second.Slots.Length), "The largest are first.");
        Debug.Assert(blocks.All(block => block.Slots.Length is > 0 and <= LargestBlock), "A block fits the room for its products.");
        Parts = parts;
        Blocks = blocks;
        FreeInputs = freeInputs;
        columns = blocks.Sum(block => block.Slots.Length);
        Radii = new double[parts.Length];
        Equations = new(this, arena, columns, work);
        Equations.Arrange([], [.. Enumerable.Range(0, blocks.Length)]);
    }

    /// <summary>The lanes first, and every hub after the parts below it.</summary>
    public TiedPart[] Parts { get; }

    /// <summary>The largest first.</summary>
    public TiedBlock[] Blocks { get; }

    public int FreeInputs { get; }
    public NodeEquations Equations { get; }

    /// <summary>For each part, a bound on ‖w‖ over all subsets.</summary>
    public double[] Radii { get; }

    /// <summary>A bound on the condition number of every part's A.</summary>
    public double Condition { get; set; }

    /// <summary>The most that round-off in taking inputs can change the indicator's loss.</summary>
    public double IndicatorMargin { get; set; }

    /// <summary>About the loss of one row, which sets the scale of the indicator's first multipliers.</summary>
    public double RowLoss { get; set; }

    public int LargestFront => Parts.Max(FrontSize);
    public int MostFrontRows => Parts.Max(part => part.IsTop ? 0 : part.Rows + Parts[part.Hub].Rows);

    public int Variables(PartKind kind) => kind == PartKind.Indicator ? Blocks.Length : columns;

    public int FrontSize(TiedPart part) => Variables(part.Kind) + (part.IsTop ? 0 : Variables(Parts[part.Hub].Kind));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BlockSize(int block, PartKind kind) => Blocks[block].SizeIn(kind);

    public int ColumnsOf(int[] blocks)
    {
        int count = 0;
        foreach (int block in blocks)
        {
            count += Blocks[block].Slots.Length;
        }

        return count;
    }

    public Decision DecisionOn(int block, Decision[] decisions) =>
        Blocks[block].Input < FreeInputs ? decisions[Blocks[block].Input] : Decision.In;

    public int[] OpenBlocks(Decision[] decisions)
    {
        var open = new List<int>(Blocks.Length);
        for (int block = 0; block < Blocks.Length; block++)
        {
            if (DecisionOn(block, decisions) == Decision.Open)
            {
                open.Add(block);
            }
        }

        return [.. open];
    }

    /// <summary>For each tile of so many blocks, the most variables that one of its blocks has in any front at any node.</summary>
    public int[] LargestTiles(int lanes)
    {
        bool isPooled = Parts.Any(part => part.Kind == PartKind.Pooled);
        return [.. Blocks.Chunk(lanes).Select(tile => tile[0].Slots.Length + (isPooled ? tile[0].Slots.Length : 1))];
    }
}
