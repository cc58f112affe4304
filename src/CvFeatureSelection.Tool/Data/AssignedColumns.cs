namespace CvFeatureSelection.Tool;

/// <summary>What the user says that columns are for. Any other column is a candidate feature.</summary>
internal sealed record AssignedColumns(CellColumn Label)
{
    public CellColumn? Fold { get; init; }

    public CellColumn? Group { get; init; }

    public CellColumn? Weight { get; init; }

    public CellColumn[] Ignored { get; init; } = [];

    public CellColumn[] Categorical { get; init; } = [];

    /// <summary>The columns that are read, but not as features.</summary>
    public CellColumn[] Special => [.. new[] { Label, Fold, Group, Weight }.OfType<CellColumn>()];

    public bool IsCategorical(CellColumn column) => column.IsNominal || Categorical.Contains(column);
}
