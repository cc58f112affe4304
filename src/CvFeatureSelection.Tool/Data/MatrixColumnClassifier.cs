namespace CvFeatureSelection.Tool;

internal enum MatrixUse
{
    Numbers,
    Categories,
    None,
}

/// <summary>Decides whether a candidate column of a matrix holds numbers, categories or nothing to learn from, and says so.</summary>
/// <param name="table">The file.</param>
/// <param name="note">Takes what was decided.</param>
/// <param name="problems">Collects what the user must decide.</param>
internal sealed class MatrixColumnClassifier(CellTable table, Action<string> note, List<string> problems)
{
    private const int MostCategories = 50;

    public MatrixUse Classify(CellColumn column)
    {
        string name = Phrases.Quote(column.Name);
        if (column is { IsRowIndex: true, IsNamed: true })
        {
            note($"Column {name} is the file's index, so it is left out. To use it, save it as an ordinary column.");
            return MatrixUse.None;
        }

        if (!column.IsNamed)
        {
            if (column.IsRowIndex || table.RowIndices().Contains(column))
            {
                note($"Column {name} has no name of its own, so it is taken for a row index and left out.");
            }
            else
            {
                problems.Add($"{table.Name}: column {name} has values but no name. Name it, or pass --ignore {name}.");
            }

            return MatrixUse.None;
        }

        var missing = column.RowsWhere(CellText.IsPlainlyMissing);
        if (missing.Count == table.RowCount)
        {
            note($"Column {name} has no values, so it is left out.");
            return MatrixUse.None;
        }

        var words = column.RowsWhere(text => !CellText.IsPlainlyMissing(text) && !NumberFormat.LooksNumeric(text));
        if (words.Count > 0 && !table.IsSparse)
        {
            return ClassifyText(column, [.. table.AllRows().Except(missing)], words);
        }

        if (column.Has(PaddedCodes.IsPadded) && PaddedCodes.FindTwins(column.Encode(table.AllRows()).Texts) is var (shorter, longer))
        {
            note($"Column {name} has both {shorter} and {longer}, which are one number. If they are codes, pass --categorical {name}.");
        }

        if (IsBookkeeping(column.Name))
        {
            note($"Column {name} is used as a feature. If it only numbers the rows or the folds, pass --ignore or --fold-column.");
        }

        return MatrixUse.Numbers;
    }

    private static bool IsBookkeeping(string name) =>
        name.ToUpperInvariant() is "ID" or "INDEX" or "ROW" or "FOLD" or [.., ' ' or '_' or '.', 'I', 'D'];

    private string? QuantityIn(string[] values)
    {
        bool AreDates(DayOrder order) => values.All(value => DateText.Parse(value, order) is not null);
        if (AreDates(DayOrder.DayFirst) || AreDates(DayOrder.MonthFirst))
        {
            return "dates or times";
        }

        string? UnitOf(string value) => NumberText.Parse(value, decimalComma: table.Numbers.Mark == ',')?.Unit;
        return UnitOf(values[0]) is { } unit && values.All(value => UnitOf(value) == unit) ? "numbers with a unit" : null;
    }

    private MatrixUse ClassifyText(CellColumn column, int[] rows, List<int> words)
    {
        // Words are strays if numbers are the greater part of the cells, or of the distinct values.
        string name = Phrases.Quote(column.Name);
        string[] values = Categories.OfText(column, rows).Names;
        if (2 * words.Count <= rows.Length || 2 * values.Count(NumberFormat.LooksNumeric) > values.Length)
        {
            problems.Add(table.Describe(
                words[0],
                column,
                $"is not a number, though {rows.Length - words.Count} of the column's {rows.Length} values are. "
                + $"Correct it, pass --categorical {name} or --ignore {name}, or use cvfs select."));
            return MatrixUse.None;
        }

        bool isExpanded = values.Length <= Math.Clamp(rows.Length / 2, 2, MostCategories);
        string example = Phrases.Quote(values[0]);
        if (QuantityIn(values) is { } quantity)
        {
            string fate = isExpanded ? "Here each different one becomes a category." : "Here it is left out.";
            note($"Column {name} holds {quantity}, such as {example}, which cvfs select reads as quantities. {fate}");
        }
        else if (!isExpanded)
        {
            note($"Column {name} has {values.Length} different texts in {rows.Length} rows, such as {example}. "
                + $"It looks like an id, so it is left out. Pass --categorical {name} to expand it, or --ignore {name}.");
        }

        return isExpanded ? MatrixUse.Categories : MatrixUse.None;
    }
}
