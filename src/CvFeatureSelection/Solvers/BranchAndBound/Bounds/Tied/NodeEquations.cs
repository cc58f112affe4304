using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// One part's equations on the m open variables, with the chosen ones eliminated. The index m stands for the right-hand
/// side: with x = (w, −1), a completion has g = A·x, the loss xᵀG·x and the shortfalls −V·x.
/// </summary>
/// <param name="A">Symmetric, with c in the last row and column.</param>
/// <param name="G">Symmetric, or empty.</param>
/// <param name="Columns">Vᵀ, with r in the last row.</param>
internal readonly record struct PartEquations(MatrixView<double> A, MatrixView<double> G, MatrixView<double> Columns);

/// <summary>The equations of all parts at one node, in memory that is used again for other nodes.</summary>
internal sealed class NodeEquations
{
    private readonly TiedModel model;
    private readonly (MatrixBuffer<double> A, MatrixBuffer<double> G, MatrixBuffer<double> Columns)[] buffers;
    private readonly PartEquations[] parts;
    private readonly Strips columns, indicators;

    public NodeEquations(TiedModel model, Arena arena, int mostColumns, TiedWork work)
    {
        this.model = model;
        columns = new(arena, mostColumns);
        indicators = new(arena, mostColumns);
        parts = new PartEquations[model.Parts.Length];
        buffers = new (MatrixBuffer<double>, MatrixBuffer<double>, MatrixBuffer<double>)[parts.Length];
        for (int p = 0; p < parts.Length; p++)
        {
            var part = model.Parts[p];
            int size = Math.Min(mostColumns, model.Variables(part.Kind)) + 1;
            work.Spend(0, (long)size * (size + part.Rows));
            buffers[p].A = new(arena, size, size);
            buffers[p].G = new(arena, part.HasSquares ? size : 0, size);
            buffers[p].Columns = new(arena, part.Rows > 0 ? size : 0, part.Rows);
        }
    }

    /// <summary>The decision on each free input; empty if nothing is eliminated, not even what is required.</summary>
    public Decision[] Decisions { get; private set; } = [];

    /// <summary>The model's blocks that are open, ascending.</summary>
    public int[] Blocks { get; private set; } = [];

    public ref readonly PartEquations this[int part] => ref parts[part];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strips Strips(PartKind kind) => kind == PartKind.Indicator ? indicators : columns;

    /// <summary>Gives the matrices their sizes for a node. Their entries remain to be written.</summary>
    public void Arrange(Decision[] decisions, int[] blocks)
    {
        Decisions = decisions;
        Blocks = blocks;
        columns.Arrange(model, blocks, PartKind.Lane);
        indicators.Arrange(model, blocks, PartKind.Indicator);
        for (int p = 0; p < parts.Length; p++)
        {
            var part = model.Parts[p];
            int size = Strips(part.Kind).Length + 1;
            parts[p] = new(
                buffers[p].A.Shape(size, size),
                buffers[p].G.Shape(part.HasSquares ? size : 0, size),
                buffers[p].Columns.Shape(part.Rows > 0 ? size : 0, part.Rows));
        }
    }

    /// <summary>Whether another node has made all of this one's decisions alike.</summary>
    public bool IsAncestorOf(Decision[] decisions)
    {
        for (int i = 0; i < Decisions.Length; i++)
        {
            if (Decisions[i] != Decision.Open && Decisions[i] != decisions[i])
            {
                return false;
            }
        }

        return true;
    }
}
