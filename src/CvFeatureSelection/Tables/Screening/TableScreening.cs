namespace CvFeatureSelection;

/// <summary>What a <see cref="TableSelector"/> made of a table before it searched: the task, the rows, and each column.</summary>
public sealed class TableScreening
{
    internal TableScreening(
        TableLabel label, int rowCount, int unlabelledRowCount, IEnumerable<ScreenedColumn> columns, IEnumerable<SelectionWarning> warnings)
    {
        Label = label.Name;
        Task = label.Task;
        TaskReason = label.Reason;
        Classes = label.Classes.ToReadOnly();
        ClassCounts = label.Classes.Select((_, index) => label.Values.AsSpan().Count(index)).ToReadOnly();
        RowCount = rowCount;
        UsedRowCount = label.Values.Length;
        UnlabelledRowCount = unlabelledRowCount;
        Columns = columns.ToReadOnly();
        Warnings = warnings.ToReadOnly();
    }

    /// <summary>The label column's name.</summary>
    public string Label { get; }

    /// <summary>What kind of label it is.</summary>
    public TableTask Task { get; }

    /// <summary>Why, as a phrase such as "it has two values".</summary>
    public string TaskReason { get; }

    /// <summary>The classes; of two, the second is the positive one. Empty for a number.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>How many of the rows used are of each class.</summary>
    public IReadOnlyList<int> ClassCounts { get; }

    /// <summary>The table's rows.</summary>
    public int RowCount { get; }

    /// <summary>The rows that have a label, and a weight above 0.</summary>
    public int UsedRowCount { get; }

    /// <summary>The rows that were left out for want of a label.</summary>
    public int UnlabelledRowCount { get; }

    /// <summary>The decision about each of the table's columns, in the table's order.</summary>
    public IReadOnlyList<ScreenedColumn> Columns { get; }

    /// <summary>What the caller should know about the data, the gravest first. A result's warnings include these.</summary>
    public IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <summary>What the plain recipe has passed over, and the auto recipe would use.</summary>
    internal IReadOnlyList<AutoHint> AutoHints { get; init; } = [];

    /// <summary>Whether the label's numbers were found to be codes of classes, which the caller may not expect.</summary>
    internal bool HasCodedClasses { get; init; }

    /// <summary>A line for the task, and one for each column.</summary>
    public override string ToString()
    {
        string task = $"{Task} task on {CellText.Count(UsedRowCount, "row")}: '{Label}' is the label, and {TaskReason}.";
        return string.Join(Environment.NewLine, Columns.Select(column => $"  {column}").Prepend(task));
    }
}
