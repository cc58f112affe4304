namespace CvFeatureSelection.Tool;

/// <summary>The rows that a matrix cannot take because a value is missing, counted by column.</summary>
internal sealed class MissingValues
{
    // Dropping more rows than this is likely to change what is learnt.
    private const double LargeLoss = 0.1;

    private readonly CellTable table;
    private readonly bool[] isIncomplete;
    private readonly List<Gaps> gaps = [];

    public MissingValues(CellTable table)
    {
        this.table = table;
        isIncomplete = new bool[table.RowCount];
    }

    private int IncompleteCount => isIncomplete.AsSpan().Count(true);

    private string Summary => $"{IncompleteCount} of {Phrases.Count(table.RowCount, "row")}";

    private string ByColumn => Phrases.Some([.. gaps.OrderByDescending(column => column.Rows.Count).Select(Describe)]);

    /// <summary>Takes in a column that is used.</summary>
    /// <param name="column">The column.</param>
    /// <param name="isCategory">Whether a mark such as NA is a category of this column, and so not missing.</param>
    public void Add(CellColumn column, Func<string, bool>? isCategory = null)
    {
        var rows = column.RowsWhere(text => CellText.IsPlainlyMissing(text) && isCategory?.Invoke(text) is not true);
        foreach (int row in rows)
        {
            isIncomplete[row] = true;
        }

        if (rows.Count > 0 && !gaps.Exists(known => known.Column == column))
        {
            gaps.Add(new(column, rows));
        }
    }

    public int[] CompleteRows()
    {
        int[] rows = new int[table.RowCount - IncompleteCount];
        int count = 0;
        for (int row = 0; row < isIncomplete.Length; row++)
        {
            if (!isIncomplete[row])
            {
                rows[count] = row;
                count++;
            }
        }

        return rows;
    }

    /// <summary>What is wrong, or null if the complete rows may be used.</summary>
    /// <param name="mayDrop">Whether the user lets rows be dropped.</param>
    /// <param name="otherCures">Sentences on what else the user could do.</param>
    public string? Problem(bool mayDrop, string otherCures)
    {
        bool isAnyComplete = IncompleteCount < table.RowCount;
        if (gaps.Count == 0 || (mayDrop && isAnyComplete))
        {
            return null;
        }

        string cure = isAnyComplete ? "Fill them, or pass --drop-missing to drop those rows." : "No row is complete.";
        return $"{table.Name} has missing values in {Summary}: {ByColumn}. {cure} {otherCures}";
    }

    /// <summary>How to keep the rows, for a command that fits.</summary>
    public string CuresInFitting(AssignedColumns roles)
    {
        var worst = gaps.Where(column => !roles.Special.Contains(column.Column)).MaxBy(column => column.Rows.Count);
        if (worst is null)
        {
            return "";
        }

        string name = Phrases.Quote(worst.Column.Name);
        string mark = worst.Column[worst.Rows[0]];
        bool mayBeCategory = mark != ""
            && worst.Column.RowsWhere(text => !CellText.IsPlainlyMissing(text) && !NumberFormat.LooksNumeric(text)).Count > 0;
        string ifCategory = mayBeCategory ? $", or --categorical {name} if {Phrases.Quote(mark)} is one of its categories" : "";
        return $"To keep the rows, use cvfs select, which takes missing values; or pass --ignore {name}{ifCategory}.";
    }

    public void ReportDropped(Terminal terminal, string cures)
    {
        if (gaps.Count > 0)
        {
            terminal.Note($"Dropped {Summary} with missing values: {ByColumn}.");
        }

        double lost = (double)IncompleteCount / table.RowCount;
        if (lost > LargeLoss)
        {
            terminal.Warn($"--drop-missing lost {lost:0%} of the rows, which may differ from the rest. {cures}");
        }
    }

    private string Describe(Gaps column)
    {
        string name = Phrases.Quote(column.Column.Name);
        string first = table.Place(column.Rows[0]);
        return column.Rows.Count == 1 ? $"{first} column {name}" : $"column {name} ({column.Rows.Count} rows from {first})";
    }

    private sealed record Gaps(CellColumn Column, List<int> Rows);
}
