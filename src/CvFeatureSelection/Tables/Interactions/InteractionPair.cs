namespace CvFeatureSelection;

/// <summary>Two columns, and what the additive model misses in each cell of a grid over them: the data of a heat map.</summary>
public sealed class InteractionPair
{
    internal InteractionPair(PairTable table, ScanResiduals residuals, TableProblem encoded)
    {
        int residual = table.StrongestResidual();
        int[] down = Inhabited(table.First);
        int[] across = Inhabited(table.Second);
        First = encoded.Design.Inputs[table.First.Input].Name;
        Second = encoded.Design.Inputs[table.Second.Input].Name;
        FirstBins = down.Select(bin => table.First.Names[bin]).ToReadOnly();
        SecondBins = across.Select(bin => table.Second.Names[bin]).ToReadOnly();
        Class = encoded.Rows.Label.HasClasses ? encoded.Rows.Label.Classes[residuals.Classes[residual]] : null;
        Effects = down.Select(i => across.Select(j => table.Effect(i, j, residual)).ToReadOnly()).ToReadOnly();
        RowCounts = down.Select(i => across.Select(j => table.RowCount(i, j)).ToReadOnly()).ToReadOnly();
    }

    /// <summary>The column along the grid's rows.</summary>
    public string First { get; }

    /// <summary>The column along the grid's columns.</summary>
    public string Second { get; }

    /// <summary>The values of <see cref="First"/> in each of the grid's rows, in words: a range, a category, other or missing.</summary>
    public IReadOnlyList<string> FirstBins { get; }

    /// <summary>The same for <see cref="Second"/> and the grid's columns.</summary>
    public IReadOnlyList<string> SecondBins { get; }

    /// <summary>The class whose share the effects describe. Null for regression.</summary>
    public string? Class { get; }

    /// <summary>
    /// For each cell, how far the label's mean, or the share of <see cref="Class"/>, lies above the additive model's held-out
    /// prediction, beyond what either column explains alone. NaN where there are no rows.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Effects { get; }

    /// <summary>For each cell, the scanned rows that lie in it.</summary>
    public IReadOnlyList<IReadOnlyList<int>> RowCounts { get; }

    /// <summary>The two names.</summary>
    public override string ToString() => $"{First} × {Second}";

    private static int[] Inhabited(BinnedColumn column) => [.. column.Bins.Distinct().Order().Select(bin => (int)bin)];
}
