namespace CvFeatureSelection;

/// <summary>
/// What lies around a table's selection, on its own folds. All of it is in terms of the gain: how far the selected columns take the
/// cross-validation loss below that of no column. Whatever there was no time for is left out.
/// </summary>
public sealed class SelectionSensitivity
{
    internal SelectionSensitivity(double standardError) => StandardError = standardError;

    /// <summary>What dropping each selected column alone would cost, the most important column first.</summary>
    public IReadOnlyList<DroppedColumn> DroppedColumns { get; internal init; } = [];

    /// <summary>The best set of each number of columns, from the smallest to a little beyond the selection.</summary>
    public IReadOnlyList<ColumnSetGain> Sizes { get; internal init; } = [];

    /// <summary>The best sets of columns, best first.</summary>
    public IReadOnlyList<ColumnSetGain> Alternatives { get; internal init; } = [];

    /// <summary>One standard error of the selection's loss, as a share of the gain.</summary>
    public double StandardError { get; }
}

/// <summary>What dropping one selected column would cost, and which other columns would make that good.</summary>
public sealed class DroppedColumn
{
    internal DroppedColumn(string name, double gainLost, IEnumerable<StandIn> standIns)
    {
        Name = name;
        GainLost = gainLost;
        StandIns = standIns.ToReadOnly();
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The rise in the loss, as a share of the gain.</summary>
    public double GainLost { get; }

    /// <summary>Up to three columns that would each make good a quarter of that or more, the best first.</summary>
    public IReadOnlyList<StandIn> StandIns { get; }
}

/// <summary>A column that was not selected, in the place of one that was.</summary>
public sealed class StandIn
{
    internal StandIn(string column, double regained)
    {
        Column = column;
        Regained = regained;
    }

    /// <summary>The column's name.</summary>
    public string Column { get; }

    /// <summary>The share of the dropped column's loss that it makes good.</summary>
    public double Regained { get; }
}

/// <summary>A set of columns beside the selection.</summary>
public sealed class ColumnSetGain
{
    internal ColumnSetGain(string[] columns, double gainKept, bool isProven)
    {
        Columns = Array.AsReadOnly(columns);
        GainKept = gainKept;
        IsProven = isProven;
    }

    /// <summary>The columns, in the table's order.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Their gain, as a share of the selection's.</summary>
    public double GainKept { get; }

    /// <summary>Whether the set's rank is proven. If not, it is the best that local search and the time allowed.</summary>
    public bool IsProven { get; }
}
