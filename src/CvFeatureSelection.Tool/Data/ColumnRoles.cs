using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool.Data;

/// <summary>What the user says that columns are for. Any other column is a candidate feature.</summary>
internal sealed record ColumnRoles(Column Label, Column? Fold, Column? Group, Column? Weight, Column[] Ignored, Column[] Categorical)
{
    /// <summary>The columns that are read, but not as features.</summary>
    public Column[] Special => [.. new[] { Label, Fold, Group, Weight }.OfType<Column>()];
}
