using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Products = CvFeatureSelection.DenseProduct<double>;
using Rows = CvFeatureSelection.DenseRows<double>;

namespace CvFeatureSelection;

/// <summary>
/// Makes the equations of any node from its decisions. It starts from the nearest ancestor that it has kept, and keeps one
/// each time the columns have shrunk by a fixed ratio. So a dive eliminates only a few columns for each node, while the
/// memory is a small multiple of the root's, however deep the tree.
/// </summary>
internal sealed class NodeReducer
{
    private const double Shrinkage = 0.8;
    private const int FewestColumnsKept = 8;

    private readonly TiedModel model;
    private readonly Arena arena;
    private readonly TiedWork work;
    private readonly NodeEquations current;
    private readonly int[] capacities;
    private readonly NodeEquations?[] ancestors;
    private readonly MatrixBuffer<double> pivotRows, lossRows, lossSquare, takenColumns;
    private readonly Indices columns, indicators;

    public NodeReducer(TiedModel model, Arena arena, TiedWork work)
    {
        this.model = model;
        this.arena = arena;
        this.work = work;
        int most = model.Variables(PartKind.Lane);
        var sizes = new List<int>();
        for (double size = Shrinkage * most; size >= FewestColumnsKept; size *= Shrinkage)
        {
            sizes.Add((int)size);
        }

        capacities = [.. sizes];
        ancestors = new NodeEquations?[capacities.Length];
        current = new(model, arena, most, work);
        pivotRows = new(arena, most, most + 1);
        lossRows = new(arena, most, most + 1);
        lossSquare = new(arena, model.Parts.Any(part => part.HasSquares) ? most : 0, most);
        takenColumns = new(arena, most, model.Parts.Max(part => part.Rows));
        columns = new(arena, most);
        indicators = new(arena, most);
    }

    /// <returns>The equations, which last until the next call; or null if a pivot was lost.</returns>
    public NodeEquations? Reduce(Decision[] decisions)
    {
        int[] blocks = model.OpenBlocks(decisions);
        int size = model.ColumnsOf(blocks), level = -1;
        while (level + 1 < capacities.Length && size <= capacities[level + 1])
        {
            level++;
        }

        int nearest = level;
        while (nearest >= 0 && ancestors[nearest]?.IsAncestorOf(decisions) != true)
        {
            nearest--;
        }

        var source = nearest >= 0 ? ancestors[nearest]! : model.Equations;
        var target = current;
        if (nearest < level)
        {
            // It counts as kept only once it is whole.
            target = ancestors[level] ?? new(model, arena, capacities[level], work);
            ancestors[level] = null;
        }

        Debug.Assert(source != target && source.IsAncestorOf(decisions), "A node is reduced from other memory, and from above it.");
        target.Arrange(decisions, blocks);
        columns.Map(model, source, target, PartKind.Lane);
        indicators.Map(model, source, target, PartKind.Indicator);
        for (int p = 0; p < model.Parts.Length; p++)
        {
            var indices = model.Parts[p].Kind == PartKind.Indicator ? indicators : columns;
            long taken = indices.TakenCount, kept = target[p].A.Rows;
            work.Spend(taken * (taken + kept) * (taken + 3 * kept + model.Parts[p].Rows), 2 * kept * kept);
            if (!Reduce(source[p], target[p], indices))
            {
                return null;
            }
        }

        if (nearest < level)
        {
            ancestors[level] = target;
        }

        return target;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Gather(MatrixView<double> target, MatrixView<double> source, Block<int> rows, Block<int> columns)
    {
        for (nint i = 0; i < target.Rows; i++)
        {
            Block<double> to = target.Row(i), from = source.Row(rows[i]);
            for (nint j = 0, count = target.Columns; j < count; j++)
            {
                to[j] = from[columns[j]];
            }
        }
    }

    private static void GatherRows(MatrixView<double> target, MatrixView<double> source, Block<int> rows)
    {
        for (nint i = 0; i < target.Rows; i++)
        {
            Rows.Copy(target.Row(i), source.Row(rows[i]), target.Columns);
        }
    }

    /// <summary>
    /// With RᵀR = A_TT and Y = R⁻ᵀA_TK for the taken T and the kept K, the taken weights are −R⁻¹Y·x. This substitutes them.
    /// R⁻¹ goes to V and G, and not to Y: all factors then stay small, while R⁻¹Y may be as large as √κ and would leave G an error
    /// of the order of κ², which the margin does not cover.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Reduce(in PartEquations source, in PartEquations target, Indices indices)
    {
        int taken = indices.TakenCount, kept = target.A.Rows;
        Gather(target.A, source.A, indices.Kept, indices.Kept);
        Gather(target.G, source.G, indices.Kept, indices.Kept);
        GatherRows(target.Columns, source.Columns, indices.Kept);
        if (taken == 0)
        {
            return true;
        }

        var factor = pivotRows.Shape(taken, taken + kept);
        Gather(factor, source.A, indices.Taken, indices.Taken);
        if (!BlockedCholesky<double>.Factor(factor, work))
        {
            return false;
        }

        var y = factor.Part(0, taken, taken, kept);
        Products.MultiplyTransposed(target.A, ProductMode.Subtract, y, y, work);
        if (target.Columns.Rows > 0)
        {
            var v = takenColumns.Shape(taken, target.Columns.Columns);
            GatherRows(v, source.Columns, indices.Taken);
            BlockedCholesky<double>.SolveTransposed(factor, v, work);
            Products.MultiplyTransposed(target.Columns, ProductMode.Subtract, y, v, work);
        }

        if (target.G.Rows > 0)
        {
            // G loses Yᵀh + hᵀY, where h = R⁻ᵀG_TK − R⁻ᵀG_TT·R⁻¹·Y/2.
            var g = lossRows.Shape(taken, taken + kept);
            Gather(g, source.G, indices.Taken, indices.Taken);
            BlockedCholesky<double>.SolveTransposed(factor, g, work);
            var square = lossSquare.Shape(taken, taken);
            Rows.Transpose(square, g.Part(0, 0, taken, taken));
            BlockedCholesky<double>.SolveTransposed(factor, square, work);
            Rows.Scale(square, 0.5, square);
            var h = g.Part(0, taken, taken, kept);
            Products.Multiply(h, ProductMode.Subtract, square, y, work);
            Products.MultiplyTransposed(target.G, ProductMode.Subtract, y, h, work);
            Products.MultiplyTransposed(target.G, ProductMode.Subtract, h, y, work);
        }

        return true;
    }

    /// <summary>An ancestor's variables that a node has taken, followed by those that it keeps and by the right-hand side.</summary>
    private sealed class Indices(Arena arena, int most)
    {
        public Block<int> Taken { get; } = arena.Allocate<int>(most + 1);
        public Block<int> Kept => Taken + TakenCount;
        public int TakenCount { get; private set; }

        public void Map(TiedModel model, NodeEquations source, NodeEquations target, PartKind kind)
        {
            Strips from = source.Strips(kind), to = target.Strips(kind);
            TakenCount = 0;
            for (int j = 0; j < source.Blocks.Length; j++)
            {
                if (model.DecisionOn(source.Blocks[j], target.Decisions) == Decision.In)
                {
                    from.Variables(j).First(from.Size(j)).CopyTo(Kept.First(from.Size(j)));
                    TakenCount += from.Size(j);
                }
            }

            for (int j = 0, position = 0; j < target.Blocks.Length; j++)
            {
                position = Array.IndexOf(source.Blocks, target.Blocks[j], position);
                Debug.Assert(position >= 0, "What is open in a node is open in its ancestor, in the same order.");
                for (int k = 0; k < to.Size(j); k++)
                {
                    Kept[to.Variables(j)[k]] = from.Variables(position)[k];
                }
            }

            Kept[to.Length] = from.Length;
        }
    }
}
