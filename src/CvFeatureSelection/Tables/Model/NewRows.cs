namespace CvFeatureSelection;

/// <summary>A table that a model is scoring. It reads the columns for the terms, and notes the cells that it cannot.</summary>
/// <param name="table">The rows.</param>
/// <param name="isTrusted">Whether the rows come from the table that the model was fitted to, so that no column can be wrong.</param>
internal sealed class NewRows(FeatureTable table, bool isTrusted)
{
    public int Count => table.RowCount;
    public List<SelectionWarning> Warnings { get; } = [];

    /// <exception cref="ArgumentException">The column is of another kind.</exception>
    public ReadOnlyMemory<double> Read(string name, ColumnReading reading)
    {
        var column = table[name];
        var cells = reading.Read(column);
        if (isTrusted || cells.StrangeRows.Count == 0)
        {
            return cells.Values;
        }

        string found = Invariant($"{CellText.QuoteSome(cells.StrangeTexts(column))}, first in row {cells.StrangeRows[0] + 1}");
        if (reading.IsOtherKind(column, cells))
        {
            throw new ArgumentException(
                $"The model needs {reading.Expected} in column '{column.Name}', but it holds {found}. "
                + "Give the column as it was in training, and leave unknown cells empty.");
        }

        string rows = CellText.Count(cells.StrangeRows.Count, "row");
        int[] position = [table.PositionOf(column)];
        SelectionWarning warning = reading is CategoryReading
            ? new(WarningKind.UnseenCategories, $"Column '{column.Name}' has rare or new categories in {rows}: {found}.", position)
            : new(WarningKind.UnreadableCells, $"Column '{column.Name}' is unreadable, so missing, in {rows}: {found}.", position);
        if (!Warnings.Exists(earlier => earlier.Message == warning.Message))
        {
            Warnings.Add(warning);
        }

        return cells.Values;
    }

    /// <summary>Reads a column for a further term. What is strange in it is for its first term to say.</summary>
    public ReadOnlyMemory<double> ReadAgain(string name, ColumnReading reading) => reading.Read(table[name]).Values;

    /// <summary>A column's cells as text, of which none can be strange.</summary>
    public FeatureColumn Texts(string name) => table[name].AsText();
}
